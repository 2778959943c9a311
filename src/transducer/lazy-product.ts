/** The best outputs of weighted transducers in a cascade or side by side, found lazily. */
import { BUDGET_RULES, type Budget } from '../search/budget.js';
import { BudgetAccount } from './account.js';
import type { MachinePath } from './machine-path.js';
import type { Transducer } from './read/read-fst.js';
import { ProductSearcher, SEARCHES, type FstSearch, type Operation } from './searcher.js';
import {
  check,
  checkOptions,
  isObject,
  ofType,
  oneOf,
  wholeNumber,
  type Validator,
} from '../base/check-options.js';

export { SEARCHES };

/** The options for one input. */
export interface BestOptions extends Budget {
  /** Lists this many distinct outputs in `kbest`. */
  kbest?: number;
  /** `astar` has the paper's bound, and `ucs` has none. Default: `chained`, which is the tightest. */
  search?: FstSearch;
  /** Lists the arcs of the best path in `machines`. */
  arcs?: boolean;
}

/** The best output for one input. Plain data, as `espalier fst --output json` writes it. */
export interface Transduction {
  /** The symbols, joined by spaces; null if there is no path. */
  output: string | null;
  /** The best path's; null if there is none. */
  cost: number | null;
  /** Cheapest first, and fewer than asked if there are no more. */
  kbest?: { output: string; cost: number }[];
  /** With the option `arcs`, each machine's part of the best path. Absent if there is no path. */
  machines?: MachinePath[];
  /**
   * The input's symbols for which a machine that has to read them has no arc, so that there is no
   * path. Absent if there are none.
   */
  unknownSymbols?: string[];
  /** States of the product that were taken off the agenda. */
  popped: number;
  /** States of the product that were put on the agenda. */
  pushed: number;
  /** States that were tabulated for the bounds. */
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
    Array.from(value).every(isTransducer),
};

const INPUT: Validator = {
  expected: 'a string or a list of strings',
  accepts: (value) =>
    Array.isArray(value) && Array.from(value).every((item) => typeof item === 'string'),
};

const BEST_RULES = {
  ...BUDGET_RULES,
  kbest: KBEST,
  search: oneOf(SEARCHES),
  arcs: ofType('boolean'),
};

function isTransducer(value: unknown): boolean {
  return (
    isObject(value) &&
    [value.states, value.finals].every(Array.isArray) &&
    [value.from, value.to, value.weights].every(isObject) &&
    [value.input, value.output].every((tape) => isObject(tape) && Array.isArray(tape.symbols))
  );
}

/** Sums of decimals carry noise in their last digits. */
function tidy(cost: number): number {
  return Number.isInteger(cost) ? cost : Number(cost.toPrecision(14));
}

function lazyProduct(operation: Operation, transducers: readonly Transducer[]): LazyProduct {
  check('the machines', transducers, TRANSDUCERS);
  const searcher = new ProductSearcher(operation, transducers);
  return {
    best(input, options = {}) {
      checkOptions(options, BEST_RULES);
      const { kbest: wanted, search = 'chained', arcs = false, ...budget } = options;
      const account = new BudgetAccount(budget);
      const symbols = typeof input === 'string' ? (input.match(/[^ \t\r\n]+/g) ?? []) : input;
      check('the input', symbols, INPUT);
      const query = { search, wanted: wanted ?? 1, arcs, account };
      const { paths, machines, ...counts } = searcher.best(symbols, query);
      const unknownSymbols = paths.length > 0 ? [] : searcher.unknownAmong(symbols);
      const kbest = paths.map(({ output, cost }) => ({
        output,
        cost: tidy(cost),
      }));
      return {
        ...(kbest[0] ?? { output: null, cost: null }),
        ...(wanted && { kbest }),
        ...(machines && { machines }),
        ...(unknownSymbols.length > 0 && { unknownSymbols }),
        ...counts,
      };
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
