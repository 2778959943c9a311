/** Indexes the machines once for many inputs, and chooses the bound for each search. */
import { EspalierError } from '../base/errors.js';
import { Agenda } from '../search/agenda.js';
import { stopError } from '../search/budget.js';
import { OutputSearch, type OutputQuery, type Path } from './best-outputs.js';
import { Bounds, MOST_MOVES } from './bounds.js';
import { Cascade } from './cascade.js';
import type { BudgetAccount } from './account.js';
import { linearLattice, type InputLattice } from './input-lattice.js';
import { MachineGroup } from './group.js';
import { Intersection } from './intersection.js';
import { Alphabet, EPSILON, Machine } from './machine.js';
import { machinePath, type MachinePath } from './machine-path.js';
import type { Product } from './product.js';
import { project, type Bound, type MachineProjection } from './projection.js';
import type { Transducer } from './read/read-fst.js';
import { symbolsByNumber } from './read/symbol-table.js';
import { namedBy } from './read/tape.js';

/** The lower bound of the search: the chained one, the paper's (`astar`), or none (`ucs`). */
export type FstSearch = 'chained' | 'astar' | 'ucs';
/**
 * `length`, the paper's bound with the length of the input that remains, is for the command and the
 * experiments. `FstSearch` is released, and a program may switch on all its members.
 */
export const SEARCHES = ['chained', 'astar', 'ucs', 'length'] as const;
export type Operation = 'compose' | 'intersect';

export interface ProductQuery extends OutputQuery {
  search: (typeof SEARCHES)[number];
  /** Whether to give the arcs of the best path. */
  arcs: boolean;
}

export interface ProductResult {
  /** Cheapest first. */
  paths: Path[];
  /** The first of them in each machine, if there is one and it was asked for. */
  machines?: MachinePath[];
  /** States of the product that were taken off the agenda. */
  popped: number;
  /** Those that were put on it. */
  pushed: number;
  /** States that were tabulated for the bounds. */
  projected: number;
}

/** A query with its input. */
interface Task extends ProductQuery {
  lattice: InputLattice;
  /** The product of the input and the machines, under these bounds. */
  productOf: (bounds: Bound[]) => Product;
}

interface Outcome {
  /** It is over, or the agenda's `stopped` is set. */
  search: OutputSearch;
  /** The counts of an earlier search that was given up. */
  abandoned?: { popped: number; pushed: number };
}

/**
 * The paper's bound costs little to set up, so it gets the first try: a search of this many items, and
 * one more for so many states that the tighter bound might have to tabulate.
 */
const FIRST_TRY = { items: 5000, statesPerItem: 50 };

/**
 * A joint projection may take this many moves for each step of the work so far. If that is too few,
 * it is tried again when the chart has grown by this factor.
 */
const JOINT_TRY = { movesPerStep: 2, growth: 4 };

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

  best(symbols: readonly string[], query: ProductQuery): ProductResult {
    const { agenda, machines } = this;
    const { account } = query;
    account.reserve(INPUT_SYMBOL_BYTES * symbols.length);
    const input = this.alphabet.encode(symbols.map((symbol) => this.canonical(symbol)));
    const lattice = linearLattice(input);
    const productOf = (bounds: Bound[]): Product =>
      this.operation === 'compose'
        ? new Cascade(machines, bounds, input, account.tick)
        : new Intersection(machines, bounds, lattice);
    const task = { ...query, lattice, productOf };
    const isChained =
      query.search === 'chained' && this.operation === 'compose' && machines.length > 1;
    const { search, abandoned = { popped: 0, pushed: 0 } } = isChained
      ? this.searchInStages(task)
      : this.searchOnce(task);
    if (agenda.stopped) throw stopError(agenda.stopped);

    const names = this.alphabet.symbols;
    const paths = search.paths(names);
    const arcs = query.arcs && paths.length > 0 ? search.bestArcs() : undefined;
    return {
      paths,
      machines: arcs?.map((own, m) => machinePath(machines[m], own, names)),
      popped: abandoned.popped + agenda.stats.popped,
      pushed: abandoned.pushed + agenda.stats.pushed,
      projected: account.projected,
    };
  }

  /** The distinct symbols of an input for which a machine that has to read it has no arc. */
  unknownAmong(symbols: readonly string[]): string[] {
    const readers = this.operation === 'compose' ? this.machines.slice(0, 1) : this.machines;
    return [...new Set(symbols)].filter((symbol) => {
      const number = this.alphabet.numberOf(this.canonical(symbol));
      return number !== EPSILON && readers.some(({ inputSymbols }) => !inputSymbols.has(number));
    });
  }

  private canonical(symbol: string): string {
    return this.aliases.get(symbol) ?? symbol;
  }

  private searchOnce(task: Task): Outcome {
    const search = new OutputSearch(this.agenda, task.productOf(this.fixedBounds(task)), task);
    search.run();
    return { search };
  }

  /** The paper's bound for a short while, then the chained one from the start, and then joint ones. */
  private searchInStages(task: Task): Outcome {
    const { agenda } = this;
    const { lattice, account, productOf } = task;
    const first = project(this.machines[0], lattice, account);
    const paper = this.paperBounds(first, account);
    if (paper) {
      const items =
        FIRST_TRY.items + (lattice.length * this.statesFrom(1)) / FIRST_TRY.statesPerItem;
      const search = new OutputSearch(agenda, productOf(paper), task, items);
      search.run();
      if (!agenda.stopped) return { search };
    }
    const abandoned = paper && agenda.stats;
    const search = new OutputSearch(agenda, productOf(this.bounds.chained(first, account)), task);
    this.runTightening(search, task);
    return { search, abandoned };
  }

  /** The bounds of a search that keeps them from start to end. */
  private fixedBounds({ lattice, search, account }: Task): Bound[] {
    const { bounds } = this;
    if (search === 'ucs') return bounds.none(account);
    if (this.operation === 'intersect') return bounds.separate(lattice, account);
    const first = project(this.machines[0], lattice, account);
    return search === 'length' ? bounds.byLength(first, account) : bounds.factored(first, account);
  }

  /** Undefined if a later machine has a negative cycle on some input. */
  private paperBounds(first: MachineProjection, account: BudgetAccount): Bound[] | undefined {
    try {
      return this.needsInput ? undefined : this.bounds.factored(first, account);
    } catch (error) {
      if (!(error instanceof EspalierError) || error.code !== 'negative-cycle') throw error;
      this.needsInput = true;
      return undefined;
    }
  }

  /**
   * Runs a search to its end, with a joint bound for the first two machines, then three, and so on,
   * but never all. Each is made only once the chart has an item for every state that the bound might
   * tabulate, so that it adds little to a search that it does not help.
   */
  private runTightening(search: OutputSearch, { lattice, account, productOf }: Task): void {
    const { machines } = this;
    for (let count = 2; count < machines.length; count++) {
      const { states } = new MachineGroup(machines.slice(0, count));
      let items = lattice.length * (states + this.statesFrom(count));
      let bounds: Bound[] | undefined;
      while (!bounds) {
        if (search.run(items)) return;
        const moves = Math.min(MOST_MOVES, JOINT_TRY.movesPerStep * account.steps);
        bounds = this.bounds.joint(count, lattice, account, moves);
        items = moves < MOST_MOVES ? JOINT_TRY.growth * this.agenda.size : Infinity;
      }
      search.tighten(productOf(bounds));
    }
    search.run();
  }

  /** The states of the machines from this one on. */
  private statesFrom(first: number): number {
    return this.machines.slice(first).reduce((sum, { finals }) => sum + finals.length, 0);
  }
}
