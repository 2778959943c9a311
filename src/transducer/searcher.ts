/** Indexes the machines once for many inputs, and chooses the bound for each search. */
import { EspalierError } from '../base/errors.js';
import { Agenda } from '../search/agenda.js';
import { stopError } from '../search/budget.js';
import { OutputSearch, type Path, type Product } from './best-outputs.js';
import { Bounds } from './bounds.js';
import { Cascade } from './cascade.js';
import type { BudgetAccount } from './account.js';
import { linearLattice } from './input-lattice.js';
import { Intersection } from './intersection.js';
import { Alphabet, Machine } from './machine.js';
import type { Bound } from './projection.js';
import type { Transducer } from './read-fst.js';
import { symbolsByNumber } from './symbol-table.js';
import { namedBy } from './tape.js';

export const SEARCHES = ['chained', 'astar', 'ucs'] as const;
/** The lower bound of the search: the chained one, the paper's (`astar`), or none (`ucs`). */
export type FstSearch = (typeof SEARCHES)[number];
export type Operation = 'compose' | 'intersect';

export interface ProductQuery {
  search: FstSearch;
  /** How many distinct outputs to find. */
  wanted: number;
  account: BudgetAccount;
}

export interface ProductResult {
  /** Cheapest first. */
  paths: Path[];
  /** States of the product that were taken off the agenda. */
  popped: number;
  /** Those that were put on it. */
  pushed: number;
  /** States of single machines that were tabulated for the bounds. */
  projected: number;
}

/**
 * The paper's bound costs little to set up, so it gets the first try: a search of this many items, and
 * one more for so many states that the tighter bound might have to tabulate.
 */
const FIRST_TRY = { items: 5000, statesPerItem: 50 };

/** An input symbol as text, as a number and in its lattice. */
const INPUT_SYMBOL_BYTES = 64;

export class ProductSearcher {
  private readonly alphabet = new Alphabet();
  /** For the input: a table's symbols that share their number with an earlier one, or with epsilon. */
  private readonly aliases = new Map<string, string>();
  private readonly machines: Machine[];
  private readonly bounds: Bounds;
  private readonly agenda = new Agenda();
  /** Set once a later machine has shown a negative cycle, which only a known input can rule out. */
  private needsInput = false;

  constructor(
    private readonly operation: Operation,
    transducers: readonly Transducer[],
  ) {
    this.machines = transducers.map((transducer, m) => {
      if (operation === 'intersect') return new Machine(transducer, this.alphabet);
      const input = namedBy(transducer.input, transducers[m - 1]?.output);
      const output = namedBy(transducer.output, transducers[m + 1]?.input);
      return new Machine({ ...transducer, input, output }, this.alphabet);
    });
    const { table = new Map<string, number>() } = transducers[0].input;
    const names = symbolsByNumber(table);
    for (const [symbol, number] of table) {
      if (names.get(number) !== symbol) this.aliases.set(symbol, names.get(number)!);
    }
    this.bounds = new Bounds(this.machines);
  }

  best(symbols: readonly string[], { search, wanted, account }: ProductQuery): ProductResult {
    const { agenda, bounds, machines } = this;
    account.reserve(INPUT_SYMBOL_BYTES * symbols.length);
    const input = this.alphabet.encode(symbols.map((symbol) => this.aliases.get(symbol) ?? symbol));
    const lattice = linearLattice(input);
    const found: ProductResult = { paths: [], popped: 0, pushed: 0, projected: 0 };
    const finishes = (heuristic: Bound[], maxItems?: number): boolean => {
      const product: Product =
        this.operation === 'compose'
          ? new Cascade(machines, heuristic, input, account.tick)
          : new Intersection(machines, heuristic, lattice);
      found.paths = new OutputSearch(agenda, product, wanted, this.alphabet.symbols).run(
        account,
        maxItems,
      );
      found.popped += agenda.stats.popped;
      found.pushed += agenda.stats.pushed;
      found.projected = account.projected;
      return !agenda.stopped;
    };

    if (search === 'ucs') finishes(bounds.none(account));
    else if (this.operation === 'intersect') finishes(bounds.separate(lattice, account));
    else if (search === 'astar' || machines.length === 1)
      finishes(bounds.factored(lattice, account));
    else if (
      !this.finishesEarly(() =>
        finishes(bounds.factored(lattice, account), this.firstTry(lattice.length)),
      )
    ) {
      finishes(bounds.chained(lattice, account));
    }
    if (agenda.stopped) throw stopError(agenda.stopped);
    return found;
  }

  private firstTry(positions: number): number {
    const states = this.machines.slice(1).reduce((sum, { finals }) => sum + finals.length, 0);
    return FIRST_TRY.items + (positions * states) / FIRST_TRY.statesPerItem;
  }

  private finishesEarly(attempt: () => boolean): boolean {
    try {
      return !this.needsInput && attempt();
    } catch (error) {
      if (!(error instanceof EspalierError) || error.code !== 'negative-cycle') throw error;
      this.needsInput = true;
      return false;
    }
  }
}
