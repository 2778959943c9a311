/** Fits a heuristic to a model's configurations. Haghighi, DeNero and Klein 2007, equation 8. */
import { solveSquares } from '../../factoring/least-squares.js';
import { gapsOf, reportGaps, type FactoringProblem } from '../../factoring/problem.js';
import type { LocalConfiguration } from './configurations.js';
import type { FitTarget } from './target.js';
import {
  FEATURE_KINDS,
  featuresOf,
  roundedDown,
  type GivenPart,
  type LearnedHeuristic,
} from './heuristic.js';

export interface FitRecipe {
  /** With any but `nothing`, the weights are corrections, and may be negative. */
  given: GivenPart;
  /**
   * The kinds of feature, each with how firmly its weights are held at 0, counted in configurations.
   * A projection's best tree seeks out the lowest weights, so noise in them loosens every estimate.
   */
  ridges: Partial<Record<(typeof FEATURE_KINDS)[number], number>> & { rule: number };
  /** Whether a configuration counts as often as it was seen or drawn, and not once. */
  byFrequency?: boolean;
  /** Default: as many as it takes to converge. */
  mostSweeps?: number;
}

/** `published` is the paper's. The others were tuned on masc/dev, each for its type of model. */
export const RECIPES = {
  published: { given: 'nothing', ridges: { rule: 0, bias: 0, tags: 0, words: 0 } },
  factored: {
    given: 'lexicon',
    ridges: { rule: 100, bias: 0, tags: 0, headWord: 1, dependentWord: 1, words: 0.2 },
    mostSweeps: 15,
  },
  joint: { given: 'model', ridges: { rule: 200, bias: 0, tags: 200 }, byFrequency: true },
} as const satisfies Record<string, FitRecipe>;

/** The paper's C. */
const PENALTY = 10;

/**
 * Corrections are learned only for the features of the training trees, so that the novel
 * configurations teach the common features what an unseen pair of words costs. No rule's cost
 * becomes negative, since the dense pass allows none.
 */
export function fitHeuristic(
  { model, ruleCosts, givenCost, configurations, observed, frequencies }: FitTarget,
  { given, ridges, byFrequency, mostSweeps }: FitRecipe,
): LearnedHeuristic {
  const corrects = given !== 'nothing';
  const starting = corrects ? ruleCosts : new Float32Array(ruleCosts.length);
  const numbers = new Map<number, number>();
  const ridge = Array.from(starting, () => ridges.rule);
  for (const { head, side, dependent } of configurations.slice(0, corrects ? observed : Infinity)) {
    if (!dependent) continue;
    featuresOf(head, side, dependent).forEach((key, kind) => {
      const own = ridges[FEATURE_KINDS[kind]];
      if (own !== undefined && !numbers.has(key)) numbers.set(key, ridge.push(own) - 1);
    });
  }
  const costs = Float64Array.from(configurations, (one) => {
    const { rule, head, side, state, dependent } = one;
    const own = rule < 0 ? 0 : model.ruleCost(rule, head) - starting[rule];
    const attachment = dependent ? model.dependencyCost(head, side, state, dependent) : 0;
    return own + attachment - (corrects ? givenCost(one, given) : 0);
  });
  const problem = {
    costs,
    featureCount: ridge.length,
    importance: byFrequency ? Float64Array.from(frequencies) : undefined,
    ...listFeatures(configurations, numbers),
  };
  const lower = new Float64Array(ridge.length).fill(corrects ? -Infinity : 0);
  lower.set(starting.map((cost) => -cost));
  const { weights } = solveSquares(problem, { penalty: PENALTY, lower, ridge, mostSweeps });
  const features = Uint32Array.from(numbers.keys()).sort();
  const gaps = gapsOf(problem, weights.map(roundedDown));
  return {
    ...(given !== 'lexicon' && { given }),
    ruleCosts: starting.map((cost, rule) => Math.max(0, roundedDown(cost + weights[rule]))),
    features,
    weights: Float32Array.from(features, (key) => weights[numbers.get(key)!]),
    observed,
    sampled: configurations.length - observed,
    violations: reportGaps(gaps).violations / gaps.length,
  };
}

/** A rule's feature has the rule's number. */
function listFeatures(
  configurations: readonly LocalConfiguration[],
  numbers: ReadonlyMap<number, number>,
): Pick<FactoringProblem, 'starts' | 'features'> {
  const starts = new Int32Array(configurations.length + 1);
  const features: number[] = [];
  configurations.forEach(({ rule, head, side, dependent }, a) => {
    if (rule >= 0) features.push(rule);
    for (const key of dependent ? featuresOf(head, side, dependent) : []) {
      const feature = numbers.get(key);
      if (feature !== undefined) features.push(feature);
    }
    starts[a + 1] = features.length;
  });
  return { starts, features: Int32Array.from(features) };
}
