/**
 * Bridge hierarchical A*. A bridge outside item Õ has the finer grammar's rules above it and on its
 * left, and the coarser grammar's on its right, so it bounds more tightly than a coarse outside item.
 * The best derivation, given that each grammar is a relaxed projection of the next.
 * Pauls and Klein 2010, Table 2.
 *
 *   item          priority
 *   I(A, i, j)    β(A, i, j) + α̃(A, i, j); the first level has no α̃
 *   Õ(A, i, j)    α̃(A, i, j) + β(A′, i, j), from the level before
 */
import type { SearchDefinition } from './deduction.js';
import { insideItems } from './rules.js';

export const bhastar: SearchDefinition = (deduction, [coarsest, ...finer]) => {
  let I = insideItems(deduction, coarsest);
  for (const grammar of finer) {
    const coarseI = I;
    const bridge = deduction.outside(grammar);
    bridge.waitFor(coarseI);
    // B-IN         I(B, i, k): b    I(C, k, j): c    ⇒   I(A, i, j): b + c + w
    I = insideItems(deduction, grammar);
    I.waitFor(bridge);
    // B-OUT-L      Õ(A, i, j): a    I(C′, k, j): c   ⇒   Õ(B, i, k): a + c + w
    deduction.binary({ parent: bridge, right: coarseI }, { left: bridge });
    // B-OUT-R      Õ(A, i, j): a    I(B, i, k): b    ⇒   Õ(C, k, j): a + b + w
    deduction.binary({ parent: bridge, left: I }, { right: bridge });
    // B-OUT-UNARY  Õ(A, i, j): a                     ⇒   Õ(B, i, j): a + w
    deduction.unary(bridge);
  }
  return {
    target: I,
    parse() {
      deduction.start(...deduction.charts);
      deduction.run(I);
    },
  };
};
