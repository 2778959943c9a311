/** Run-time checks of options, for callers whom the type checker does not reach. */
import { EspalierError } from './errors.js';

export interface Validator {
  /** Completes "must be ...". */
  expected: string;
  /** Whether the value is allowed. */
  accepts(value: unknown): boolean;
  /** What it accepts, as data, from which a flag's parser and a JSON schema can be made. */
  domain?: Domain;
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
    accepts: (value) => Array.isArray(value) && value.every(accepts),
  };
}

export const STRINGS = listOf('strings', (item) => typeof item === 'string');
export const THREADS = wholeNumber(1, 256);

export function check(name: string, value: unknown, rule: Validator): void {
  if (rule.accepts(value)) return;
  throw new EspalierError('bad-option', `${name} must be ${rule.expected}, not ${shown(value)}`);
}

/** Every option may be left out. One that has no rule is refused, since it is likely misspelt. */
export function checkOptions<T extends object>(
  options: T,
  rules: Record<keyof T, Validator>,
): void {
  check('the options', options, { expected: 'an object', accepts: isObject });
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

function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  if (typeof value === 'function') return 'a function';
  if (Array.isArray(value)) return 'this list';
  return isObject(value) ? 'this object' : String(value);
}
