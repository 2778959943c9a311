/**
 * A* over a product of machines, whose states are made only as they are reached.
 *
 * For the n best distinct outputs an item is a state together with the output so far. A state is
 * expanded with n outputs at most: any path through a later one costs more than the same path
 * through each of those n.
 */
import { NONE, type Agenda, type Item } from '../search/agenda.js';
import { BYTES_PER_ITEM } from '../search/agenda-layout.js';
import type { BudgetAccount } from './account.js';
import { EPSILON } from './machine.js';

/** A move to the state `next`, whose array is reused after the call. `bound` is the heuristic there. */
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
  /** The symbols, joined by spaces. */
  output: string;
  cost: number;
}

/**
 * The chart holds four kinds of tuple: `[output, ...state]`, `[output, ACCEPTED]`,
 * `[COUNTER, ...state]` and `[OUTPUT, shorter output, symbol]`. An output is its tuple's item.
 */
const ACCEPTED = -1;
const COUNTER = -1;
const OUTPUT = -2;

/** A path's object and its string's header. */
const PATH_BYTES = 96;
/** A string may take two bytes for a character, and whoever prints it copies it. */
const CHARACTER_BYTES = 4;

export class OutputSearch {
  private readonly tuple: Int32Array;

  constructor(
    private readonly agenda: Agenda,
    private readonly product: Product,
    private readonly wanted: number,
    /** The name of each symbol. */
    private readonly names: readonly string[],
  ) {
    this.tuple = new Int32Array(product.width + 1);
  }

  /** Best first. The list is empty if the agenda's `stopped` is set. */
  run(account: BudgetAccount, maxItems = Infinity): Path[] {
    const { budget, megabytes, clock, tick } = account;
    const { agenda, product, tuple } = this;
    maxItems = Math.min(maxItems, budget.maxItems ?? Infinity);
    agenda.start({ maxItems, maxMegabytes: megabytes, clock, fields: tuple.length + 1 });
    if (product.bound < Infinity) agenda.push(agenda.keyOf(tuple.fill(0)), 0, 0);

    const goals: Item[] = [];
    const state = new Int32Array(product.width);
    const accepted = new Int32Array(product.width).fill(ACCEPTED);
    let item = NONE;
    const onArc: OnArc = (next, symbol, weight, bound) => {
      tick();
      this.follow(item, next, symbol, weight, bound);
    };
    while (goals.length < this.wanted && (item = agenda.pop()) !== NONE) {
      for (let w = 0; w < state.length; w++) state[w] = agenda.field(item, w + 1);
      if (state[0] === ACCEPTED) {
        goals.push(item);
      } else if (this.mayExpand(state)) {
        product.expand(state, onArc);
        onArc(accepted, EPSILON, product.finalWeight(state), 0);
      }
    }
    if (agenda.stopped) return [];
    // In the chart, outputs share their prefixes. Spelled out, they can be far larger than it.
    account.reserve(agenda.size * (BYTES_PER_ITEM + 4 * (tuple.length + 1)));
    return goals.map((goal) => ({
      output: this.outputOf(goal, account),
      cost: agenda.weight(goal),
    }));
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

  private outputOf(goal: Item, account: BudgetAccount): string {
    const { agenda, names } = this;
    const symbols: string[] = [];
    let characters = 0;
    for (let item = goal; item !== NONE; item = agenda.left(item)) {
      account.tick();
      if (agenda.rule(item) === EPSILON) continue;
      symbols.push(names[agenda.rule(item)]);
      characters += names[agenda.rule(item)].length + 1;
    }
    account.reserve(PATH_BYTES + CHARACTER_BYTES * characters);
    return symbols.reverse().join(' ');
  }
}
