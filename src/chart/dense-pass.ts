/**
 * The first pass of a search with no guide: max-marginals of G0 or G-1 over every span, by
 * kernels/dense.ts. It also tells the best pieces of a sentence that has no parse.
 */
import { childGroups } from '../grammar/backbone.js';
import type { UnsplitGrammar } from '../grammar/projection.js';
import type { Heap } from '../kernels/heap.js';
import type { Address } from '../kernels/kernels.js';
import type { Chart } from './chart.js';
import type { Filter, Restrictions } from './restrictions.js';
import type { Word } from './words.js';

/** Units to a nat: 16 bits then reach 2,700 nats, far more than the longest sentence costs. */
const UNITS = 12;
const NEVER = -32768;
/** What a piece costs beyond its own score, so that fewer pieces win. */
const PIECE_COST = 30 * UNITS;

export interface Piece {
  start: number;
  end: number;
  symbol: number;
}

function toUnits(probability: number): number {
  return Math.max(NEVER, Math.min(0, Math.round(Math.log(probability) * UNITS)));
}

export class DensePass {
  private readonly groups: [pairs: Address, pairsEnd: Address, unariesEnd: Address];
  private record: Address = 0;
  private words: readonly Word[] = [];
  /** In 16-bit units: the first table's place, a table's size, and the length of its rows. */
  private base = 0;
  private size = 0;
  private stride = 0;

  constructor(
    private readonly heap: Heap,
    private readonly grammar: UnsplitGrammar,
  ) {
    const { backbone, probabilities } = grammar;
    const { parents, lefts, rights, binaries } = backbone;
    const rules = heap.copy(parents.map((parent, r) => (toUnits(probabilities[r]) << 16) | parent));
    const starts = childGroups(backbone);
    const groups = starts
      .slice(0, -1)
      .flatMap((rule, g) => [
        lefts[rule],
        rights[rule],
        rules + rule * 4,
        rules + starts[g + 1] * 4,
      ]);
    const at = heap.record(groups);
    this.groups = [at, at + starts.indexOf(binaries) * 16, at + groups.length * 4];
  }

  /** Tables 0 to 3 are the bottoms' and tops' inside scores, then their outside scores. */
  private place(table: number, i: number, j: number, symbol: number): number {
    const row = (j - i) * this.grammar.backbone.labels.length + symbol;
    return this.base + table * this.size + row * this.stride + i;
  }

  /** Restrictions need G0, whose rules are the model's own. */
  inside(words: readonly Word[], restrictions?: Restrictions): void {
    const { heap } = this;
    const { labels, tags } = this.grammar.backbone;
    this.words = words;
    this.stride = (words.length + 15) & ~7;
    this.size = (words.length + 1) * labels.length * this.stride;
    const at = heap.reserve(this.size * 8);
    const tables = [0, 1, 2, 3].map((table) => at + table * this.size * 2);
    const sizes = [words.length, labels.length, tags, this.stride * 2];
    this.record = heap.record([...sizes, ...this.groups, ...tables]);
    this.base = at / 2;
    heap.i16.fill(NEVER, this.base, this.base + 4 * this.size);
    words.forEach(({ form: { likelihoods }, tag: given }, i) => {
      // Each word's best tag scores 0, which keeps long sentences within 16 bits.
      const best = given >= 0 ? likelihoods[given] : Math.max(...likelihoods);
      for (let tag = 0; tag < tags; tag++) {
        if (given >= 0 && tag !== given) continue;
        heap.i16[this.place(0, i, i + 1, tag)] = toUnits(likelihoods[tag] / best);
      }
    });
    for (let width = 1; width <= words.length; width++) {
      heap.kernels.denseInside(this.record, width);
      for (let i = 0; restrictions && i + width <= words.length; i++) {
        const filter = restrictions.filterAt(i, i + width);
        if (filter) this.restrict(i, i + width, filter);
      }
    }
  }

  /** Builds a span's tops again, from only the steps that its filter allows. */
  private restrict(i: number, j: number, filter: Filter): void {
    const { i16 } = this.heap;
    const { backbone, probabilities } = this.grammar;
    const { labels, parents, rights, binaries } = backbone;
    const [bottoms, tops] = [0, 1].map((table) => this.place(table, i, j, 0));
    const { stride } = this;
    for (let symbol = 0; symbol < labels.length; symbol++) {
      i16[tops + symbol * stride] = filter[symbol] ? i16[bottoms + symbol * stride] : NEVER;
    }
    for (let rule = binaries; rule < parents.length; rule++) {
      if (!filter[labels.length + rule - binaries]) continue;
      const score = i16[bottoms + rights[rule] * stride] + toUnits(probabilities[rule]);
      const top = tops + parents[rule] * stride;
      if (score > i16[top]) i16[top] = score;
    }
  }

  /**
   * After `inside`: fills the chart with the items whose best tree is within `beam` nats of the
   * best. Returns false if there is no tree. `margins` gets each item's two layers' margins.
   */
  fill(chart: Chart, goal: number, beam: number, margins?: number[]): boolean {
    const { heap, words, size } = this;
    const { symbols, backbone } = this.grammar;
    const n = words.length;
    const best = heap.i16[this.place(1, 0, n, symbols[goal])];
    if (best === NEVER) return false;
    const least = Math.max(NEVER + 1, best - Math.round(beam * UNITS));
    heap.kernels.denseOutside(this.record, symbols[goal], least);
    chart.begin(n, goal);
    for (let width = 1; width <= n; width++) {
      for (let i = 0, j = width; j <= n; i++, j++) {
        const first = this.place(0, i, j, 0);
        for (let symbol = width > 1 ? backbone.tags : 0; symbol < symbols.length; symbol++) {
          const { i16 } = heap;
          const at = first + symbols[symbol] * this.stride;
          const hasBottom = i16[at + 2 * size] !== NEVER;
          const hasTop = symbol >= backbone.tags && i16[at + 3 * size] !== NEVER;
          if (!hasBottom && !hasTop) continue;
          const weight = symbol < backbone.tags ? words[i].form.likelihoods[symbol] : 1;
          margins?.push(...[at, at + size].map((x) => (i16[x] + i16[x + 2 * size] - best) / UNITS));
          chart.add(i, j, symbol, hasBottom ? weight : 0, hasTop ? 1 : 0);
        }
      }
    }
    return true;
  }

  /** After `inside`: the best way to cover the sentence with whole phrases and words. */
  pieces(): Piece[] {
    const { labels, tags, partial } = this.grammar.backbone;
    const covers: { score: number; pieces: Piece[] }[] = [{ score: 0, pieces: [] }];
    for (let end = 1; end <= this.words.length; end++) {
      let best = { score: -Infinity, start: 0, symbol: 0 };
      for (let start = 0; start < end; start++) {
        for (let symbol = 0; symbol < labels.length; symbol++) {
          const inside = this.heap.i16[this.place(0, start, end, symbol)];
          if (inside === NEVER || partial[symbol] || symbol === tags) continue;
          const score = covers[start].score + inside - PIECE_COST;
          if (score > best.score) best = { score, start, symbol };
        }
      }
      const { score, start, symbol } = best;
      covers.push({ score, pieces: [...covers[start].pieces, { start, end, symbol }] });
    }
    return covers[this.words.length].pieces;
  }
}
