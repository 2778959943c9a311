/** Run-time checks of options, for callers whom the type checker does not reach. */
import { EspalierError } from './errors.js';

export interface Validator {
  /** Completes "must be ...". */
  expected: string;
  /** Whether the value is allowed. */
  accepts(value: unknown): boolean;
  /** What it accepts, as data, from which a flag's parser and a JSON schema can be made. */
  domain?: Domain;
  /** What to do instead, if a refused value shows a likely slip. */
  hint?: (value: unknown) => string | undefined;
}

export type Domain =
  | { type: 'choice'; choices: readonly string[] }
  | { type: 'integer'; least: number; most: number }
  | { type: 'boolean' | 'string' | 'function' | 'number' | 'integers' };

export function oneOf(choices: readonly string[]): Validator {
  return {
    expected: `one of ${choices.join(', ')}`,
    accepts: (value) => choices.includes(value as string),
    domain: { type: 'choice', choices },
  };
}

export function wholeNumber(least: number, most: number): Validator {
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (value) =>
      typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
    domain: { type: 'integer', least, most },
  };
}

export function ofType(type: 'boolean' | 'string' | 'function'): Validator {
  return { expected: `a ${type}`, accepts: (value) => typeof value === type, domain: { type } };
}

export function listOf(items: string, accepts: (item: unknown) => boolean): Validator {
  return {
    expected: `a list of ${items}`,
    // `every` would pass over holes.
    accepts: (value) => Array.isArray(value) && value.findIndex((item) => !accepts(item)) < 0,
  };
}

export const STRINGS = listOf('strings', (item) => typeof item === 'string');
export const THREADS = wholeNumber(1, 256);

export const ABORT_SIGNAL: Validator = {
  expected: 'an AbortSignal',
  accepts: (value) => value instanceof AbortSignal,
  hint: (value) => (value instanceof AbortController ? 'give its "signal"' : undefined),
};

export function check(name: string, value: unknown, rule: Validator): void {
  if (rule.accepts(value)) return;
  const refusal = `${name} must be ${rule.expected}, not ${shown(value)}`;
  const hint = commonHint(value, rule) ?? rule.hint?.(value);
  throw new EspalierError('bad-option', hint ? `${refusal}; ${hint}` : refusal);
}

/** A list, a URL or a promise is some other argument in the wrong place. */
const OPTIONS: Validator = {
  expected: 'an object',
  accepts: (value) => /^\[object (Object|Module)]$/.test(Object.prototype.toString.call(value)),
};

/** Every option may be left out. One that has no rule is refused, since it is likely misspelt. */
export function checkOptions<T extends object>(
  options: T,
  rules: Record<keyof T, Validator>,
): void {
  check('the options', options, OPTIONS);
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      const known = Object.keys(rules).join(', ');
      throw new EspalierError('bad-option', `there is no option "${name}"; there are: ${known}`);
    }
    if (value !== undefined) check(`the option "${name}"`, value, rules[name as keyof T]);
  }
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

function commonHint(value: unknown, { domain }: Validator): string | undefined {
  if (value instanceof Promise) return 'await it first';
  if (value instanceof Uint8Array && domain?.type === 'string')
    return "decode them first, as readFile(path, 'utf8') does";
  return undefined;
}

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'this list';
  if (value instanceof Promise) return 'a promise';
  if (value instanceof Uint8Array) return 'bytes';
  return isObject(value) ? 'this object' : String(value);
}
