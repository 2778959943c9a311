/** The tables of kernels/dense.ts from this side: one unsplit grammar's scores over every span. */
import { childGroups, offsetsOf, type Backbone } from '../grammar/backbone.js';
import type { Heap } from '../kernels/heap.js';
import type { Address } from '../kernels/kernels.js';

/** Scores are whole logs, in units of the caller's choice, from 0 down to this. */
export const NEVER = -32768;

/** A *bottom* is built by a binary rule or from a word, and a *top* may add one unary rule. */
export const [BOTTOM, TOP] = [0, 1];
const OUTSIDE = 2;

const GROUP_BYTES = 16;
const EXPANSION_BYTES = 8;

export interface Piece {
  start: number;
  end: number;
  symbol: number;
}

export class DenseTables {
  words = 0;
  private readonly symbols: number;
  /** The fields of the kernel's record that no sentence changes. */
  private readonly fixed: number[];
  private record: Address = 0;
  private survivors: Address = 0;
  /** Places and sizes in `heap.i16`. */
  private extents = 0;
  private rows = 0;
  private triangle = 0;
  private triangles = 0;

  /** `scores` is by rule. */
  constructor(
    private readonly heap: Heap,
    private readonly backbone: Backbone,
    readonly scores: Int32Array,
  ) {
    const { labels, tags, parents, lefts, rights, binaries } = backbone;
    this.symbols = labels.length;
    const rules = heap.copy(parents.map((parent, rule) => (scores[rule] << 16) | parent));
    const starts = childGroups(backbone);
    const groups = heap.copy(
      Uint32Array.from({ length: (starts.length - 1) * 4 }, (_, at) => {
        const [group, field] = [at >> 2, at & 3];
        if (field >= 2) return rules + starts[group + field - 2] * 4;
        return (field === 0 ? lefts : rights)[starts[group]];
      }),
    );
    const pairs = starts.indexOf(binaries);
    const [usable, pending] = [0, 1].map(() => heap.reserve(pairs * 4 + 4));
    this.fixed = [
      ...[labels.length, tags],
      ...[0, pairs, starts.length - 1].map((group) => groups + group * GROUP_BYTES),
      ...[this.storeExpansions(groups, starts), this.never(pairs * 8), usable, usable, pending],
    ];
  }

  private storeExpansions(groups: Address, starts: readonly number[]): Address {
    const { parents, binaries } = this.backbone;
    const listOf = (rule: number): number => parents[rule] * 2 + Number(rule >= binaries);
    const sizes = new Uint32Array(this.symbols * 2);
    parents.forEach((_, rule) => sizes[listOf(rule)]++);
    const offsets = offsetsOf(sizes);
    const free = offsets.slice();
    const expansions = new Int32Array(parents.length * 2);
    for (let rule = 0, group = 0; rule < parents.length; rule++) {
      if (rule === starts[group + 1]) group++;
      const at = free[listOf(rule)]++ * 2;
      expansions[at] = groups + group * GROUP_BYTES;
      expansions[at + 1] = this.scores[rule];
    }
    const at = this.heap.copy(expansions);
    return this.heap.copy(offsets.map((offset) => at + offset * EXPANSION_BYTES));
  }

  private never(count: number): Address {
    const at = this.heap.reserve(count * 2);
    this.heap.i16.fill(NEVER, at / 2, at / 2 + count);
    return at;
  }

  /** Takes room for a sentence from the heap. Then come `setTag`, and `build` for each width. */
  begin(words: number): void {
    const { heap, symbols } = this;
    this.words = words;
    this.extents = heap.zeros(symbols * 8) / 2;
    this.rows = this.never(2 * symbols * padded(words)) / 2;
    this.triangle = padded((words * (words + 1)) / 2) + 8;
    this.triangles = heap.reserve(symbols * this.triangle * 8) / 2;
    this.survivors = heap.reserve(words * symbols);
    const tables = [this.extents, this.rows, this.triangle, this.triangles].map((at) => at * 2);
    this.record = heap.record([words, ...this.fixed, ...tables, this.survivors]);
  }

  setTag(word: number, tag: number, score: number): void {
    this.heap.i16[this.rows + tag * padded(this.words) + word] = score;
  }

  build(width: number): void {
    this.heap.kernels.denseInside(this.record, width);
  }

  private place(which: number, i: number, j: number, symbol: number): number {
    const row = ((j - i - 1) * (2 * this.words + 2 - (j - i))) >> 1;
    return this.triangles + (symbol * 4 + which) * this.triangle + row + i;
  }

  inside(layer: number, i: number, j: number, symbol: number): number {
    const { i16 } = this.heap;
    const extent = this.extents + symbol * 4;
    if (j - i < i16[extent] || j - i > i16[extent + 1]) return NEVER;
    return i16[this.place(layer, i, j, symbol)];
  }

  /** Before a wider width is built, a top's score may be set to no more than it was. */
  setTop(i: number, j: number, symbol: number, score: number): void {
    this.heap.i16[this.place(TOP, i, j, symbol)] = score;
  }

  /** Gives outside scores to the items whose best tree under `goal` scores at least `least`. */
  descend(goal: number, least: number): void {
    this.heap.kernels.denseOutside(this.record, goal, Math.max(NEVER + 1, least));
  }

  /** After `descend`: whether any span of this width has an outside score for the symbol. */
  survives(width: number, symbol: number): boolean {
    return this.heap.u8[this.survivors + (width - 1) * this.symbols + symbol] > 0;
  }

  outside(layer: number, i: number, j: number, symbol: number): number {
    if (!this.survives(j - i, symbol)) return NEVER;
    return this.heap.i16[this.place(layer + OUTSIDE, i, j, symbol)];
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

/** Up to whole vectors. */
function padded(scores: number): number {
  return (scores + 7) & ~7;
}
