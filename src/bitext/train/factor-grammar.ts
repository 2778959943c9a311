/**
 * The two monolingual projections of a synchronous grammar, with costs from the linear program:
 * no rule costs less than its two projections together, and the sum of the gaps is least.
 * Haghighi, DeNero and Klein 2007, section 3.1. Any optimum will do: parse/split-costs.ts moves to another.
 */
import { solveLinear } from '../../factoring/linear-program.js';
import { gapsOf } from '../../factoring/problem.js';
import {
  floorCost,
  NOTHING,
  SOURCE,
  TARGET,
  type ProjectedGrammar,
  type SynchronousGrammar,
} from '../grammar.js';
import { projectRules } from '../project-rules.js';

export interface FactoredGrammar {
  projections: [source: ProjectedGrammar, target: ProjectedGrammar];
  /** The share of the training derivations' rule costs that the projections account for. */
  tightness: number;
}

export async function factorGrammar(
  grammar: SynchronousGrammar,
  counts: readonly number[],
): Promise<FactoredGrammar> {
  const shapes = [SOURCE, TARGET].map((side) => projectRules(grammar, side));
  const offsets = [0, shapes[0].rules.length];
  const [starts, features] = [[0], [] as number[]];
  for (let rule = 0; rule < counts.length; rule++) {
    shapes.forEach(({ ruleOf }, side) => {
      if (ruleOf[rule] !== NOTHING) features.push(offsets[side] + ruleOf[rule]);
    });
    starts.push(features.length);
  }
  const problem = {
    costs: Float64Array.from(grammar.costs),
    starts: Int32Array.from(starts),
    features: Int32Array.from(features),
    featureCount: offsets[1] + shapes[1].rules.length,
  };
  const { weights } = await solveLinear(problem);
  const [source, target] = shapes.map(({ symbols, rules }, side) => ({
    symbols,
    parents: Int32Array.from(rules, (rule) => rule[0]),
    lefts: Int32Array.from(rules, (rule) => rule[1]),
    rights: Int32Array.from(rules, (rule) => rule[2]),
    costs: Float32Array.from(rules, (_, rule) => floorCost(weights[offsets[side] + rule])),
  }));
  const inTraining = (byRule: Float64Array): number =>
    counts.reduce((sum, count, rule) => sum + count * byRule[rule], 0);
  const [total, lost] = [problem.costs, gapsOf(problem, weights)].map(inTraining);
  return { projections: [source, target], tightness: total > 0 ? 1 - lost / total : 1 };
}
