/**
 * Coarse-to-fine pruning on the agenda: an item is built only if the best tree with its projection
 * is within τ of the best tree of that level. Approximate: it may lose the best derivation, or every
 * one. Its grammars are expected-count projections. Pauls and Klein 2009, section 2.3.
 *
 *   item          priority
 *   I(A, i, j)    β(A, i, j), if O(A′, i, j) has popped in the level before
 *   O(A, i, j)    α(A, i, j) + β(A, i, j), or ∞ if that is over β(root) + τ
 *
 * All levels share one agenda. The paper says that these priorities explore the items of pruned CKY,
 * but by themselves they do not: a level's root pops while the level before is still letting items
 * in. So each level's priorities are also raised by the greatest that the level before can have.
 */
import type { SearchDefinition } from './deduction.js';
import type { ItemChart } from './item-chart.js';
import { insideItems, outsideItems } from './rules.js';

/** `isLiteral` leaves the priorities as the paper has them, for the experiment that shows their errors. */
export const agendaCtf =
  (tau: number, isLiteral = false): SearchDefinition =>
  (deduction, [coarsest, ...finer]) => {
    const levels: { I: ItemChart; O: ItemChart; finerI: ItemChart }[] = [];
    let target = insideItems(deduction, coarsest);
    for (const grammar of finer) {
      const [I, O] = [target, outsideItems(deduction, target)];
      target = insideItems(deduction, grammar);
      target.waitFor(O);
      target.mark('gated');
      levels.push({ I, O, finerI: target });
    }
    return {
      target,
      parse() {
        deduction.start(...deduction.charts);
        let delay = 0;
        for (const { I, O, finerI } of levels) {
          O.postpone(delay);
          deduction.run(I);
          const bound = I.weight(deduction.root(I)) + Math.min(tau, WIDEST) + ROUNDING;
          I.limit(bound);
          O.limit(bound);
          if (!isLiteral) finerI.postpone((delay += bound));
        }
        deduction.run(target);
      },
    };
  };

/** Keeps the best tree itself when τ is 0. */
const ROUNDING = 1e-9;
/** In nats. No tree costs this much, and a greater delay would round the priorities. */
const WIDEST = 1e6;
