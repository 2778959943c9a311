/**
 * Uniform-cost search: inside items pop in order of weight, which is A* with no heuristic.
 * The best derivation, given costs of 0 or more. Pauls and Klein 2009, section 2.1.
 */
import type { SearchDefinition } from './deduction.js';
import { insideItems } from './rules.js';

export const ucs: SearchDefinition = (deduction, [target]) => {
  const I = insideItems(deduction, target);
  return {
    target: I,
    parse() {
      deduction.start(I);
      deduction.run(I);
    },
  };
};
