/**
 * The first pass of a search with no guide: max-marginals of G0 or G-1 over every span, by
 * kernels/dense/inside.ts. It also tells the best pieces of a sentence that has no parse.
 */
import type { UnsplitGrammar } from '../../grammar/projection.js';
import type { Heap } from '../../wasm/heap.js';
import type { Chart } from '../sparse/chart.js';
import { BOTTOM, DenseTables, NEVER, TOP, type Piece } from './dense-tables.js';
import type { Filter, Restrictions } from '../sparse/restrictions.js';
import type { Word } from '../words.js';
import type { FirstPass } from './first-pass.js';

/** Units to a nat: 16 bits then reach 2,700 nats, far more than the longest sentence costs. */
const UNITS = 12;
/** What a piece costs beyond its own score, so that fewer pieces win. */
const PIECE_COST = 30 * UNITS;

export type { Piece };

function toUnits(probability: number): number {
  return Math.max(NEVER, Math.min(0, Math.round(Math.log(probability) * UNITS)));
}

/** Prunes a word's tags before the pass. */
interface TagBeam {
  /** By tag, its prior, up to a factor. */
  counts: readonly number[];
  /** A tag is kept if it has this share of the probability of the word's likeliest. */
  share: number;
}

export class DensePass implements FirstPass {
  private readonly tables: DenseTables;
  private words: readonly Word[] = [];

  constructor(
    heap: Heap,
    private readonly grammar: UnsplitGrammar,
    private readonly tagBeam?: TagBeam,
  ) {
    const scores = Int32Array.from(grammar.probabilities, toUnits);
    this.tables = new DenseTables(heap, grammar.backbone, scores);
  }

  /** Restrictions need G0, whose rules are the model's own. */
  score(words: readonly Word[], restrictions?: Restrictions): void {
    const { tables } = this;
    this.words = words;
    tables.begin(words.length);
    words.forEach((word, i) => this.setTags(word, i));
    for (let width = 1; width <= words.length; width++) {
      tables.build(width);
      for (let i = 0; restrictions && i + width <= words.length; i++) {
        const filter = restrictions.filterAt(i, i + width);
        if (filter) this.restrict(i, i + width, filter);
      }
    }
  }

  /** Each word's best tag scores 0, which keeps long sentences within 16 bits. */
  private setTags({ form: { likelihoods }, tag: given }: Word, i: number): void {
    const { tables, tagBeam } = this;
    const [first, end] = given < 0 ? [0, this.grammar.backbone.tags] : [given, given + 1];
    let [best, least] = [0, 0];
    for (let tag = first; tag < end; tag++) {
      best = Math.max(best, likelihoods[tag]);
      if (tagBeam) least = Math.max(least, likelihoods[tag] * tagBeam.counts[tag] * tagBeam.share);
    }
    for (let tag = first; tag < end; tag++) {
      if (tagBeam && likelihoods[tag] * tagBeam.counts[tag] < least) continue;
      tables.setTag(i, tag, toUnits(likelihoods[tag] / best));
    }
  }

  /** Builds a span's tops again, from only the steps that its filter allows. */
  private restrict(i: number, j: number, filter: Filter): void {
    const { tables } = this;
    const { labels, parents, rights, binaries } = this.grammar.backbone;
    for (let symbol = 0; symbol < labels.length; symbol++) {
      tables.setTop(i, j, symbol, filter[symbol] ? tables.inside(BOTTOM, i, j, symbol) : NEVER);
    }
    for (let rule = binaries; rule < parents.length; rule++) {
      if (!filter[labels.length + rule - binaries]) continue;
      const score = tables.inside(BOTTOM, i, j, rights[rule]) + tables.scores[rule];
      if (score > tables.inside(TOP, i, j, parents[rule]))
        tables.setTop(i, j, parents[rule], score);
    }
  }

  /** An item's margin is that of the best tree through it. */
  fill(chart: Chart, goal: number, beam: number, margins?: number[]): boolean {
    const { tables, words } = this;
    const { symbols, backbone } = this.grammar;
    const n = words.length;
    const best = tables.inside(TOP, 0, n, symbols[goal]);
    if (best === NEVER) return false;
    tables.descend(symbols[goal], best - Math.round(beam * UNITS));
    chart.begin(n, goal);
    for (let width = 1; width <= n; width++) {
      tables.forEachSurvivor(width, symbols, (i, symbol, hasBottom, hasTop) => {
        const isTag = symbol < backbone.tags;
        if (isTag && !hasBottom) return;
        const weight = isTag ? words[i].form.likelihoods[symbol] : 1;
        if (margins) this.addMargins(margins, i, i + width, symbols[symbol], best);
        chart.add(i, i + width, symbol, hasBottom ? weight : 0, hasTop && !isTag ? 1 : 0);
      });
    }
    return true;
  }

  private addMargins(margins: number[], i: number, j: number, symbol: number, best: number): void {
    for (const layer of [BOTTOM, TOP]) {
      const inside = this.tables.inside(layer, i, j, symbol);
      margins.push((inside + this.tables.outside(layer, i, j, symbol) - best) / UNITS);
    }
  }

  /** After `score`: the best way to cover the sentence with whole phrases and words. */
  pieces(): Piece[] {
    return this.tables.pieces(PIECE_COST);
  }
}
