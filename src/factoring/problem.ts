/**
 * A factoring problem in flat arrays, and the gaps that a solution leaves.
 * Haghighi, DeNero and Klein 2007, section 2.
 */
import { EspalierError } from '../base/errors.js';

/**
 * Configuration `a` is estimated by the sum of `values[e] * weights[features[e]]` for `e` from
 * `starts[a]` up to `starts[a + 1]`. A projected configuration is a feature with the value 1.
 */
export interface FactoringProblem {
  /** By configuration; finite. */
  costs: Float64Array;
  /** By configuration, its first entry; and last, the number of entries. */
  starts: Int32Array;
  /** By entry. They are below `featureCount`, and distinct within a configuration. */
  features: Int32Array;
  featureCount: number;
  /** By entry. Not negative; all 1 if left out. */
  values?: Float64Array;
  /** How much each configuration's gap counts: positive; all 1 if left out. */
  importance?: Float64Array;
}

/** A gap is a configuration's cost less its estimate. */
export interface GapReport {
  /** By how much the loosest estimate falls short. */
  largestGap: number;
  /** The mean of the gaps, with a negative one counted as 0. */
  meanGap: number;
  /** How many estimates exceed their cost. With none, the heuristic is admissible. */
  violations: number;
  /** The most by which an estimate exceeds its cost. */
  largestViolation: number;
}

export function estimateOf(problem: FactoringProblem, weights: Float64Array, a: number): number {
  const { starts, features, values } = problem;
  let sum = 0;
  for (let e = starts[a]; e < starts[a + 1]; e++) {
    sum += values ? values[e] * weights[features[e]] : weights[features[e]];
  }
  return sum;
}

export function gapsOf(
  problem: FactoringProblem,
  weights: Float64Array,
  gaps: Float64Array = new Float64Array(problem.costs.length),
): Float64Array {
  for (let a = 0; a < gaps.length; a++)
    gaps[a] = problem.costs[a] - estimateOf(problem, weights, a);
  return gaps;
}

export function reportGaps(gaps: Float64Array): GapReport {
  const report = { largestGap: 0, meanGap: 0, violations: 0, largestViolation: 0 };
  for (const gap of gaps) {
    if (gap < 0) {
      report.violations++;
      report.largestViolation = Math.max(report.largestViolation, -gap);
    } else {
      report.largestGap = Math.max(report.largestGap, gap);
      report.meanGap += gap / gaps.length;
    }
  }
  return report;
}

export function outOfTime(seconds: number): EspalierError {
  return new EspalierError('out-of-time', `the solver found no optimum within ${seconds} seconds`);
}

/** Numbers whose median lies between these are left as they are. */
const WELL_SCALED = { least: 2 ** -2, most: 2 ** 16 };
/** Scaling lifts no number past this, since HiGHS loses its precision there. */
const MOST_SCALED = 2 ** 40;

/** The power of two that brings the median of the nonzero values near 1. It changes no digit. */
function scaleOf(values: Float64Array): number {
  const sizes = values
    .filter((value) => value !== 0)
    .map(Math.abs)
    .sort();
  const median = sizes[sizes.length >> 1] ?? 1;
  if (median >= WELL_SCALED.least && median <= WELL_SCALED.most) return 1;
  const wanted = Math.min(1 / median, MOST_SCALED / sizes[sizes.length - 1], 2 ** 1023);
  return 2 ** Math.floor(Math.log2(wanted));
}

export interface ScaledProblem {
  problem: FactoringProblem;
  /** What the costs were multiplied by. Divide the optimal weights by it. */
  costScale: number;
  /** What the importances were multiplied by. It does not move the optimum. */
  importanceScale: number;
}

/** The same problem with numbers near 1: HiGHS's tolerances are absolute, and squares underflow. */
export function scaleProblem(problem: FactoringProblem): ScaledProblem {
  const costScale = scaleOf(problem.costs);
  const importanceScale = problem.importance ? scaleOf(problem.importance) : 1;
  const costs = problem.costs.map((cost) => cost * costScale);
  const importance = problem.importance?.map((share) => share * importanceScale);
  return { problem: { ...problem, costs, importance }, costScale, importanceScale };
}
