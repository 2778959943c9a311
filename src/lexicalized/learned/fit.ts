/** Fits a heuristic to a model's configurations. Haghighi, DeNero and Klein 2007, equation 8. */
import { solveSquares } from '../../factoring/least-squares.js';
import { gapsOf, reportGaps, type FactoringProblem } from '../../factoring/problem.js';
import { mix } from '../../base/random.js';
import type { RuleIndex } from '../search/rule-index.js';
import type { LocalConfiguration, LocalModel, ConfigurationSampler } from './configurations.js';
import { featuresOf, lexiconCost, roundedDown, type LearnedHeuristic } from './heuristic.js';

/** The paper's C. */
const PENALTY = 10;
const SWEEPS = 15;

/** As `LocalModel.ridges`. */
const RULE_RIDGE = 100;

/** Sampling for novel configurations ends after this many draws for each one in the trees. */
const MOST_ROUNDS = 3;

/** 53 bits of a hash. */
function identity({ rule, head, dependent }: LocalConfiguration): number {
  const words = dependent ? mix(mix(dependent.key, 0), dependent.tag) : 0;
  const rest = mix(mix(rule, 0), head.tag);
  return (
    mix(mix(words, rest), head.lowerKey) * 2 ** 21 + (mix(mix(head.lowerKey, words), rest) >>> 11)
  );
}

/** The distinct configurations of the trees, and then up to as many novel ones. */
export function chooseConfigurations(
  occurrences: readonly LocalConfiguration[],
  sampler: ConfigurationSampler,
): { observed: LocalConfiguration[]; sampled: LocalConfiguration[] } {
  const known = new Set<number>();
  const isNovel = (one: LocalConfiguration): boolean => known.size < known.add(identity(one)).size;
  const observed = occurrences.filter(isNovel);
  const sampled: LocalConfiguration[] = [];
  const draws = MOST_ROUNDS * occurrences.length;
  for (let draw = 0; draw < draws && sampled.length < observed.length; draw++) {
    const varied = sampler.vary(occurrences[mix(draw, 0) % occurrences.length]);
    if (isNovel(varied)) sampled.push(varied);
  }
  return { observed, sampled };
}

/**
 * Only a feature of the training trees gets a weight, so that the novel configurations teach the
 * common features what an unseen pair of words costs. A seen pair is cheaper than that, so the
 * dependency features may have negative weights; the rules may not. Rules start from the PCFG's
 * costs: from 0, the many rare features would take those up before the rules could.
 */
export function fitHeuristic(
  model: LocalModel,
  index: RuleIndex,
  ruleCosts: Float32Array,
  { observed, sampled }: ReturnType<typeof chooseConfigurations>,
): LearnedHeuristic {
  const rules = ruleCosts.length;
  const numbers = new Map<number, number>();
  const ridge = Array.from(ruleCosts, () => RULE_RIDGE);
  for (const { head, side, dependent } of observed) {
    if (!dependent) continue;
    featuresOf(head, side, dependent).forEach((key, kind) => {
      if (numbers.has(key) || model.ridges[kind] === Infinity) return;
      numbers.set(key, ridge.push(model.ridges[kind]) - 1);
    });
  }
  const configurations = observed.concat(sampled);
  const costs = Float64Array.from(configurations, (one) =>
    residualCost(model, index, ruleCosts, one),
  );
  const problem = {
    costs,
    featureCount: rules + numbers.size,
    ...listFeatures(configurations, numbers),
  };
  const lower = new Float64Array(problem.featureCount).fill(-Infinity, rules);
  lower.set(ruleCosts.map((cost) => -cost));
  const solution = solveSquares(problem, { penalty: PENALTY, lower, ridge, mostSweeps: SWEEPS });
  const features = Uint32Array.from(numbers.keys()).sort();
  const gaps = gapsOf(problem, solution.weights.map(roundedDown));
  return {
    ruleCosts: ruleCosts.map((cost, rule) =>
      Math.max(0, roundedDown(cost + solution.weights[rule])),
    ),
    features,
    weights: Float32Array.from(features, (key) => solution.weights[numbers.get(key)!]),
    observed: observed.length,
    sampled: sampled.length,
    violations: reportGaps(gaps).violations / gaps.length,
  };
}

/** What is left to fit: a configuration's cost, less the parts that the projections hold as given. */
function residualCost(
  model: LocalModel,
  index: RuleIndex,
  ruleCosts: Float32Array,
  { rule, head, side, state, dependent }: LocalConfiguration,
): number {
  let cost = 0;
  if (rule >= 0) {
    cost += model.ruleCost(rule, head) - ruleCosts[rule];
    cost += model.headTagCost(index.parents[rule], head.tag);
    cost -= model.headTagCost(index.headChild(rule), head.tag);
  }
  if (dependent) {
    cost += model.dependencyCost(head, side, state, dependent);
    cost -= model.headTagCost(state, dependent.tag) + lexiconCost(dependent, model.wordWeight);
  }
  return cost;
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
