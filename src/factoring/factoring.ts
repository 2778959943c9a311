/** Approximate factoring as users call it: named projections in, named costs out. */
import { EspalierError } from '../base/errors.js';
import { solveSquares, type SquaresOptions } from './least-squares.js';
import { solveLinear, type LinearOptions } from './linear-program.js';
import {
  gapsOf,
  reportGaps,
  scaleProblem,
  type FactoringProblem,
  type GapReport,
} from './problem.js';
import { checkOptions, ofType, wholeNumber, type Validator } from '../base/check-options.js';
import {
  ProblemBuilder,
  type Configuration,
  type FeatureConfiguration,
  type Key,
} from './input.js';

interface BoundOptions {
  /** The most configurations that an optimal solution of your search has: the paper's L*. */
  longestSolution?: number;
}

/** The options of `factorCosts`. */
export interface FactorOptions extends LinearOptions, BoundOptions {}
/** The options of `factorByFeatures`, which is synchronous. */
export interface FeatureOptions extends SquaresOptions, BoundOptions {}

export interface Fit extends GapReport {
  /** What the solver minimised. */
  objective: number;
  /**
   * How much more than the optimum the result of A* can cost, if it meets only these configurations:
   * `longestSolution * largestViolation`, or Infinity when there are violations and no such length.
   */
  errorBound: number;
}

/** The result of `factorCosts`. */
export interface Factoring extends Fit {
  /** For each projection, the cost of each projected configuration. */
  costs: Map<Key, number>[];
}

/** The result of `factorByFeatures`. */
export interface FeatureFactoring extends Fit {
  /** The weight of each feature. None is negative. */
  weights: Map<Key, number>;
}

const POSITIVE: Validator = {
  expected: 'a positive number up to 1e12',
  accepts: (value) => typeof value === 'number' && value > 0 && value <= 1e12,
};
const SHARED_RULES = {
  penalty: POSITIVE,
  maxSeconds: POSITIVE,
  longestSolution: wholeNumber(1, 1e15),
};

/**
 * Costs for the projections whose sum stays at or below each configuration's cost, and as close to
 * it as can be. With a `penalty` the sum may exceed the cost.
 */
export async function factorCosts(
  configurations: Iterable<Configuration>,
  options: FactorOptions = {},
): Promise<Factoring> {
  checkOptions(options, {
    ...SHARED_RULES,
    norm: { expected: '1 or Infinity', accepts: (norm) => norm === 1 || norm === Infinity },
    allowNegative: ofType('boolean'),
  });
  const builder = ProblemBuilder.ofProjections(configurations);
  const problem = builder.problem();
  const solution = await solveLinear(problem, options).catch((error: unknown) => {
    if (!(error instanceof EspalierError) || error.place.index === undefined) throw error;
    const index = builder.indices[error.place.index];
    const reason = `${error.reason} of the configuration at index ${index}`;
    throw new EspalierError(error.code, reason, { index });
  });
  return { costs: builder.named(solution.weights), ...fitOf(problem, solution, options) };
}

/** Feature weights that estimate the costs with the least squared gaps, and so extend to unseen ones. */
export function factorByFeatures(
  configurations: Iterable<FeatureConfiguration>,
  options: FeatureOptions = {},
): FeatureFactoring {
  checkOptions(options, { ...SHARED_RULES, tolerance: POSITIVE });
  const builder = ProblemBuilder.ofFeatures(configurations);
  const problem = builder.problem();
  const { problem: scaled, costScale, importanceScale } = scaleProblem(problem);
  const { weights, objective } = solveSquares(scaled, options);
  const solution = {
    weights: weights.map((weight) => weight / costScale),
    objective: objective / costScale / costScale / importanceScale,
  };
  return { weights: builder.named(solution.weights)[0], ...fitOf(problem, solution, options) };
}

function fitOf(
  problem: FactoringProblem,
  { weights, objective }: { weights: Float64Array; objective: number },
  { longestSolution = Infinity }: BoundOptions,
): Fit {
  const report = reportGaps(gapsOf(problem, weights));
  const errorBound = report.violations > 0 ? longestSolution * report.largestViolation : 0;
  return { objective, ...report, errorBound };
}
