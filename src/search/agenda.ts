/**
 * The agenda engine: a chart of items with integer keys, weights and back-pointers, and a queue of
 * them by priority. The work is in kernels/agenda, which a kernel on the same memory may also call.
 *
 * A search reserves all that its budget allows at the start. Pages cost nothing until they are
 * written, and so nothing is ever moved or allocated for an item.
 */
import { PLAIN } from '../wasm/binaries/agenda.js';
import { Heap } from '../wasm/heap.js';
import type { Address } from '../wasm/kernels.js';
import { link } from '../wasm/link.js';
import { DOUBLE, ITEM_BYTES, TUPLE_AT, WORD, layOut, type Room } from './agenda-layout.js';
import { Clock, type Stop } from './budget.js';

/** An item's number, from 1 in the order of their making. */
export type Item = number;
export const NONE: Item = 0;

const POPPED = 1;
const POPS_BETWEEN_CHECKS = 256;

export interface AgendaOptions extends Room {
  /** Pushes of greater priority are dropped. */
  bound?: number;
  /** Whether a popped item that improves is queued again. It is counted in `violations` anyway. */
  reopen?: boolean;
  /** A popped item's improvement by no more than this is rounding, and ignored. Default: 1e-9. */
  tolerance?: number;
  /** A clock that is already running, in place of one made from the budget. */
  clock?: Clock;
}

type Derivation = [left: Item, right: Item, rule: number];

interface AgendaKernels {
  start(agenda: Address): void;
  findKey(agenda: Address, key: number): Item;
  internKey(agenda: Address, key: number): Item;
  keyOf(agenda: Address, words: Address, count: number): number;
  holdKey(agenda: Address, key: number, weight: number, ...from: Derivation): Item;
  pushKey(
    agenda: Address,
    key: number,
    weight: number,
    priority: number,
    ...from: Derivation
  ): Item;
  requeue(agenda: Address, item: Item, priority: number): void;
  pop(agenda: Address): Item;
}

/** Make one, and `start` it for each search. Keys are whole numbers from 0 to 2^53. */
export class Agenda {
  readonly heap: Heap;
  /** Of the record that kernels take as their `Agenda`. */
  address: Address = 0;
  /** Why the search ended early, once `pop` or `run` has found that it did. */
  stopped: Stop | null = null;

  private readonly kernels: AgendaKernels;
  private readonly ownTop: Address | undefined;
  private clock = new Clock({});
  private limit: Stop = 'memory';
  /** Item 0's place and an item's size, in 32-bit words. */
  private items = 0;
  private stride = 0;

  /** On a heap of yours, each `start` reserves room at its top, which you free as any other. */
  constructor(heap?: Heap) {
    this.heap = heap ?? new Heap();
    this.ownTop = heap ? undefined : this.heap.top;
    this.kernels = link<AgendaKernels>(PLAIN, this.heap.memory);
  }

  start(options: AgendaOptions = {}): this {
    const { heap } = this;
    heap.top = this.ownTop ?? heap.top;
    ({ address: this.address, limit: this.limit } = layOut(heap, options));
    this.items = this.word(WORD.items) / 4;
    this.stride = this.word(WORD.itemBytes) / 4;
    this.clock = options.clock ?? new Clock(options);
    this.stopped = null;
    this.bound = options.bound ?? Infinity;
    heap.f64[this.address / 8 + DOUBLE.tolerance] = options.tolerance ?? 1e-9;
    heap.u32[this.address / 4 + WORD.reopens] = Number(options.reopen ?? false);
    this.kernels.start(this.address);
    return this;
  }

  /** The item, or NONE if the priority is infinite or past the bound, or the weight no better. */
  push(key: number, weight: number, priority: number, left = NONE, right = NONE, rule = 0): Item {
    return this.kernels.pushKey(this.address, key, weight, priority, left, right, rule);
  }

