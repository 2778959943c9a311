/**
 * The agenda engine: a chart of items with integer keys, weights and back-pointers, and a queue of
 * them by priority. The work is in kernels/agenda, which a kernel on the same memory may also call.
 *
 * A search reserves all that its budget allows at the start. Pages cost nothing until they are
 * written, and so nothing is ever moved or allocated for an item.
 */
import {
  AgendaRecord,
  ItemRecord,
  NONE,
  POPPED,
  link,
  type Kernels,
} from '../wasm/generated/agenda.js';
import { Heap, type Address } from '../wasm/heap.js';
import { TUPLE_AT, layOut, type AgendaCapacity } from './agenda-layout.js';
import { Clock, type Stop } from './budget.js';

/** An item's number, from 1 in the order of their making. */
export type Item = number;
export { NONE };

const POPS_BETWEEN_CHECKS = 256;

export interface AgendaOptions extends AgendaCapacity {
  /** Pushes of greater priority are dropped. */
  bound?: number;
  /** Whether a popped item that improves is queued again. It is counted in `violations` anyway. */
  reopen?: boolean;
  /** A popped item's improvement by no more than this is rounding, and ignored. Default: 1e-9. */
  tolerance?: number;
  /** A clock that is already running, in place of one made from the budget. */
  clock?: Clock;
}

/** Make one, and `start` it for each search. Keys are whole numbers from 0 to 2^53. */
export class Agenda {
  readonly heap: Heap;
  /** Of the record that kernels take as their `Agenda`. */
  address: Address = 0;
  /** Why the search ended early, once `pop` or `run` has found that it did. */
  stopped: Stop | null = null;

  private readonly kernels: Kernels;
  private readonly record: AgendaRecord;
  private readonly cursor: ItemRecord;
  private readonly ownTop: Address | undefined;
  private clock = new Clock({});
  private limit: Stop = 'memory';
  /** The address of item 0. */
  private items: Address = 0;
  private itemBytes = 0;

  /** On a heap of yours, each `start` reserves room at its top, which you free as any other. */
  constructor(heap?: Heap) {
    this.heap = heap ?? new Heap();
    this.ownTop = heap ? undefined : this.heap.top;
    this.kernels = link(this.heap.memory);
    this.record = new AgendaRecord(this.heap);
    this.cursor = new ItemRecord(this.heap);
  }

  start(options: AgendaOptions = {}): this {
    const { heap } = this;
    heap.top = this.ownTop ?? heap.top;
    ({ address: this.address, limit: this.limit } = layOut(heap, options));
    ({ items: this.items, itemBytes: this.itemBytes } = this.record.moveTo(this.address));
    this.clock = options.clock ?? new Clock(options);
    this.stopped = null;
    this.bound = options.bound ?? Infinity;
    this.record.tolerance = options.tolerance ?? 1e-9;
    this.record.reopens = Number(options.reopen ?? false);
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
    if (this.record.full) this.stopped = this.limit;
    if (this.stopped || this.record.popsUntilCheck >= 0) return false;
    this.stopped = this.clock.check();
    this.record.popsUntilCheck = this.stopped ? 0 : POPS_BETWEEN_CHECKS;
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
    return this.at(item).weight;
  }

  key(item: Item): number {
    return this.at(item).key;
  }

  left(item: Item): Item {
    return this.at(item).left;
  }

  right(item: Item): Item {
    return this.at(item).right;
  }

  rule(item: Item): number {
    return this.at(item).rule | 0;
  }

  isPopped(item: Item): boolean {
    return item !== NONE && this.at(item).stamp === POPPED;
  }

  /** The address of the item's own fields. */
  fieldsOf(item: Item): Address {
    return this.at(item).at + ItemRecord.BYTES;
  }

  /** One of the item's own 32-bit `fields`, which start as 0. */
  field(item: Item, index: number): number {
    return this.heap.i32[(this.fieldsOf(item) >>> 2) + index];
  }

  setField(item: Item, index: number, value: number): void {
    this.heap.i32[(this.fieldsOf(item) >>> 2) + index] = value;
  }

  /** Of the item popped last. With a consistent heuristic, a lower bound on the goal's weight. */
  get priority(): number {
    return this.record.priority;
  }

  get bound(): number {
    return this.record.bound;
  }

  set bound(bound: number) {
    this.record.bound = Math.min(bound, Number.MAX_VALUE);
  }

  /** The number of distinct items. */
  get size(): number {
    return this.record.count;
  }

  /** An item is pushed once more each time that it improves. */
  get stats(): { pushed: number; popped: number } {
    return { pushed: this.record.pushed, popped: this.record.popped };
  }

  /** How often a popped item was improved, which a consistent heuristic never allows. */
  get violations(): number {
    return this.record.violations;
  }

  private at(item: Item): ItemRecord {
    return this.cursor.moveTo(this.items + item * this.itemBytes);
  }
}
