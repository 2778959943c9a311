/**
 * The two monolingual projections of a synchronous grammar, with costs from the linear program:
 * no rule costs less than its two projections together, and the sum of the gaps is least.
 * Haghighi, DeNero and Klein 2007, section 3.1.
 */
import { solveLinear } from '../../factoring/linear-program.js';
import { gapsOf } from '../../factoring/problem.js';
import {
  floorCost,
  NOTHING,
  INTERMEDIATE,
  SOURCE,
  TARGET,
  type ProjectedGrammar,
  type SynchronousGrammar,
} from '../grammar.js';
import { Numbering } from '../numbering.js';

/**
 * The program has many optima. In most, each side carries the costs of some rules and finds a parse
 * that avoids them. So ties go to the source, whose words say most about their tags.
 */
const TARGET_OBJECTIVE_WEIGHT = 0.99;

interface ProjectedRules {
  symbols: Int32Array;
  rules: [parent: number, left: number, right: number][];
  /** For each synchronous rule its projection, or NOTHING if that would rewrite nothing. */
  ruleOf: number[];
}

export interface FactoredGrammar {
  projections: [source: ProjectedGrammar, target: ProjectedGrammar];
  /** The share of the training derivations' rule costs that the projections account for. */
  tightness: number;
}

export async function factorGrammar(
  grammar: SynchronousGrammar,
  counts: readonly number[],
): Promise<FactoredGrammar> {
  const shapes = [SOURCE, TARGET].map((side) => project(grammar, side));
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
  const objectiveWeights = new Float64Array(problem.featureCount)
    .fill(1)
    .fill(TARGET_OBJECTIVE_WEIGHT, offsets[1]);
  const { weights } = await solveLinear(problem, { objectiveWeights });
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

/**
 * Intermediate symbols that look the same from this side are merged. One with one child becomes
 * that child.
 */
function project(grammar: SynchronousGrammar, side: number): ProjectedRules {
  const { parents, lefts, rights, inverted, roles, sides } = grammar;
  const names = new Numbering();
  const symbols = Int32Array.from(roles, (role, symbol) =>
    role !== INTERMEDIATE && sides[symbol] & side ? names.add(String(symbol)) : NOTHING,
  );
  const keys = new Numbering();
  const rules: ProjectedRules['rules'] = [];
  const ruleOf = Array.from(parents, (parent, rule) => {
    const children = [lefts[rule], rights[rule]]
      .map((child) => symbols[child] ?? NOTHING)
      .filter((child) => child !== NOTHING);
    if (side === TARGET && inverted[rule]) children.reverse();
    const [left = NOTHING, right = NOTHING] = children;
    if (roles[parent] === INTERMEDIATE)
      symbols[parent] = right === NOTHING ? left : names.add(`${left} ${right}`);
    if (right === NOTHING && left === symbols[parent]) return NOTHING;
    const projected = keys.add(`${symbols[parent]} ${left} ${right}`);
    rules[projected] = [symbols[parent], left, right];
    return projected;
  });
  return { symbols, rules, ruleOf };
}