  /** As `push`, for an item whose priority is not known yet: it waits for `requeue`. */
  hold(key: number, weight: number, left = NONE, right = NONE, rule = 0): Item {
    return this.kernels.holdKey(this.address, key, weight, left, right, rule);
  }

  /** Queues an item as it is: one that was held, or a popped one that was only partly expanded. */
  requeue(item: Item, priority: number): void {
    this.kernels.requeue(this.address, item, priority);
  }

  /** The item of least priority. NONE when none is left, or when `stopped` is set. */
  pop(): Item {
    const item = this.kernels.pop(this.address);
    return item === NONE && this.resume() ? this.kernels.pop(this.address) : item;
  }

  /** Drives a kernel that pops until it finds its goal, which it returns, or until it pops NONE. */
  run(search: () => Item): Item {
    let goal = search();
    while (goal === NONE && this.resume()) goal = search();
    return goal;
  }

  private resume(): boolean {
    if (this.word(WORD.full)) this.stopped = this.limit;
    const fuel = this.address / 4 + WORD.fuel;
    if (this.stopped || this.heap.i32[fuel] >= 0) return false;
    this.stopped = this.clock.check();
    this.heap.i32[fuel] = this.stopped ? 0 : POPS_BETWEEN_CHECKS;
    return !this.stopped;
  }

  find(key: number): Item {
    return this.kernels.findKey(this.address, key);
  }

  /** The key's item, made with infinite weight if it is new. NONE if there is no room. */
  intern(key: number): Item {
    return this.kernels.internKey(this.address, key);
  }

  /** A key for a state too wide for one: up to 256 words, which become its item's first fields. */
  keyOf(words: ArrayLike<number>): number {
    const at = this.address + TUPLE_AT;
    for (let w = 0; w < words.length; w++) this.heap.i32[(at >>> 2) + w] = words[w];
    return this.kernels.keyOf(this.address, at, words.length);
  }

  weight(item: Item): number {
    return this.heap.f64[this.at(item) >>> 1];
  }

  key(item: Item): number {
    const at = this.at(item);
    return this.heap.u32[at + 2] + this.heap.u32[at + 3] * 2 ** 32;
  }

  left(item: Item): Item {
    return this.heap.i32[this.at(item) + 4];
  }

  right(item: Item): Item {
    return this.heap.i32[this.at(item) + 5];
  }

  rule(item: Item): number {
    return this.heap.i32[this.at(item) + 6];
  }

  isPopped(item: Item): boolean {
    return item !== NONE && this.heap.i32[this.at(item) + 7] === POPPED;
  }

  /** One of the item's own 32-bit `fields`, which start as 0. */
  field(item: Item, index: number): number {
    return this.heap.i32[this.at(item) + ITEM_BYTES / 4 + index];
  }

  setField(item: Item, index: number, value: number): void {
    this.heap.i32[this.at(item) + ITEM_BYTES / 4 + index] = value;
  }

  /** Of the item popped last. With a consistent heuristic, a lower bound on the goal's weight. */
  get priority(): number {
    return this.double(DOUBLE.priority);
  }

  get bound(): number {
    return this.double(DOUBLE.bound);
  }

  set bound(bound: number) {
    this.heap.f64[this.address / 8 + DOUBLE.bound] = Math.min(bound, Number.MAX_VALUE);
  }

  /** The number of distinct items. */
  get size(): number {
    return this.word(WORD.count);
  }

  /** An item is pushed once more each time that it improves. */
  get stats(): { pushed: number; popped: number } {
    return { pushed: this.double(DOUBLE.pushed), popped: this.double(DOUBLE.popped) };
  }

  /** How often a popped item was improved, which a consistent heuristic never allows. */
  get violations(): number {
    return this.double(DOUBLE.violations);
  }

  private at(item: Item): number {
    return this.items + item * this.stride;
  }

  private word(index: number): number {
    return this.heap.u32[(this.address >>> 2) + index];
  }

  private double(index: number): number {
    return this.heap.f64[(this.address >>> 3) + index];
  }
}
