/**
 * Factored costs with the least gaps under the 1-norm or the ∞-norm, as a linear program.
 * Without a penalty no estimate exceeds its cost, even by rounding.
 * Haghighi, DeNero and Klein 2007, equations 4 and 5.
 */
import type { ModelData } from 'highs';
import { EspalierError } from '../base/errors.js';
import { minimise } from './highs.js';
import { estimateOf, gapsOf, scaleProblem, type FactoringProblem } from './problem.js';

export interface LinearOptions {
  /** 1 (the default) minimises the sum of the gaps, `Infinity` the largest. */
  norm?: number;
  /** The paper's C: estimates may exceed their costs, at this price. By default they may not. */
  penalty?: number;
  /** Lets factored costs fall below 0, which an agenda search cannot take. */
  allowNegative?: boolean;
  /** The solver's time limit. There is none by default. */
  maxSeconds?: number;
}

export async function solveLinear(
  problem: FactoringProblem,
  options: LinearOptions = {},
): Promise<{ weights: Float64Array; objective: number }> {
  const { penalty, allowNegative = false, maxSeconds } = options;
  const least = allowNegative ? -Infinity : 0;
  if (penalty === undefined) checkFeasible(problem, allowNegative);
  const scaled = scaleProblem(problem);
  const columns =
    problem.featureCount > 0 && problem.costs.length > 0
      ? await minimise(linearProgram(scaled.problem, options, least), maxSeconds)
      : new Float64Array(problem.featureCount);
  const weights = columns
    .slice(0, problem.featureCount)
    .map((weight) => Math.max(least, weight / scaled.costScale) + 0);
  if (penalty === undefined) restoreAdmissibility(problem, weights, least);
  return { weights, objective: objectiveOf(problem, weights, options) };
}

/** The solver would accept a negative cost within its tolerance, and would not say which one fails. */
function checkFeasible({ costs, starts }: FactoringProblem, allowNegative: boolean): void {
  const index = costs.findIndex(
    (cost, a) => cost < 0 && !(allowNegative && starts[a + 1] > starts[a]),
  );
  if (index < 0) return;
  throw new EspalierError(
    'infeasible',
    `no sum of factored costs that are at least 0 is as low as the cost ${costs[index]}`,
    { index },
  );
}

/**
 * The columns are the weights; then, with a penalty, the violation of each configuration (1-norm)
 * or the largest (∞-norm); then the largest gap (∞-norm). Under the 1-norm a gap needs no column:
 * it is the cost less the estimate plus the violation.
 */
function linearProgram(
  problem: FactoringProblem,
  options: LinearOptions,
  least: number,
): ModelData {
  const { costs, starts, features, values, importance, featureCount } = problem;
  const { norm = 1, penalty } = options;
  const violations = penalty === undefined ? 0 : norm === 1 ? costs.length : 1;
  const numCols = featureCount + violations + (norm === 1 ? 0 : 1);
  const colCost = new Float64Array(numCols);
  const matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  const [rowLower, rowUpper]: number[][] = [[], []];
  const addRow = (a: number, lower: number, upper: number, extra?: [number, number]): void => {
    for (let e = starts[a]; e < starts[a + 1]; e++) {
      matrix.indices.push(features[e]);
      matrix.values.push(values?.[e] ?? 1);
    }
    if (extra) {
      matrix.indices.push(extra[0]);
      matrix.values.push(extra[1]);
    }
    matrix.starts.push(matrix.indices.length);
    rowLower.push(lower);
    rowUpper.push(upper);
  };

  costs.forEach((cost, a) => {
    const share = importance?.[a] ?? 1;
    const violation = featureCount + (norm === 1 ? a : 0);
    addRow(a, -Infinity, cost, violations > 0 ? [violation, -1 / share] : undefined);
    if (penalty !== undefined) colCost[violation] = norm === 1 ? penalty + 1 : penalty;
    if (norm !== 1) return addRow(a, cost, Infinity, [numCols - 1, 1 / share]);
    for (let e = starts[a]; e < starts[a + 1]; e++)
      colCost[features[e]] -= share * (values?.[e] ?? 1);
  });
  if (norm !== 1) colCost[numCols - 1] = 1;

  const size = { numCols, numRows: rowLower.length };
  return {
    ...size,
    colCost,
    colLower: new Float64Array(numCols).fill(least, 0, featureCount),
    colUpper: new Float64Array(numCols).fill(Infinity),
    rowLower,
    rowUpper,
    matrix: { format: 'csr', ...size, ...matrix },
  };
}

/**
 * Lowers weights until no estimate, as summed in floating point, exceeds its cost: the solver's
 * may by 1e-7. Lowering a weight breaks no constraint, so one pass is enough.
 */
export function restoreAdmissibility(
  problem: FactoringProblem,
  weights: Float64Array,
  least = 0,
): void {
  const { costs, starts, features, values } = problem;
  costs.forEach((cost, a) => {
    for (let excess; (excess = estimateOf(problem, weights, a) - cost) > 0;) {
      for (let e = starts[a]; e < starts[a + 1]; e++) {
        const weight = weights[features[e]];
        const step = Math.max(excess / (values?.[e] ?? 1), Math.abs(weight) * Number.EPSILON);
        weights[features[e]] = Math.max(least, weight - step);
      }
    }
  });
}

function objectiveOf(
  problem: FactoringProblem,
  weights: Float64Array,
  { norm = 1, penalty = 0 }: LinearOptions,
): number {
  const gaps = gapsOf(problem, weights).map((gap, a) => gap * (problem.importance?.[a] ?? 1));
  const normOf = (sign: number): number =>
    gaps.reduce(
      (total, gap) => (norm === 1 ? total + Math.max(0, sign * gap) : Math.max(total, sign * gap)),
      0,
    );
  return normOf(1) + penalty * normOf(-1);
}
