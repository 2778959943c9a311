/** The sparse chart of kernels/chart/chart.ts from this side: filling it, and reading a tree out of it. */
import { childGroups, type Backbone } from '../../grammar/backbone.js';
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import type { Span } from '../../tree/binarize.js';
import type { Filter, Filtered } from './restrictions.js';
import { stepSpan } from './steps.js';

/** The 32-bit fields of an item. */
const [SYMBOL, BOTTOM_WEIGHT, UNARY_WEIGHT, SPLIT, LEFT, RIGHT, UNARY_RULE, CHILD] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
const [TOP_SCORE, ID] = [9, 10];
/** Some fields of the chart's record. */
const [PAIR_RULES, OPEN, FILTERS, STORED, LOCATED, LEAST_EDGE] = [5, 8, 15, 17, 18, 19];
const ITEM_BYTES = 44;
const EDGE_BYTES = 24;
const STORED_EDGE_BYTES = 16;
/** Room for this many edges for each item is tried first. */
const USUAL_EDGES = 16;
const BLOCK_ROW_BYTES = 256 * 256 * 4;

/** An item's layers, which are also the numbers of its first vectors. */
export const [BOTTOM, UNARY] = [0, 1];

/** A decoded tree, with the layers of the items that it uses, each as id * 2 + layer. */
export interface Reading {
  spans: Span[];
  layers: number[];
}

export class Chart {
  readonly at: Address;
  words = 0;
  /** How many items were added; ids count up to this. */
  items = 0;
  private cells: Address = 0;
  /** Each pair's first rule, while edges are found and once they are stored. */
  private readonly pairRules: [found: Address, stored: Address];

  constructor(
    readonly heap: Heap,
    readonly backbone: Backbone,
    maxWords: number,
  ) {
    const { lefts, rights, binaries, parents } = backbone;
    const symbols = backbone.labels.length;
    const pairRules = childGroups(backbone).filter((rule) => rule <= binaries);
    const pairs = new Int32Array(symbols * symbols).fill(-1);
    pairRules
      .slice(0, -1)
      .forEach((rule, pair) => (pairs[lefts[rule] * symbols + rights[rule]] = pair));
    const unaryRules = new Int32Array(symbols + 1);
    for (let child = 0, rule = binaries; child <= symbols; child++) {
      while (rule < rights.length && rights[rule] < child) rule++;
      unaryRules[child] = rule;
    }
    this.pairRules = [heap.record(pairRules), heap.record([...Array(binaries + 1).keys()])];
    this.at = heap.record([
      ...[0, 0, 0, symbols],
      ...[heap.copy(pairs), 0, heap.copy(unaryRules), heap.copy(parents)],
      ...[symbols, binaries + 1, binaries + 1].map((count) => heap.zeros(count * 4)),
      heap.reserve(maxWords * binaries * EDGE_BYTES),
      ...[BLOCK_ROW_BYTES, 1024, BLOCK_ROW_BYTES].map((bytes) => heap.reserve(bytes)),
      ...[0, 0, 0, 0, 0],
    ]);
  }

  /** Starts a sentence. Until its last item is added, nothing else may be allocated. */
  begin(words: number, goal: number): void {
    this.words = words;
    this.items = 0;
    this.cells = this.heap.zeros(words * (words + 1) * 8);
    this.heap.u32.set([words, goal, this.cells], this.at / 4);
    this.heap.u32.fill(0, this.at / 4 + FILTERS, this.at / 4 + LEAST_EDGE + 1);
    this.heap.u32[this.at / 4 + PAIR_RULES] = this.pairRules[0];
  }

  /** The table of the open cell's items, by symbol. */
  get open(): Address {
    return this.heap.u32[this.at / 4 + OPEN];
  }

  /** From now on, an outside pass strikes out the stored edges with no more posterior than this. */
  set leastEdge(posterior: number) {
    this.heap.f32[this.at / 4 + LEAST_EDGE] = posterior;
  }

