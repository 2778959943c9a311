/** Machines made ready for many inputs, and the choice of bound for each. */
import { EspalierError } from '../base/errors.js';
import { Agenda } from '../search/agenda.js';
import { stopError, type Budget } from '../search/budget.js';
import { OutputSearch, type Path, type Product } from './best-outputs.js';
import { Bounds } from './bounds.js';
import { Cascade } from './cascade.js';
import { Effort } from './effort.js';
import { inputFeed } from './feed.js';
import { Intersection } from './intersection.js';
import { Alphabet, Machine } from './machine.js';
import type { Bound } from './projection.js';
import type { Transducer } from './read-fst.js';

export const SEARCHES = ['chained', 'astar', 'ucs'] as const;
export type FstSearch = (typeof SEARCHES)[number];
export type Operation = 'compose' | 'intersect';

export interface Query {
  search: FstSearch;
  wanted: number;
  budget: Budget;
}

export interface Found {
  paths: Path[];
  popped: number;
  pushed: number;
  projected: number;
}

/**
 * The paper's bound costs little to set up, so it gets the first try: a search of this many items, and
 * one more for so many states that the tighter bound might have to tabulate.
 */
const FIRST_TRY = { items: 5000, statesPerItem: 50 };

export class Machines {
  readonly alphabet = new Alphabet();
  private readonly machines: Machine[];
  private readonly bounds: Bounds;
  private readonly agenda = new Agenda();
  /** Set once a later machine has shown a negative cycle, which only a known input can rule out. */
  private needsInput = false;

  constructor(
    private readonly operation: Operation,
    transducers: readonly Transducer[],
  ) {
    this.machines = transducers.map((transducer) => new Machine(transducer, this.alphabet));
    this.bounds = new Bounds(this.machines);
  }

  best(symbols: readonly string[], { search, wanted, budget }: Query): Found {
    const { agenda, bounds, machines } = this;
    const effort = new Effort(budget);
    const input = this.alphabet.encode(symbols);
    const feed = inputFeed(input);
    const found: Found = { paths: [], popped: 0, pushed: 0, projected: 0 };
    const finishes = (heuristic: Bound[], maxItems?: number): boolean => {
      const product: Product =
        this.operation === 'compose'
          ? new Cascade(machines, heuristic, input, effort.tick)
          : new Intersection(machines, heuristic, feed);
      found.paths = new OutputSearch(agenda, product, wanted).run(effort, maxItems);
      found.popped += agenda.stats.popped;
      found.pushed += agenda.stats.pushed;
      found.projected = effort.projected;
      return !agenda.stopped;
    };

    if (search === 'ucs') finishes(bounds.none(effort));
    else if (this.operation === 'intersect') finishes(bounds.separate(feed, effort));
    else if (search === 'astar' || machines.length === 1) finishes(bounds.ofPaper(feed, effort));
    else if (
      !this.finishesEarly(() => finishes(bounds.ofPaper(feed, effort), this.firstTry(feed.length)))
    ) {
      finishes(bounds.chained(feed, effort));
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
