/**
 * Hierarchical A*: the inside and outside items of every level compete on one agenda, so a heuristic
 * is computed only as far as the next level needs it. The best derivation, given that each grammar
 * is a relaxed projection of the next. Pauls and Klein 2009, Table 2.
 *
 *   item          priority
 *   I(A, i, j)    β(A, i, j) + α(A′, i, j), from the level before; the first level has no α
 *   O(A, i, j)    α(A, i, j) + β(A, i, j)
 */
import type { SearchDefinition } from './deduction.js';
import { insideItems, outsideItems } from './rules.js';

export const hastar: SearchDefinition = (deduction, [coarsest, ...finer]) => {
  let I = insideItems(deduction, coarsest);
  for (const grammar of finer) {
    const coarseO = outsideItems(deduction, I);
    I = insideItems(deduction, grammar);
    I.waitFor(coarseO);
  }
  return {
    target: I,
    parse() {
      deduction.start(...deduction.charts);
      deduction.run(I);
    },
  };
};