  /** Keeps only the edges above `leastEdge` in a first-split pass that has pruned the chart. */
  storeEdges(pass: Address): void {
    const { heap, at } = this;
    const [ranges, located] = [this.words * (this.words + 1) * 8, this.items * 4].map((bytes) =>
      heap.zeros(bytes),
    );
    heap.u32[at / 4 + LOCATED] = located;
    for (let room = this.items * USUAL_EDGES * STORED_EDGE_BYTES; ;) {
      const from = heap.reserve(room + STORED_EDGE_BYTES);
      const used = (heap.kernels.storeEdges(at, pass, ranges, from, from + room) >>> 0) - from;
      heap.top = used > room ? from : from + used;
      if (used <= room) break;
      room = used;
    }
    heap.u32[at / 4 + STORED] = ranges;
    heap.u32[at / 4 + PAIR_RULES] = this.pairRules[1];
  }

  /** After the last item is added: lets only some unary rules apply over some spans. */
  restrict(filters: Iterable<Filtered>): void {
    const { heap, words } = this;
    const table = heap.zeros(words * (words + 1) * 4);
    const stored = new Map<Filter, Address>();
    for (const { start, end, filter } of filters) {
      if (!stored.has(filter)) stored.set(filter, heap.copy(filter));
      heap.u32[table / 4 + start * (words + 1) + end] = stored.get(filter)!;
    }
    heap.u32[this.at / 4 + FILTERS] = table;
  }

  private cell(i: number, j: number): number {
    return this.cells / 4 + (i * (this.words + 1) + j) * 2;
  }

  /** A span's items must be added one after another. A weight of 0 forbids that layer. */
  add(i: number, j: number, symbol: number, bottomWeight: number, unaryWeight: number): void {
    const at = this.heap.reserve(ITEM_BYTES, 4);
    const { u32, f32 } = this.heap;
    const item = at / 4;
    const cell = this.cell(i, j);
    if (u32[cell] === 0) u32[cell] = at;
    u32[cell + 1] = at + ITEM_BYTES;
    u32[item + SYMBOL] = symbol;
    f32[item + BOTTOM_WEIGHT] = bottomWeight;
    f32[item + UNARY_WEIGHT] = unaryWeight;
    u32[item + ID] = this.items++;
  }

  forEachItem(
    i: number,
    j: number,
    visit: (item: Address, symbol: number, id: number) => void,
  ): void {
    const { u32 } = this.heap;
    const cell = this.cell(i, j);
    for (let at = u32[cell]; at < u32[cell + 1]; at += ITEM_BYTES) {
      visit(at, u32[at / 4 + SYMBOL], u32[at / 4 + ID]);
    }
  }

  /** The goal's item over the whole sentence, or 0 if it is gone. */
  goal(): Address {
    return this.heap.kernels.goalItem(this.at) >>> 0;
  }

  symbolOf(item: Address): number {
    return this.heap.u32[item / 4 + SYMBOL];
  }

  idOf(item: Address): number {
    return this.heap.u32[item / 4 + ID];
  }

  /** What the max-rule decoder scored the goal. */
  decodedScore(): number {
    return this.heap.f32[this.goal() / 4 + TOP_SCORE];
  }

  /** Follows a decoder's choices down from the goal. */
  read(): Reading {
    const { u32, i32 } = this.heap;
    const reading: Reading = { spans: [], layers: [] };
    const visit = (top: number, start: number, end: number): void => {
      const rule = i32[top + UNARY_RULE];
      const bottom = u32[top + CHILD] / 4;
      if (end - start > 1) {
        visit(u32[bottom + LEFT] / 4, start, i32[bottom + SPLIT]);
        visit(u32[bottom + RIGHT] / 4, i32[bottom + SPLIT], end);
      }
      reading.spans.push(stepSpan(this.backbone, start, end, u32[bottom + SYMBOL], rule));
      reading.layers.push(u32[bottom + ID] * 2 + BOTTOM);
      if (rule >= 0) reading.layers.push(u32[top + ID] * 2 + UNARY);
    };
    visit(this.goal() / 4, 0, this.words);
    return reading;
  }
}
