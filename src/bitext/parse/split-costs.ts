/**
 * Chooses among the optima of the linear program, which differ in how they share rule costs between
 * the two projections. A solver leaves most of a rule's cost on one side, and the other bounds nothing.
 *
 * Join two projected rules if one synchronous rule has both. Within a connected component, any amount
 * can move from every source rule to every target rule: no synchronous rule's estimate changes, so
 * the costs stay admissible and optimal. What can move is limited only by no cost being negative.
 */
import {
  floorCost,
  NOTHING,
  SOURCE,
  TARGET,
  type ProjectedGrammar,
  type SynchronousGrammar,
} from '../grammar.js';
import { projectRules } from '../project-rules.js';

/** The source gets `sourceShare` of what can move in each component: with 0.5, the split is even. */
export function splitCosts(
  grammar: SynchronousGrammar,
  [source, target]: readonly ProjectedGrammar[],
  sourceShare: number,
): ProjectedGrammar[] {
  const shapes = [SOURCE, TARGET].map((side) => projectRules(grammar, side));
  // Nodes are the source's rules, the target's, and one that stands for having no projection.
  const offsets = [0, source.costs.length];
  const absent = source.costs.length + target.costs.length;
  const parents = Int32Array.from({ length: absent + 1 }, (_, node) => node);
  const componentOf = (node: number): number => {
    while (parents[node] !== node) node = parents[node] = parents[parents[node]];
    return node;
  };
  grammar.parents.forEach((_, rule) => {
    const [a, b] = shapes.map(({ ruleOf }, side) =>
      componentOf(ruleOf[rule] === NOTHING ? absent : offsets[side] + ruleOf[rule]),
    );
    parents[a] = b;
  });

  const least = [source, target].map(({ costs }, side) => {
    const byComponent = new Float32Array(absent + 1).fill(Infinity);
    costs.forEach((cost, rule) => {
      const component = componentOf(offsets[side] + rule);
      byComponent[component] = Math.min(byComponent[component], cost);
    });
    // A rule with one projection has nowhere to move its cost.
    byComponent[componentOf(absent)] = 0;
    return byComponent;
  });
  return [source, target].map((projection, side) => ({
    ...projection,
    costs: projection.costs.map((cost, rule) => {
      const component = componentOf(offsets[side] + rule);
      const [inSource, inTarget] = least.map((byComponent) => byComponent[component]);
      const toSource = floorCost(sourceShare * (inSource + inTarget)) - inSource;
      return side === 0 ? cost + toSource : cost - toSource;
    }),
  }));
}
