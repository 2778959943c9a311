/** How a search for the best outputs names its items on the agenda. */
import { NONE, type Agenda, type Item } from '../search/agenda.js';
import { EPSILON } from './machine.js';

/** Every number of the state that follows a final one. */
export const ACCEPTED = -1;

export interface ChartKeys {
  /** How many fields of its own an item needs. */
  readonly fields: number;
  /** Every key is below this. */
  readonly end: number;
  /** The key of `state`, reached from `item` by a move that writes `symbol`. NONE is the start. */
  keyAfter(item: Item, symbol: number, state: Int32Array): number;
  readState(item: Item, state: Int32Array): void;
  /** Counts an expansion of the state, and tells whether it can still lead to a wanted output. */
  mayExpand(state: Int32Array): boolean;
}

export function chartKeys(agenda: Agenda, sizes: readonly number[], wanted: number): ChartKeys {
  const states = sizes.reduce((product, size) => product * size);
  return wanted === 1 && Number.isSafeInteger(states)
    ? new NumberKeys(agenda, sizes, states)
    : new TupleKeys(agenda, sizes.length, wanted);
}

/** For the best output alone, an item is a state, and its key has a digit for each number. */
class NumberKeys implements ChartKeys {
  readonly fields = 0;
  readonly end: number;

  constructor(
    private readonly agenda: Agenda,
    private readonly sizes: readonly number[],
    /** The key after every state's. */
    private readonly accepted: number,
  ) {
    this.end = accepted + 1;
  }

  keyAfter(_item: Item, _symbol: number, state: Int32Array): number {
    if (state[0] === ACCEPTED) return this.accepted;
    let key = 0;
    for (let w = 0; w < state.length; w++) key = key * this.sizes[w] + state[w];
    return key;
  }

  readState(item: Item, state: Int32Array): void {
    let key = this.agenda.key(item);
    if (key === this.accepted) return void state.fill(ACCEPTED);
    for (let w = state.length - 1; w >= 0; w--) {
      state[w] = key % this.sizes[w];
      key = (key - state[w]) / this.sizes[w];
    }
  }

  mayExpand(): boolean {
    return true;
  }
}

const COUNTER = -1;
const OUTPUT = -2;

/**
 * For the n best distinct outputs an item is a state together with the output so far. A state is
 * expanded with n outputs at most: any path through a later one costs more than the same path
 * through each of those n.
 *
 * The chart holds three kinds of tuple: `[output, ...state]`, `[COUNTER, ...state]` and
 * `[OUTPUT, shorter output, symbol]`. An output is its tuple's item. A counter is its last field.
 */
class TupleKeys implements ChartKeys {
  readonly fields: number;
  readonly end = Infinity;
  private readonly tuple: Int32Array;

  constructor(
    private readonly agenda: Agenda,
    width: number,
    private readonly wanted: number,
  ) {
    this.tuple = new Int32Array(width + 1);
    this.fields = width + 2;
  }

  keyAfter(item: Item, symbol: number, state: Int32Array): number {
    const output = item === NONE ? NONE : this.agenda.field(item, 0);
    // When only the best is wanted, outputs need not be told apart.
    if (this.wanted === 1 || symbol === EPSILON) return this.keyOf(output, state);
    return this.keyOf(this.agenda.find(this.keyOf(OUTPUT, [output, symbol])), state);
  }

  readState(item: Item, state: Int32Array): void {
    for (let w = 0; w < state.length; w++) state[w] = this.agenda.field(item, w + 1);
  }

  mayExpand(state: Int32Array): boolean {
    if (this.wanted === 1) return true;
    const counter = this.agenda.find(this.keyOf(COUNTER, state));
    if (counter === NONE) return false;
    const times = this.agenda.field(counter, this.tuple.length) + 1;
    this.agenda.setField(counter, this.tuple.length, times);
    return times <= this.wanted;
  }

  private keyOf(tag: number, rest: ArrayLike<number>): number {
    this.tuple[0] = tag;
    for (let w = 1; w < this.tuple.length; w++) this.tuple[w] = w <= rest.length ? rest[w - 1] : 0;
    return this.agenda.keyOf(this.tuple);
  }
}
