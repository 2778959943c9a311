/**
 * Viterbi parsing with the true grammar, over only the items that survived. Costs are negative logs
 * in 64 bits, so nothing underflows and nothing is flushed.
 */
import type { Span } from '../../tree/binarize.js';
import type { Survivor, Survivors } from './bound-chart.js';
import type { Column, ColumnGrammar } from './columns.js';

/** The best derivation of an item. A bottom has two children or none, a top only a right one. */
export interface Derivation {
  substate: number;
  start: number;
  end: number;
  cost: number;
  /** -1 for a word, and for a top that is its own bottom. */
  rule: number;
  left: Derivation | null;
  right: Derivation | null;
}

export interface Round {
  survivors: Survivors;
  wordCost(word: number, substate: number): number;
  /** A survivor is dropped if it costs this much, given its allowance. */
  ceiling(allowance: number): number;
  /** Called for each span, with the number of its derivations. */
  poll(built: number): void;
}

const [BOTTOM, TOP] = [0, 1];

export class Rescoring {
  /** By substate, the columns that have it as their left child, and as their only one. */
  private readonly binaries: Column[][];
  private readonly unaries: Column[][];
  /** Scratch: by symbol, the items being built; by substate, the right children. */
  private readonly open: Derivation[][];
  private readonly rights: (Derivation | null)[];

  constructor(private readonly grammar: ColumnGrammar) {
    [this.binaries, this.unaries] = [0, 1].map(() => Array.from(grammar.symbols, () => []));
    for (const columns of grammar.columns) {
      for (const column of columns) {
        (column.left < 0 ? this.unaries[column.right] : this.binaries[column.left]).push(column);
      }
    }
    this.open = grammar.backbone.labels.map(() => []);
    this.rights = Array.from(grammar.symbols, () => null);
  }

  /** The cheapest derivation of any surviving top over the whole sentence. */
  best(round: Round): Derivation | undefined {
    const words = round.survivors.length - 1;
    const tops: (Derivation[] | undefined)[][] = round.survivors.map(() => []);
    for (let width = 1; width <= words; width++) {
      for (let start = 0, end = width; end <= words; start++, end++) {
        const survivors = round.survivors[width][start];
        if (!survivors) continue;
        const bottoms = this.build(round, survivors, BOTTOM, start, end, (items) => {
          if (width === 1)
            for (const item of items) item.cost = round.wordCost(start, item.substate);
          for (let k = 1; k < width; k++) this.join(tops[k][start], tops[width - k][start + k]);
        });
        const built = this.build(round, survivors, TOP, start, end, () => this.raise(bottoms));
        if (built.length > 0) tops[width][start] = built;
        round.poll(bottoms.length + built.length);
      }
    }
    return tops[words][0]?.reduce((a, b) => (b.cost < a.cost ? b : a));
  }

  /** Opens one layer's items for `derive`, and returns those that it made cheap enough. */
  private build(
    round: Round,
    survivors: readonly Survivor[],
    layer: number,
    start: number,
    end: number,
    derive: (items: Derivation[]) => void,
  ): Derivation[] {
    const { symbols } = this.grammar;
    const mine = survivors.filter(({ item }) => (item & 1) === layer);
    const items = mine.map(({ item }): Derivation => {
      return { substate: item >> 1, start, end, cost: Infinity, rule: -1, left: null, right: null };
    });
    for (const item of items) this.open[symbols[item.substate]].push(item);
    if (items.length > 0) derive(items);
    for (const { substate } of items) this.open[symbols[substate]].length = 0;
    return items.filter(({ cost }, i) => cost < round.ceiling(mine[i].allowance));
  }

  private join(lefts: Derivation[] | undefined, rights: Derivation[] | undefined): void {
    if (!lefts || !rights) return;
    for (const right of rights) this.rights[right.substate] = right;
    for (const left of lefts) {
      const below = left.cost + this.grammar.binaryShift;
      for (const column of this.binaries[left.substate]) {
        const right = this.rights[column.right];
        if (right) this.apply(column, left, right, below + right.cost);
      }
    }
    for (const right of rights) this.rights[right.substate] = null;
  }

  private raise(bottoms: readonly Derivation[]): void {
    const { symbols, unaryShift } = this.grammar;
    for (const bottom of bottoms) {
      const { substate, cost } = bottom;
      const top = this.open[symbols[substate]].find((item) => item.substate === substate);
      if (top) [top.cost, top.right] = [cost + unaryShift, bottom];
    }
    for (const bottom of bottoms) {
      for (const column of this.unaries[bottom.substate])
        this.apply(column, null, bottom, bottom.cost + unaryShift);
    }
  }

  private apply(
    { rule, at, step }: Column,
    left: Derivation | null,
    right: Derivation,
    below: number,
  ): void {
    const { backbone, offsets, weights } = this.grammar;
    const symbol = backbone.parents[rule];
    for (const parent of this.open[symbol]) {
      const cost = below - Math.log(weights[at + (parent.substate - offsets[symbol]) * step]);
      if (!(cost < parent.cost)) continue;
      parent.cost = cost;
      parent.rule = rule;
      parent.left = left;
      parent.right = right;
    }
  }

  /** A top's tree, children first. */
  spansOf(top: Derivation, spans: Span[] = []): Span[] {
    const { backbone, symbols } = this.grammar;
    const { labels, partial, chains, binaries } = backbone;
    const { left, right, start, end, substate } = top.right!;
    if (left && right) for (const child of [left, right]) this.spansOf(child, spans);
    const symbol = symbols[substate];
    const above =
      top.rule < 0 ? [] : [labels[symbols[top.substate]], ...chains[top.rule - binaries]];
    spans.push({ start, end, label: labels[symbol], partial: partial[symbol] > 0, above });
    return spans;
  }
}
