/** Run-time checks of options, for callers whom the type checker does not reach. */
import { EspalierError } from './errors.js';

export interface Rule {
  /** Completes "must be ...". */
  expected: string;
  accepts(value: unknown): boolean;
}

export function oneOf(choices: readonly string[]): Rule {
  return {
    expected: `one of ${choices.join(', ')}`,
    accepts: (value) => choices.includes(value as string),
  };
}

export function wholeNumber(least: number, most: number): Rule {
  return {
    expected: `a whole number from ${least} to ${most}`,
    accepts: (value) =>
      typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most,
  };
}

export function ofType(type: 'boolean' | 'string' | 'function'): Rule {
  return { expected: `a ${type}`, accepts: (value) => typeof value === type };
}

export function listOf(items: string, accepts: (item: unknown) => boolean): Rule {
  return {
    expected: `a list of ${items}`,
    accepts: (value) => Array.isArray(value) && value.every(accepts),
  };
}

export const STRINGS = listOf('strings', (item) => typeof item === 'string');
export const THREADS = wholeNumber(1, 256);

export function check(name: string, value: unknown, rule: Rule): void {
  if (rule.accepts(value)) return;
  throw new EspalierError('bad-option', `${name} must be ${rule.expected}, not ${shown(value)}`);
}

/** Every option may be left out. One that has no rule is refused, since it is likely misspelt. */
export function checkOptions<T extends object>(options: T, rules: Record<keyof T, Rule>): void {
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
