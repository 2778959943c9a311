/**
 * The treebank grammar: a phrase expands only as it was seen to, by relative frequency. Its last
 * binary rule bears the whole cost, so that expansions which begin alike share partial states.
 */
import { stepKey, stepRule, type Binarization, type Expansion } from './expansions.js';
import type { State, StateRule, States } from './states.js';

export function wholeRules(expansions: readonly Expansion[], states: States): Binarization {
  const totals = new Map<State, number>();
  for (const { parent, count } of expansions) totals.set(parent, (totals.get(parent) ?? 0) + count);
  const rules: StateRule[] = [];
  const rulesOf = new Map<Expansion, number[]>();
  const partialRules = new Map<State, number>();
  const unaries = new Map<string, number>();
  for (const expansion of expansions) {
    const { parent, head, steps, count } = expansion;
    const probability = count / totals.get(parent)!;
    if (steps.length === 0) unaries.set(`${parent.id} ${head.id}`, probability);
    let from = head;
    const numbers = steps.map((step) => {
      if (step.last) return rules.push(stepRule(parent, from, step, probability)) - 1;
      const to = states.get('partial', parent.label, `|${from.id} ${stepKey(step)}`);
      if (!partialRules.has(to)) partialRules.set(to, rules.push(stepRule(to, from, step, 1)) - 1);
      from = to;
      return partialRules.get(to)!;
    });
    rulesOf.set(expansion, numbers);
  }
  return { rules, rulesOf, unary: (parent, child) => unaries.get(`${parent.id} ${child.id}`)! };
}
