import fc from 'fast-check';
import { expect, test } from 'vitest';
import { factorByFeatures } from '../../src/factoring.js';
import { minimise } from '../../src/factoring/highs.js';
import { solveSquares } from '../../src/factoring/least-squares.js';
import { sweepSize } from '../sweep.js';

const FEATURES = 6;

/** Equation 8 as a quadratic program, over the weights, each gap and each violation. */
async function objectiveByHighs(configurations, penalty) {
  const numRows = configurations.length;
  const numCols = FEATURES + 2 * numRows;
  const matrix = { format: 'csr', numRows, numCols, starts: [0], indices: [], values: [] };
  const squares = [];
  for (const { features, importance } of configurations) {
    const gap = FEATURES + squares.length;
    for (const [index, value] of [...features, [gap, 1], [gap + 1, -1]]) {
      matrix.indices.push(index);
      matrix.values.push(value);
    }
    matrix.starts.push(matrix.indices.length);
    squares.push(importance, importance * penalty);
  }
  const costs = configurations.map(({ cost }) => cost);
  const all = (value) => new Array(numCols).fill(value);
  const columns = await minimise(
    {
      ...{ numCols, numRows, matrix, rowLower: costs, rowUpper: costs },
      ...{ colCost: all(0), colLower: all(0), colUpper: all(Infinity) },
      hessian: {
        format: 'triangular',
        dimension: numCols,
        starts: Array.from({ length: numCols + 1 }, (_, i) => Math.max(0, i - FEATURES)),
        indices: squares.map((_, i) => FEATURES + i),
        values: squares.map((square) => 2 * square),
      },
    },
    10,
  );
  return squares.reduce((sum, square, i) => sum + square * columns[FEATURES + i] ** 2, 0);
}

test('reaches the optimum that HiGHS finds', async () => {
  const feature = fc.tuple(fc.nat(FEATURES - 1), fc.constantFrom(1, 1, 0.5, 3));
  const configuration = fc.record({
    cost: fc.integer({ min: -10, max: 90 }).map((tenths) => tenths / 10),
    importance: fc.constantFrom(1, 1, 4),
    features: fc.uniqueArray(feature, { selector: ([name]) => name, minLength: 1, maxLength: 4 }),
  });
  const problem = fc.array(configuration, { minLength: 5, maxLength: 30, size: 'max' });
  const agrees = fc.asyncProperty(problem, fc.constantFrom(0.5, 1, 10), async (given, penalty) => {
    const { objective, weights } = factorByFeatures(given, { penalty, tolerance: 1e-10 });
    expect(objective).toBeCloseTo(await objectiveByHighs(given, penalty), 4);
    expect(Math.min(...weights.values())).toBeGreaterThanOrEqual(0);
  });
  await fc.assert(agrees, { seed: 1, numRuns: sweepSize({ few: 3, all: 30 }) });
});

test('costs that are linear in their features are recovered', () => {
  const given = [0, 1, 2].flatMap((i) =>
    [0, 1, 2, 3].map((j) => ({ cost: 2 + i + j * j, features: ['bias', `r${i}`, `c${j}`] })),
  );
  const { largestGap, largestViolation } = factorByFeatures(given);
  expect(largestGap + largestViolation).toBeLessThan(1e-6);
});

test('an overestimate counts `penalty` times, and a repeated feature adds up', () => {
  const given = [0, 8].map((cost) => ({ cost, features: ['x', 'x'] }));
  const found = factorByFeatures(given, { penalty: 3, longestSolution: 10 });
  expect(found).toMatchObject({ weights: new Map([['x', 1]]), objective: 48, errorBound: 20 });
});

test.each([
  ['out-of-time', { cost: 1, features: ['x'] }, { maxSeconds: 1e-9 }],
  ['unbounded', { cost: Infinity, features: ['x'] }, {}],
  ['bad-problem', { cost: 1, features: [['x', -1]] }, {}],
  ['bad-problem', { cost: 1, features: ['x'], importance: 0 }, {}],
  ['bad-option', { cost: 1, features: ['x'] }, { norm: 1 }],
])('refuses with the code %s (%#)', (code, configuration, options) => {
  expect(() => factorByFeatures([configuration], options)).toThrow(
    expect.objectContaining({ code }),
  );
});

test('a ridge counts as that many configurations which cost nothing', () => {
  const problem = {
    costs: Float64Array.of(6, 6),
    starts: Int32Array.of(0, 1, 2),
    features: Int32Array.of(0, 1),
    featureCount: 2,
  };
  const { weights, objective } = solveSquares(problem, { ridge: [2, 0] });
  expect([...weights, objective]).toEqual([2, 6, 4 ** 2 + 2 * 2 ** 2]);
});
