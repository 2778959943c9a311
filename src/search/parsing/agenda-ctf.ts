/**
 * Coarse-to-fine pruning on the agenda: an item is built only if the best tree with its projection
 * is within τ of the best tree of that level. Approximate: it may lose the best derivation, or every
 * one. Its grammars are expected-count projections. Pauls and Klein 2009, section 2.3.
 *
 *   item          priority
 *   I(A, i, j)    β(A, i, j), if O(A′, i, j) has popped in the level before
 *   O(A, i, j)    α(A, i, j) + β(A, i, j), or ∞ if that is over β(root) + τ
 *
 * Each level ends before the next begins. Were they to share the agenda, an item could be let in
 * after its parent had popped, and the result would not be that of pruned CKY.
 */
import type { SearchDefinition } from './deduction.js';
import type { ItemChart } from './item-chart.js';
import { insideItems, outsideItems } from './rules.js';

export const agendaCtf =
  (tau: number): SearchDefinition =>
  (deduction, [coarsest, ...finer]) => {
    const levels: { I: ItemChart; O: ItemChart }[] = [];
    let target = insideItems(deduction, coarsest);
    for (const grammar of finer) {
      const O = outsideItems(deduction, target);
      levels.push({ I: target, O });
      target = insideItems(deduction, grammar);
      target.waitFor(O);
      target.mark('gated');
    }
    return {
      target,
      parse() {
        for (const { I, O } of levels) {
          deduction.start(I, O);
          deduction.run(I);
          deduction.agenda.bound = I.weight(deduction.root(I)) + tau + ROUNDING;
          deduction.run();
        }
        deduction.start(target);
        deduction.run(target);
      },
    };
  };

/** Keeps the best tree itself when τ is 0. */
const ROUNDING = 1e-9;
