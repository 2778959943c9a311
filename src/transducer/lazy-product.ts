/** The best outputs of weighted transducers in a cascade or side by side, found lazily. */
import { BUDGET_RULES, type Budget } from '../search/budget.js';
import { BudgetAccount } from './account.js';
import type { Transducer } from './read-fst.js';
import { ProductSearcher, SEARCHES, type FstSearch, type Operation } from './searcher.js';
import {
  check,
  checkOptions,
  isObject,
  oneOf,
  STRINGS,
  wholeNumber,
  type Validator,
} from '../base/check-options.js';

export { SEARCHES };

/** The options for one input. */
export interface BestOptions extends Budget {
  /** Lists this many distinct outputs in `kbest`. */
  kbest?: number;
  /** `astar` has the paper's bound and `ucs` none. Default: `chained`, which is tighter. */
  search?: FstSearch;
}

/** The best output for one input. Plain data, as `espalier fst --output json` writes it. */
export interface Transduction {
  /** The symbols, joined by spaces; null if there is no path. */
  output: string | null;
  /** The best path's; null if there is none. */
  cost: number | null;
  /** Cheapest first, and fewer than asked if there are no more. */
  kbest?: { output: string; cost: number }[];
  /** States of the product that were taken off the agenda. */
  popped: number;
  /** States of the product that were put on the agenda. */
  pushed: number;
  /** States of single machines that were tabulated for the bounds. */
  projected: number;
}

/**
 * Machines that are indexed for search. A state of their product is made only when it is reached.
 */
export interface LazyProduct {
  /**
   * The cheapest output for an input. A string is split at white space. Past the budget this
   * throws.
   */
  best(input: string | readonly string[], options?: BestOptions): Transduction;
}

const MOST_MACHINES = 100;
export const KBEST = wholeNumber(1, 1_000_000);

const TRANSDUCERS: Validator = {
  expected: `a list of 1 to ${MOST_MACHINES} transducers from readFst`,
  accepts: (value) =>
    Array.isArray(value) &&
    wholeNumber(1, MOST_MACHINES).accepts(value.length) &&
    Array.from(value).every((item) => isObject(item) && Array.isArray(item.finals)),
};

/** Sums of decimals carry noise in their last digits. */
function tidy(cost: number): number {
  return Number.isInteger(cost) ? cost : Number(cost.toPrecision(14));
}

function lazyProduct(operation: Operation, transducers: readonly Transducer[]): LazyProduct {
  check('the machines', transducers, TRANSDUCERS);
  const searcher = new ProductSearcher(operation, transducers);
  return {
    best(input, options = {}) {
      checkOptions(options, { ...BUDGET_RULES, kbest: KBEST, search: oneOf(SEARCHES) });
      const { kbest: wanted, search = 'chained', ...budget } = options;
      const account = new BudgetAccount(budget);
      const symbols = typeof input === 'string' ? (input.match(/[^ \t\r\n]+/g) ?? []) : input;
      check('the input', symbols, { ...STRINGS, expected: 'a string or a list of strings' });
      const { paths, ...counts } = searcher.best(symbols, { search, wanted: wanted ?? 1, account });
      const kbest = paths.map(({ output, cost }) => ({
        output,
        cost: tidy(cost),
      }));
      return { ...(kbest[0] ?? { output: null, cost: null }), ...(wanted && { kbest }), ...counts };
    },
  };
}

/** A cascade: each machine reads what the one before it writes. */
export function compose(transducers: readonly Transducer[]): LazyProduct {
  return lazyProduct('compose', transducers);
}

/** All the machines read the input, and must write the same output. Their costs add up. */
export function intersect(transducers: readonly Transducer[]): LazyProduct {
  return lazyProduct('intersect', transducers);
}
