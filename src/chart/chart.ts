/** The sparse chart of kernels/chart.ts from this side: filling it, and reading a tree out of it. */
import { childGroups, type Backbone } from '../grammar/backbone.js';
import type { Heap } from '../kernels/heap.js';
import type { Address } from '../kernels/kernels.js';
import type { Span } from '../tree/binarize.js';

/** The 32-bit fields of an item. */
const [SYMBOL, BOTTOM_WEIGHT, UNARY_WEIGHT, SPLIT, LEFT, RIGHT, UNARY_RULE, CHILD] = [
  0, 1, 2, 3, 4, 5, 6, 7,
];
const [TOP_SCORE, ID] = [9, 10];
const ITEM_BYTES = 44;
const EDGE_BYTES = 20;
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

  constructor(
    readonly heap: Heap,
    private readonly backbone: Backbone,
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
    this.at = heap.record([
      ...[0, 0, 0, symbols],
      ...[heap.copy(pairs), heap.record(pairRules), heap.copy(unaryRules), heap.copy(parents)],
      ...[symbols, pairRules.length, pairRules.length].map((count) => heap.zeros(count * 4)),
      heap.reserve(maxWords * pairRules.length * EDGE_BYTES),
      ...[BLOCK_ROW_BYTES, 1024, BLOCK_ROW_BYTES].map((bytes) => heap.reserve(bytes)),
    ]);
  }

  /** Starts a sentence. Until its last item is added, nothing else may be allocated. */
  begin(words: number, goal: number): void {
    this.words = words;
    this.items = 0;
    this.cells = this.heap.zeros(words * (words + 1) * 8);
    this.heap.u32.set([words, goal, this.cells], this.at / 4);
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
    const { labels, partial, chains, binaries } = this.backbone;
    const reading: Reading = { spans: [], layers: [] };
    const visit = (top: number, start: number, end: number): void => {
      const rule = i32[top + UNARY_RULE];
      const bottom = u32[top + CHILD] / 4;
      if (end - start > 1) {
        visit(u32[bottom + LEFT] / 4, start, i32[bottom + SPLIT]);
        visit(u32[bottom + RIGHT] / 4, i32[bottom + SPLIT], end);
      }
      const symbol = u32[bottom + SYMBOL];
      const above = rule < 0 ? [] : [labels[u32[top + SYMBOL]], ...chains[rule - binaries]];
      reading.spans.push({
        start,
        end,
        label: labels[symbol],
        partial: partial[symbol] > 0,
        above,
      });
      reading.layers.push(u32[bottom + ID] * 2 + BOTTOM);
      if (rule >= 0) reading.layers.push(u32[top + ID] * 2 + UNARY);
    };
    visit(this.goal() / 4, 0, this.words);
    return reading;
  }
}
