/**
 * A* over a product of machines, whose states are made only as they are reached.
 *
 * For the n best distinct outputs an item is a state together with the output so far. A state is
 * expanded with n outputs at most: whatever follows a later one, it follows those n more cheaply.
 */
import { NONE, type Agenda, type Item } from '../search/agenda.js';
import type { Effort } from './effort.js';
import { EPSILON } from './machine.js';

/** The move to `next`, which is only lent. `bound` is the heuristic there. */
export type OnArc = (next: Int32Array, output: number, weight: number, bound: number) => void;

/** A state is `width` whole numbers, at least two, and all are 0 at the start. */
export interface Product {
  width: number;
  /** The heuristic at the start. It must be consistent. */
  bound: number;
  finalWeight(state: Int32Array): number;
  expand(state: Int32Array, onArc: OnArc): void;
}

export interface Path {
  output: number[];
  cost: number;
}

/**
 * The chart holds four kinds of tuple: `[output, ...state]`, `[output, ACCEPTED]`,
 * `[COUNTER, ...state]` and `[OUTPUT, shorter output, symbol]`. An output is its tuple's item.
 */
const ACCEPTED = -1;
const COUNTER = -1;
const OUTPUT = -2;

export class OutputSearch {
  private readonly tuple: Int32Array;

  constructor(
    private readonly agenda: Agenda,
    private readonly product: Product,
    private readonly wanted: number,
  ) {
    this.tuple = new Int32Array(product.width + 1);
  }

  /** Best first. If the budget cut the list short, the agenda's `stopped` says so. */
  run({ budget, megabytes, clock, tick }: Effort, maxItems = Infinity): Path[] {
    const { agenda, product, tuple } = this;
    maxItems = Math.min(maxItems, budget.maxItems ?? Infinity);
    agenda.start({ maxItems, maxMegabytes: megabytes, clock, fields: tuple.length + 1 });
    if (product.bound < Infinity) agenda.push(agenda.keyOf(tuple.fill(0)), 0, 0);

    const paths: Path[] = [];
    const state = new Int32Array(product.width);
    const accepted = new Int32Array(product.width).fill(ACCEPTED);
    let item = NONE;
    const onArc: OnArc = (next, symbol, weight, bound) => {
      tick();
      this.follow(item, next, symbol, weight, bound);
    };
    while (paths.length < this.wanted && (item = agenda.pop()) !== NONE) {
      for (let w = 0; w < state.length; w++) state[w] = agenda.field(item, w + 1);
      if (state[0] === ACCEPTED) {
        paths.push({ output: this.outputOf(item), cost: agenda.weight(item) });
      } else if (this.mayExpand(state)) {
        product.expand(state, onArc);
        onArc(accepted, EPSILON, product.finalWeight(state), 0);
      }
    }
    return paths;
  }

  private follow(
    item: Item,
    next: Int32Array,
    symbol: number,
    weight: number,
    bound: number,
  ): void {
    const { agenda } = this;
    const cost = agenda.weight(item) + weight;
    if (cost + bound === Infinity) return;
    const key = this.keyOf(this.extended(agenda.field(item, 0), symbol), next);
    // Measured from the bound at the start, a priority is never negative, and falls only by rounding.
    const priority = Math.max(agenda.priority, cost + bound - this.product.bound);
    agenda.push(key, cost, priority, item, NONE, symbol);
  }

  private keyOf(tag: number, rest: ArrayLike<number>): number {
    this.tuple[0] = tag;
    for (let w = 1; w < this.tuple.length; w++) this.tuple[w] = w <= rest.length ? rest[w - 1] : 0;
    return this.agenda.keyOf(this.tuple);
  }

  /** When only the best is wanted, outputs need not be told apart. */
  private extended(output: Item, symbol: number): Item {
    if (this.wanted === 1 || symbol === EPSILON) return output;
    return this.agenda.find(this.keyOf(OUTPUT, [output, symbol]));
  }

  private mayExpand(state: Int32Array): boolean {
    if (this.wanted === 1) return true;
    const counter = this.agenda.find(this.keyOf(COUNTER, state));
    if (counter === NONE) return false;
    const times = this.agenda.field(counter, this.tuple.length) + 1;
    this.agenda.setField(counter, this.tuple.length, times);
    return times <= this.wanted;
  }

  private outputOf(goal: Item): number[] {
    const symbols: number[] = [];
    for (let item = goal; item !== NONE; item = this.agenda.left(item)) {
      if (this.agenda.rule(item) !== EPSILON) symbols.push(this.agenda.rule(item));
    }
    return symbols.reverse();
  }
}
