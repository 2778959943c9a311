/** An unsplit grammar's scores over every span, in the tables of kernels/dense/layout.ts. */
import type { Backbone } from '../../grammar/backbone.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { DenseRecord, NEVER } from '../../wasm/generated/dense.js';
import { storeRecord } from '../../wasm/records.js';
import { storeDenseRules, storeNever, type DenseRules } from './dense-rules.js';

export { NEVER };

/** A *bottom* is built by a binary rule or from a word, and a *top* may add one unary rule. */
export const [BOTTOM, TOP] = [0, 1];

/** A whole phrase or word, in a sentence that has no tree. */
export interface Piece {
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** What covers it. */
  symbol: number;
}

export class DenseTables {
  words = 0;
  private readonly symbols: number;
  /** Where the rules lie in the kernels' memory. */
  readonly ruleFields: DenseRules;
  private record: Address = 0;
  private insides: Address = 0;
  private outsides: Address = 0;
  private rows: Address = 0;
  private survivors: Address = 0;
  /** How many scores a triangle holds. */
  private triangle = 0;

  /** `scores` is by rule. */
  constructor(
    private readonly heap: Heap,
    private readonly backbone: Backbone,
    readonly scores: Int32Array,
  ) {
    this.symbols = backbone.labels.length;
    this.ruleFields = storeDenseRules(heap, backbone, scores);
  }

  /** Takes room for a sentence from the heap. Then come `setTag`, and `build` for each width. */
  begin(words: number): void {
    const { heap, symbols } = this;
    this.words = words;
    this.triangle = padded((words * (words + 1)) / 2) + 16;
    const dead = storeNever(heap, 2 * this.triangle);
    const free = heap.reserve(symbols * this.triangle * 8);
    this.insides = heap.reserve(symbols * 8);
    this.outsides = this.insides + symbols * 4;
    heap.u32.fill(dead, this.insides / 4, this.insides / 4 + symbols * 2);
    this.rows = storeNever(heap, 2 * symbols * padded(words));
    this.survivors = heap.reserve(words * symbols + 16);
    this.record = storeRecord(heap, DenseRecord, {
      ...this.ruleFields,
      words,
      insides: this.insides,
      outsides: this.outsides,
      rows: this.rows,
      survivors: this.survivors,
      triangle: this.triangle * 2,
      dead,
      free,
    }).at;
  }

  setTag(word: number, tag: number, score: number): void {
    this.heap.i16[this.rows / 2 + tag * padded(this.words) + word] = score;
  }

  build(width: number): void {
    this.heap.kernels.denseInside(this.record, width);
  }

  private place(table: Address, layer: number, i: number, j: number, symbol: number): number {
    const row = ((j - i - 1) * (2 * this.words + 2 - (j - i))) >> 1;
    return (this.heap.u32[(table >>> 2) + symbol] >>> 1) + layer * this.triangle + row + i;
  }

  inside(layer: number, i: number, j: number, symbol: number): number {
    return this.heap.i16[this.place(this.insides, layer, i, j, symbol)];
  }

  /** Before a wider width is built, a top's score may be set to no more than `build` made it. */
  setTop(i: number, j: number, symbol: number, score: number): void {
    this.heap.i16[this.place(this.insides, TOP, i, j, symbol)] = score;
  }

  /** Gives outside scores to the items whose best tree under `goal` scores at least `least`. */
  descend(goal: number, least: number): void {
    this.heap.kernels.denseOutside(this.record, goal, Math.max(NEVER + 1, least));
  }

  /** After `descend`: by symbol, 1 if any span of this width has an outside score for it. */
  survivorsAt(width: number): Uint8Array {
    const first = this.survivors + (width - 1) * this.symbols;
    return this.heap.u8.subarray(first, first + this.symbols);
  }

  outside(layer: number, i: number, j: number, symbol: number): number {
    return this.heap.i16[this.place(this.outsides, layer, i, j, symbol)];
  }

  /**
   * After `descend`: visits the items of one width that have an outside score, in order of their
   * starts. `symbols` gives the caller's symbols their numbers here.
   */
  forEachSurvivor(
    width: number,
    symbols: Int32Array,
    visit: (start: number, symbol: number, hasBottom: boolean, hasTop: boolean) => void,
  ): void {
    const { heap, triangle } = this;
    const [survivors, rows]: number[][] = [[], []];
    const marks = this.survivorsAt(width);
    for (let symbol = 0, count = symbols.length; symbol < count; symbol++) {
      if (marks[symbols[symbol]] === 0) continue;
      survivors.push(symbol);
      rows.push(this.place(this.outsides, BOTTOM, 0, width, symbols[symbol]));
    }
    for (let start = 0, { i16 } = heap; start + width <= this.words; start++) {
      for (let s = 0; s < rows.length; s++) {
        const bottom = i16[rows[s] + start];
        const top = i16[rows[s] + start + triangle];
        if (bottom + top === 2 * NEVER) continue;
        visit(start, survivors[s], bottom !== NEVER, top !== NEVER);
        ({ i16 } = heap);
      }
    }
  }

  /** The best way to cover the sentence with bottoms of whole phrases and words, each at a `cost`. */
  pieces(cost: number): Piece[] {
    const { tags, partial } = this.backbone;
    const covers: { score: number; pieces: Piece[] }[] = [{ score: 0, pieces: [] }];
    for (let end = 1; end <= this.words; end++) {
      let best = { score: -Infinity, start: 0, symbol: 0 };
      for (let start = 0; start < end; start++) {
        for (let symbol = 0; symbol < this.symbols; symbol++) {
          const inside = this.inside(BOTTOM, start, end, symbol);
          if (inside === NEVER || partial[symbol] || symbol === tags) continue;
          const score = covers[start].score + inside - cost;
          if (score > best.score) best = { score, start, symbol };
        }
      }
      const { score, start, symbol } = best;
      covers.push({ score, pieces: [...covers[start].pieces, { start, end, symbol }] });
    }
    return covers[this.words].pieces;
  }
}

/** Rounds up to whole vectors of eight scores. */
function padded(scores: number): number {
  return (scores + 7) & ~7;
}
