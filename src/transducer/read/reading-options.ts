/** The check of a reader's options, for callers whom the type checker does not reach. */
import { check, checkOptions, isObject, type Validator } from '../../base/check-options.js';

export const FILE_NAME: Validator = {
  expected: 'a string',
  accepts: (value) => typeof value === 'string' || value instanceof URL,
};

/**
 * The options that have a rule, checked. Callers may rely on three things being passed over: other
 * fields, null as a value, and the index that `texts.map(readFst)` gives in place of options.
 */
export function readingOptions<T extends object>(options: T, rules: Record<keyof T, Validator>): T {
  const given: unknown = typeof options === 'number' ? {} : options;
  check('the options', given, { expected: 'an object', accepts: isObject });
  const known = Object.fromEntries(
    Object.keys(rules).map((name) => [name, (given as Record<string, unknown>)[name] ?? undefined]),
  ) as T;
  checkOptions(known, rules);
  return known;
}
