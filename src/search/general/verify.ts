/**
 * Checks rules against their projections in order of cost, with no heuristic. A search checks the
 * rules that it fires, but a projection that overcharges a rule can keep the search away from it.
 */
import { NONE, type Agenda } from '../agenda.js';
import type { Hyperedge, Graph, ItemNode } from './graph.js';

/** More than the share by which rounding may lift an image's cost above its item's. */
const MARGIN = 1e-6;
const above = (cost: number): number => cost * (1 + MARGIN) + Number.EPSILON;

/**
 * Derives up to `most` items of the target and its projections, none dearer than `cost`.
 * `agenda` has just started, and `nodes` is the graphs' list.
 */
export function verify(
  target: Graph,
  nodes: readonly ItemNode[],
  agenda: Agenda,
  { cost, most }: { cost: number; most: number },
): void {
  const weights = new Map<ItemNode, number>();
  const fired: { edge: Hyperedge; priority: number }[] = [];
  const fire = (edge: Hyperedge): void => {
    const weight = edge.from.reduce(
      (sum, node) => sum + (weights.get(node) ?? Infinity),
      edge.cost,
    );
    if (weight === Infinity) return;
    edge.to.graph.record(edge);
    fired.push({ edge, priority: agenda.priority });
    agenda.push(edge.to.id, weight, weight);
  };

  agenda.bound = above(above(cost));
  for (const graph of [...target.auxiliary(), target]) graph.axioms().forEach(fire);
  let item = agenda.pop();
  for (; item !== NONE && weights.size < most; item = agenda.pop()) {
    const node = nodes[agenda.key(item)];
    weights.set(node, agenda.weight(item));
    if (node.graph !== target || !target.problem.isGoal(node.item)) node.graph.expand(node, fire);
  }
  // An image costs no more than its item, so every rule that fired below here has had its images fire.
  const reached = item !== NONE || agenda.stopped ? agenda.priority : Infinity;
  for (const { edge, priority } of fired) {
    if (priority <= cost && above(priority) < reached) edge.to.graph.checkRelaxed(edge);
  }
}
