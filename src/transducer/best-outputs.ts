/**
 * A* over a product of machines, whose states are made only as they are reached. The search can be
 * paused, and go on under a tighter heuristic.
 */
import { NONE, type Agenda, type Item } from '../search/agenda.js';
import { BYTES_PER_ITEM } from '../search/agenda-layout.js';
import { stopError } from '../search/budget.js';
import type { BudgetAccount } from './account.js';
import { ACCEPTED, chartKeys, type ChartKeys } from './chart-keys.js';
import { EPSILON, NO_ARC } from './machine.js';
import type { OnArc, Product } from './product.js';

export interface Path {
  /** The symbols, joined by spaces. */
  output: string;
  cost: number;
}

export interface OutputQuery {
  /** How many distinct outputs to find. */
  wanted: number;
  account: BudgetAccount;
}

/** A path's object and its string's header. */
const PATH_BYTES = 96;
/** A string may take two bytes for a character, and whoever prints it copies it. */
const CHARACTER_BYTES = 4;
/** An arc of the best path: its object, and its text when it is printed. */
const ARC_BYTES = 256;
/** Keys index an array, which is quicker than hashing, if that takes at most this share of the memory. */
const DENSE_SHARE = 1 / 128;
/** The priority of a queued item that a tighter heuristic has shown to be a dead end. */
const DEAD_END = Number.MAX_VALUE;

export class OutputSearch {
  private readonly keys: ChartKeys;
  private readonly goals: Item[] = [];
  /** What a priority falls short of the item's cost and heuristic, so that none is negative. */
  private origin: number;
  /** What the chart holds of the account's memory. */
  private bytes = 0;

  /** Starts the agenda. Past `maxItems` it stops, as it does past the budget. */
  constructor(
    private readonly agenda: Agenda,
    private product: Product,
    private readonly query: OutputQuery,
    maxItems = Infinity,
  ) {
    const { budget, megabytes, clock } = query.account;
    this.keys = chartKeys(agenda, product.sizes, query.wanted);
    maxItems = Math.min(maxItems, budget.maxItems ?? Infinity);
    const { fields, end } = this.keys;
    const denseKeys = 4 * end <= DENSE_SHARE * megabytes * 2 ** 20 ? end : 0;
    agenda.start({ maxItems, maxMegabytes: megabytes, clock, fields, denseKeys });
    const start = this.newState();
    this.origin = product.boundAt(start);
    if (this.origin < Infinity) agenda.push(this.keys.keyAfter(NONE, EPSILON, start), 0, 0);
  }

  /**
   * Searches on, and returns false if it pauses because the chart has `pauseAt` items. Otherwise the
   * search is over, or the agenda's `stopped` is set.
   */
  run(pauseAt = Infinity): boolean {
    const { agenda, product, keys, goals, origin } = this;
    const { wanted, account } = this.query;
    account.release(this.bytes);
    // Projections made during a pause have taken some of the memory that the agenda started with.
    const itemBytes = BYTES_PER_ITEM + 4 * keys.fields;
    const mostItems = (account.megabytes * 2 ** 20) / itemBytes;
    const [state, accepted] = [this.newState(), this.newState().fill(ACCEPTED)];
    let [item, inside, floor] = [NONE, 0, 0];
    const onArc: OnArc = (next, symbol, weight, bound) => {
      account.tick();
      const cost = inside + weight;
      if (cost + bound === Infinity) return;
      // A priority falls only by rounding.
      const priority = Math.max(floor, cost + bound - origin);
      agenda.push(keys.keyAfter(item, symbol, next), cost, priority, item, NONE, symbol);
    };
    let isPaused = false;
    while (goals.length < wanted && !(isPaused = agenda.size >= pauseAt)) {
      if ((item = agenda.pop()) === NONE) break;
      if (agenda.size > mostItems) throw stopError('memory');
      keys.readState(item, state);
      if (state[0] === ACCEPTED) {
        goals.push(item);
      } else if (keys.mayExpand(state)) {
        inside = agenda.weight(item);
        floor = agenda.priority;
        product.expand(state, onArc);
        onArc(accepted, EPSILON, product.finalWeight(state), 0);
      }
    }
    this.bytes = agenda.stopped ? 0 : agenda.size * itemBytes;
    account.reserve(this.bytes);
    return !isPaused;
  }

  /**
   * Orders the queue anew, by the same product under another consistent heuristic. No work is lost,
   * since an item that has popped has its least cost under either.
   */
  tighten(product: Product): void {
    const { agenda, keys } = this;
    const state = this.newState();
    const floor = agenda.priority;
    this.product = product;
    this.origin = product.boundAt(state) - floor;
    agenda.bound = DEAD_END;
    for (let item = 1, size = agenda.size; item <= size; item++) {
      this.query.account.tick();
      if (agenda.isPopped(item) || agenda.weight(item) === Infinity) continue;
      keys.readState(item, state);
      const total = agenda.weight(item) + (state[0] === ACCEPTED ? 0 : product.boundAt(state));
      agenda.requeue(item, total < Infinity ? Math.max(floor, total - this.origin) : DEAD_END);
    }
    agenda.bound = DEAD_END / 2;
  }

  /** Best first. `names` has the name of each symbol. */
  paths(names: readonly string[]): Path[] {
    const { agenda } = this;
    const { account } = this.query;
    return this.goals.map((goal) => {
      const symbols: string[] = [];
      let characters = 0;
      for (let item = goal; item !== NONE; item = agenda.left(item)) {
        account.tick();
        if (agenda.rule(item) === EPSILON) continue;
        symbols.push(names[agenda.rule(item)]);
        characters += names[agenda.rule(item)].length + 1;
      }
      // In the chart, outputs share their prefixes. Spelled out, they can be far larger than it.
      account.reserve(PATH_BYTES + CHARACTER_BYTES * characters);
      return { output: symbols.reverse().join(' '), cost: agenda.weight(goal) };
    });
  }

  /** For each machine, the arcs that it takes on the best path. There must be such a path. */
  bestArcs(): number[][] {
    const { agenda } = this;
    const arcs = Array.from(this.product.taken, (): number[] => []);
    for (let item = agenda.left(this.goals[0]); agenda.left(item) !== NONE;) {
      this.moveInto(item).forEach((arc, m) => {
        if (arc === NO_ARC) return;
        this.query.account.reserve(ARC_BYTES);
        arcs[m].push(arc);
      });
      item = agenda.left(item);
    }
    return arcs.map((own) => own.reverse());
  }

  /** The chart keeps no arcs, so the item before this one is expanded once more. */
  private moveInto(item: Item): Int32Array {
    const { agenda, product, keys } = this;
    const [from, to, arcs] = [this.newState(), this.newState(), product.taken.slice()];
    keys.readState(agenda.left(item), from);
    keys.readState(item, to);
    let least = Infinity;
    product.expand(from, (next, symbol, weight) => {
      if (weight >= least || symbol !== agenda.rule(item)) return;
      if (next.some((value, w) => value !== to[w])) return;
      least = weight;
      arcs.set(product.taken);
    });
    return arcs;
  }

  private newState(): Int32Array {
    return new Int32Array(this.product.sizes.length);
  }
}
