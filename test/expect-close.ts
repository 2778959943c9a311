/** Compares numbers, or nested lists of them, to within rounding. */
import { expect } from 'vitest';

type Numbers = number | Iterable<Numbers>;

function flatten(values: Numbers): number[] {
  return typeof values === 'number' ? [values] : [...values].flatMap(flatten);
}

/** Each value may be off by `absolute`, plus `relative` times the expected one. NaN never passes. */
export function expectClose(
  actual: Numbers,
  expected: Numbers,
  { absolute = 1e-5, relative = 1e-4, what = 'values' } = {},
): void {
  const [found, wanted] = [actual, expected].map(flatten);
  expect(found.length, `the number of ${what}`).toBe(wanted.length);
  const wrong = wanted.flatMap((value, index) => {
    const isClose = Number.isFinite(value)
      ? Math.abs(found[index] - value) <= absolute + relative * Math.abs(value)
      : found[index] === value;
    return isClose ? [] : [{ index, found: found[index], wanted: value }];
  });
  expect(wrong.slice(0, 5), `${wrong.length} of ${wanted.length} ${what} differ`).toEqual([]);
}
