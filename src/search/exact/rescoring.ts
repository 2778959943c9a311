/**
 * Viterbi parsing with the true grammar, over only the items that survived. Costs are negative logs
 * in 64 bits, so nothing underflows and nothing is flushed.
 */
import { stepSpan } from '../../chart/sparse/steps.js';
import type { Span } from '../../tree/binarize.js';
import type { Survivor, Survivors } from './bound-chart.js';
import { ColumnIndex } from './column-index.js';
import type { ColumnGrammar } from './columns.js';

/** An item with its best derivation so far. */
export interface RescoredItem {
  /** Numbered through all symbols. */
  substate: number;
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** In the tier's units, from its Survivor. */
  allowance: number;
  /** In nats. Infinite until it has a derivation. */
  cost: number;
  /** -1 for a word, and for a top that is its own bottom. */
  rule: number;
  /** A bottom's left child. Null for a word and for a top. */
  left: RescoredItem | null;
  /** A bottom's right child, or the bottom under a top. Null for a word. */
  right: RescoredItem | null;
}

export interface Round {
  /** The items that may be built. */
  survivors: Survivors;
  wordCost(word: number, substate: number): number;
  /** A survivor is dropped if it costs this many times its allowance. */
  ceiling: number;
  /** Called for each span, with the number of its derivations. */
  poll(built: number): void;
}

const [BOTTOM, TOP] = [0, 1];

function offer(
  item: RescoredItem,
  cost: number,
  rule: number,
  left: RescoredItem | null,
  right: RescoredItem,
): void {
  item.cost = cost;
  item.rule = rule;
  item.left = left;
  item.right = right;
}

export class Rescoring {
  private readonly index: ColumnIndex;
  /** Scratch: by symbol, the items being built. */
  private readonly open: RescoredItem[][];

  constructor(private readonly grammar: ColumnGrammar) {
    this.index = new ColumnIndex(grammar);
    this.open = grammar.backbone.labels.map(() => []);
  }

  /** The cheapest derivation of any surviving top over the whole sentence. */
  best(round: Round): RescoredItem | undefined {
    const words = round.survivors.length - 1;
    const tops: (RescoredItem[] | undefined)[][] = round.survivors.map(() => []);
    for (let width = 1; width <= words; width++) {
      for (let start = 0, end = width; end <= words; start++, end++) {
        const survivors = round.survivors[width][start];
        if (!survivors) continue;
        const items = this.begin(survivors, BOTTOM, start, end);
        if (width === 1) for (const item of items) item.cost = round.wordCost(start, item.substate);
        for (let k = 1; k < width; k++) this.join(tops[k][start], tops[width - k][start + k]);
        const bottoms = this.finish(items, round);
        const raised = this.begin(survivors, TOP, start, end);
        for (const bottom of bottoms) this.raise(bottom);
        const built = this.finish(raised, round);
        if (built.length > 0) tops[width][start] = built;
        round.poll(bottoms.length + built.length);
      }
    }
    return tops[words][0]?.reduce((a, b) => (b.cost < a.cost ? b : a));
  }

  /** Opens one layer's items to the rules. */
  private begin(
    survivors: readonly Survivor[],
    layer: number,
    start: number,
    end: number,
  ): RescoredItem[] {
    const items: RescoredItem[] = [];
    for (const { item, allowance } of survivors) {
      if ((item & 1) !== layer) continue;
      const [substate, cost] = [item >> 1, Infinity];
      const made = { substate, start, end, allowance, cost, rule: -1, left: null, right: null };
      items.push(made);
      this.open[this.grammar.symbols[substate]].push(made);
    }
    return items;
  }

  /** Closes them, and returns those that the rules made cheap enough. */
  private finish(items: readonly RescoredItem[], { ceiling }: Round): RescoredItem[] {
    const kept: RescoredItem[] = [];
    for (const item of items) {
      this.open[this.grammar.symbols[item.substate]].pop();
      if (item.cost < item.allowance * ceiling) kept.push(item);
    }
    return kept;
  }

  private join(lefts: RescoredItem[] | undefined, rights: RescoredItem[] | undefined): void {
    if (!lefts || !rights) return;
    for (const left of lefts) {
      const below = left.cost + this.grammar.binaryShift;
      for (const right of rights) this.apply(left, right, below + right.cost);
    }
  }

  private raise(bottom: RescoredItem): void {
    const cost = bottom.cost + this.grammar.unaryShift;
    for (const top of this.open[this.grammar.symbols[bottom.substate]]) {
      if (top.substate === bottom.substate && cost <= top.cost) offer(top, cost, -1, null, bottom);
    }
    this.apply(null, bottom, cost);
  }

  private apply(left: RescoredItem | null, right: RescoredItem, below: number): void {
    const { backbone, offsets, weights } = this.grammar;
    const { index } = this;
    const shift = left ? this.grammar.binaryShift : this.grammar.unaryShift;
    const key = index.keyOf(left ? left.substate : -1, right.substate);
    for (let c = index.find(key); index.keys[c] === key; c++) {
      const rule = index.fields[3 * c];
      const at = index.fields[3 * c + 1];
      const step = index.fields[3 * c + 2];
      const symbol = backbone.parents[rule];
      for (const parent of this.open[symbol]) {
        // A step costs 0 or more, so most need neither their weight nor its log.
        if (below - shift >= parent.cost) continue;
        const cost = below - Math.log(weights[at + (parent.substate - offsets[symbol]) * step]);
        if (cost < parent.cost) offer(parent, cost, rule, left, right);
      }
    }
  }

  /** A top's tree, children first. */
  spansOf(top: RescoredItem, spans: Span[] = []): Span[] {
    const { backbone, symbols } = this.grammar;
    const { left, right, start, end, substate } = top.right!;
    if (left && right) for (const child of [left, right]) this.spansOf(child, spans);
    spans.push(stepSpan(backbone, start, end, symbols[substate], top.rule));
    return spans;
  }
}
