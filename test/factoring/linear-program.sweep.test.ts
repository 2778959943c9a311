import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { factorCosts } from '../../src/factoring.js';
import { restoreAdmissibility } from '../../src/factoring/linear-program.js';
import { gapsOf } from '../../src/factoring/problem.js';
import { uniformAt } from '../../src/base/random.js';
import { sweepCases, sweepSize } from '../sweep.js';

const cells = (matrix) =>
  matrix.flatMap((row, i) => row.map((cost, j) => ({ cost, projections: [i, j] })));
const matrixOf = (size, cost) =>
  Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => cost(i, j)));
const randomMatrix = (size, seed) => matrixOf(size, (i, j) => 9 * uniformAt(seed, i * size + j));
const estimate = ({ costs }, { projections }) =>
  projections.reduce((sum, key, i) => sum + costs[i].get(key), 0);

/** The least objective of a 2 × 2 matrix over factored costs in steps of a half. */
function gridMinimum(matrix, { norm, penalty }) {
  const size = (parts) => (norm === 1 ? parts.reduce((a, b) => a + b) : Math.max(...parts));
  let best = Infinity;
  for (let point = 0; point < 9 ** 4; point++) {
    const costs = [0, 1, 2, 3].map((digit) => (Math.floor(point / 9 ** digit) % 9) / 2);
    const gaps = matrix.flatMap((row, i) => row.map((cost, j) => cost - costs[i] - costs[2 + j]));
    const [under, over] = [1, -1].map((sign) => size(gaps.map((gap) => Math.max(0, sign * gap))));
    if (over === 0 || penalty) best = Math.min(best, under + (penalty ?? 0) * over);
  }
  return best;
}

describe.each([1, Infinity])('under the norm %d', (norm) => {
  test('a matrix that factors exactly is recovered with no gap', async () => {
    const matrix = matrixOf(12, (i, j) => uniformAt(1, i) + 7 * uniformAt(2, j));
    const found = await factorCosts(cells(matrix), { norm });
    expect(found.largestGap).toBeLessThan(1e-9);
    expect(found).toMatchObject({ violations: 0, errorBound: 0 });
    for (const cell of cells(matrix)) expect(estimate(found, cell)).toBeCloseTo(cell.cost, 9);
  });

  test('for one that does not, every constraint holds in floating point', async () => {
    for (const seed of sweepCases([1, 2, 3], { few: [0] })) {
      const configurations = cells(randomMatrix(25, seed));
      const found = await factorCosts(configurations, { norm });
      expect(found.largestGap).toBeGreaterThan(1);
      expect(configurations.filter((cell) => estimate(found, cell) > cell.cost)).toEqual([]);
      expect(Math.min(...found.costs.flatMap((side) => [...side.values()]))).toBeGreaterThanOrEqual(
        0,
      );
    }
  });

  test.each([undefined, 0.5, 3])(
    'with penalty %s it finds what a grid search does',
    async (penalty) => {
      const row = fc.array(fc.constantFrom(0, 2, 4), { minLength: 2, maxLength: 2 });
      const agrees = fc.asyncProperty(fc.tuple(row, row), async (matrix) => {
        const { objective } = await factorCosts(cells(matrix), { norm, penalty });
        expect(objective).toBeCloseTo(gridMinimum(matrix, { norm, penalty }), 6);
      });
      await fc.assert(agrees, { seed: 1, numRuns: sweepSize({ few: 1, all: 8 }) });
    },
  );
});

test('rounding errors of the solver are taken out', () => {
  const problem = {
    costs: Float64Array.of(0.3, 0),
    starts: Int32Array.of(0, 2, 3),
    features: Int32Array.of(0, 1, 2),
    featureCount: 3,
  };
  const weights = Float64Array.of(0.1, 0.2, 1e-7);
  restoreAdmissibility(problem, weights);
  for (const gap of gapsOf(problem, weights)) {
    expect(gap).toBeGreaterThanOrEqual(0);
    expect(gap).toBeLessThan(1e-15);
  }
});

test('soft constraints report the bound on the search error', async () => {
  const configurations = [1, 4, 4, 4].map((cost) => ({ cost, projections: ['x', null] }));
  const found = await factorCosts(configurations, { penalty: 2, longestSolution: 5 });
  expect(found.costs).toEqual([new Map([['x', 4]]), new Map()]);
  expect(found).toMatchObject({ violations: 1, largestViolation: 3, errorBound: 15, objective: 6 });
  expect((await factorCosts(configurations, { penalty: 2 })).errorBound).toBe(Infinity);
  expect((await factorCosts(configurations, { penalty: 4 })).errorBound).toBe(0);
});

test('the gap goes where it matters least', async () => {
  const matrix = matrixOf(2, (i, j) => (i === j ? 5 : 3));
  for (const chosen of [0, 3]) {
    const configurations = cells(matrix).map((cell, a) => ({
      ...cell,
      importance: a === chosen ? 1 : 9,
    }));
    const found = await factorCosts(configurations);
    expect(estimate(found, configurations[chosen])).toBeCloseTo(1, 9);
  }
});

test('impossible configurations constrain nothing, and no configurations are no fault', async () => {
  const found = await factorCosts(cells(matrixOf(2, (i, j) => (i === j ? 5 : Infinity))));
  expect(found.objective).toBeCloseTo(0, 9);
  expect(await factorCosts([])).toMatchObject({ costs: [], objective: 0 });
});

test('a negative cost is infeasible, unless factored costs may be negative', async () => {
  const configurations = [Infinity, 2, -1e-9].map((cost) => ({ cost, projections: ['x'] }));
  await expect(factorCosts(configurations)).rejects.toMatchObject({
    code: 'infeasible',
    place: { index: 2 },
  });
  const { costs } = await factorCosts(configurations, { allowNegative: true });
  expect(costs[0].get('x')).toBeLessThanOrEqual(-1e-9);
});

test.each([
  ['unbounded', cells([[1, Infinity]]), {}],
  ['out-of-time', cells(randomMatrix(100, 1)), { maxSeconds: 1e-6 }],
  ['bad-problem', cells([[1, NaN]]), {}],
  ['bad-problem', [...cells([[1]]), { cost: 1, projections: [0] }], {}],
  ['bad-problem', [{ cost: 1, projections: [{}] }], {}],
  ['bad-problem', [null], {}],
  ['bad-option', 'cells', {}],
  ['bad-option', [], { norm: 2 }],
  ['bad-option', [], { penalty: -1 }],
])('refuses with the code %s (%#)', async (code, configurations, options) => {
  await expect(factorCosts(configurations, options)).rejects.toMatchObject({ code });
});
