/**
 * The rules that the searches share, for A → B C and for A → B, each of cost w.
 * Pauls and Klein 2009, Tables 1 and 2, with unary rules added.
 */
import type { StateGrammar } from './state-grammar.js';
import type { Deduction } from './deduction.js';
import type { ItemChart } from './item-chart.js';

/** The priority of I(A) is its weight, unless it is made to wait for an estimate. */
export function insideItems(deduction: Deduction, grammar: StateGrammar): ItemChart {
  const I = deduction.inside(grammar);
  // IN         I(B, i, k): b    I(C, k, j): c   ⇒   I(A, i, j): b + c + w
  deduction.binary({ left: I, right: I }, { parent: I });
  // IN-UNARY   I(B, i, j): b                    ⇒   I(A, i, j): b + w
  deduction.unary(I);
  return I;
}

/** The priority of O(A) is its weight plus that of I(A): the cost of the best tree with A. */
export function outsideItems(deduction: Deduction, I: ItemChart): ItemChart {
  const O = deduction.outside(I.grammar);
  O.waitFor(I);
  // OUT-L      O(A, i, j): a    I(C, k, j): c   ⇒   O(B, i, k): a + c + w
  deduction.binary({ parent: O, right: I }, { left: O });
  // OUT-R      O(A, i, j): a    I(B, i, k): b   ⇒   O(C, k, j): a + b + w
  deduction.binary({ parent: O, left: I }, { right: O });
  // OUT-UNARY  O(A, i, j): a                    ⇒   O(B, i, j): a + w
  deduction.unary(O);
  return O;
}
