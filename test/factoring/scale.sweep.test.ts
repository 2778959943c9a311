import { describe, expect, test } from 'vitest';
import { uniformAt } from '../../src/base/random.js';
import { factorByFeatures, factorCosts } from '../../src/factoring.js';
import { sweepCases } from '../sweep.js';

const cells = (scale, importance = 1) =>
  Array.from({ length: 64 }, (_, cell) => ({
    cost: scale * (1 + 8 * uniformAt(1, cell)),
    importance: importance * (1 + (cell % 3)),
    projections: [cell >> 3, cell & 7],
    features: [`row ${cell >> 3}`, `column ${cell & 7}`],
  }));

/** The factors on the costs and on the importances. */
const SCALES = [
  [1e-9, 1],
  [1e-200, 1],
  [1e11, 1],
  [1, 1e-11],
  [1e-9, 1e11],
];

describe.each([{}, { norm: Infinity }, { penalty: 2 }])('with %o', async (options) => {
  const plain = await factorCosts(cells(1), options);

  test.each(sweepCases(SCALES, { few: [4] }))(
    'costs times %d and importances times %d have the same optimum',
    async (scale, importance) => {
      const scaled = await factorCosts(cells(scale, importance), options);
      expect(scaled.objective / scale / importance / plain.objective).toBeCloseTo(1, 6);
      if (!options.penalty) expect(scaled.violations).toBe(0);
    },
  );
});

test('one large cost does not hide the tiny ones', async () => {
  const plain = await factorCosts(cells(1));
  const { costs } = await factorCosts([...cells(1e-9), { cost: 1, projections: ['a', 'b'] }]);
  const gaps = cells(1e-9).map(
    ({ cost, importance, projections: [i, j] }) =>
      importance * (cost - costs[0].get(i) - costs[1].get(j)),
  );
  expect(gaps.reduce((a, b) => a + b) / 1e-9 / plain.objective).toBeCloseTo(1, 6);
});

test.each([1e-9, 1e-200, 1e11])('feature weights scale with costs times %d', (scale) => {
  const [plain, scaled] = [1, scale].map((by) => factorByFeatures(cells(by), { tolerance: 1e-9 }));
  expect(scaled.meanGap / scale).toBeCloseTo(plain.meanGap, 4);
});
