/**
 * A*: one auxiliary grammar is parsed exhaustively, and its outside costs are the heuristic.
 * The best derivation, given that the auxiliary grammar is a relaxed projection of the target.
 * Pauls and Klein 2009, Table 1.
 *
 *   item          priority
 *   I(A, i, j)    β(A, i, j) + α(A′, i, j)
 */
import type { SearchDefinition } from './deduction.js';
import { insideItems, outsideItems } from './rules.js';

export const astar: SearchDefinition = (deduction, [auxiliary, target]) => {
  const coarseI = insideItems(deduction, auxiliary);
  const coarseO = outsideItems(deduction, coarseI);
  coarseI.mark('swept');
  coarseO.mark('swept');
  const I = insideItems(deduction, target);
  I.waitFor(coarseO);
  return {
    target: I,
    parse() {
      deduction.sweep(coarseI);
      deduction.sweep(coarseO);
      deduction.start(I);
      deduction.run(I);
    },
  };
};
