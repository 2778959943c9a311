import { expect, test } from 'vitest';
import { toSteps } from '../../../src/lexicalized/joint/steps.js';
import { toCost, UNITS } from '../../../src/lexicalized/pcfg/pcfg.js';
import { range } from '../../oracles/dense-algebra.js';

test('steps are those of toCost, also beside each rounding boundary and beyond 32 bits', () => {
  const offsets = [-0.1, -0.017, -0.015, -1e-9, 0, 1e-9, 0.015, 0.017, 0.1, 0.5];
  const near = range(110 * UNITS).flatMap((step) =>
    offsets.map((offset) => Math.exp(-(step + 0.5 + offset) / UNITS)),
  );
  const wrong = [0, 1, 1.5, 1e-300, ...near].filter((p) => toSteps(p) !== toCost(p) * UNITS);
  expect(wrong).toEqual([]);
});
