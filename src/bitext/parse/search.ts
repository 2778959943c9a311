/**
 * The optimal synchronous derivation of a pair, by A* over bispans on the agenda engine. The
 * heuristic is a sum of up to three bounds: the outside cost in each projection, and that of the
 * words outside. Haghighi, DeNero and Klein 2007, section 3.
 */
import {
  BispanRecord,
  ChartsRecord,
  BispanSearchRecord,
  SideRecord,
  link,
} from '../../wasm/generated/bitext.js';
import { Heap, type Address } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import { Agenda, NONE, type Item } from '../../search/agenda.js';
import { Clock, DEFAULT_MEGABYTES, type Budget, type Stop } from '../../search/budget.js';
import { layOutGrammar, layOutProjection, type GrammarLayout } from './grammar-layout.js';
import { NOTHING, symbolCount } from '../grammar.js';
import type { LeafCandidate } from './leaves.js';
import type { BitextModelData } from '../model-file.js';
import { splitCosts } from './split-costs.js';
import { spanAt, spanCount } from './spans.js';
import { balanced, lexicalShares, shareOf, sumWordCosts } from './lexical-heuristic.js';

/** The lower bound on outside costs that orders the search. */
export type BitextHeuristic = 'none' | 'source' | 'target' | 'factored' | 'lexical' | 'both';

/** Which projections each heuristic parses with, and whether it bounds the words outside. */
export const HEURISTICS: Record<BitextHeuristic, { projections: boolean[]; lexical: boolean }> = {
  none: { projections: [false, false], lexical: false },
  source: { projections: [true, false], lexical: false },
  target: { projections: [false, true], lexical: false },
  factored: { projections: [true, true], lexical: false },
  lexical: { projections: [false, false], lexical: true },
  both: { projections: [true, true], lexical: true },
};

/** An item of the best derivation. A leaf has no children, and its rule means nothing. */
export interface BispanDerivation {
  symbol: number;
  /** The rule that made it. */
  rule: number;
  /** Where it starts in the source and in the target. */
  starts: [number, number];
  children: BispanDerivation[];
}

export interface BispanResult {
  /** Null if there is none, or if the search was `stopped`. */
  best: { cost: number; derivation: BispanDerivation } | null;
  stopped: Stop | null;
  pushed: number;
  popped: number;
  /** How often a popped item improved: never, since the heuristics are consistent. */
  violations: number;
}

/** A `Bispan` of kernels/bitext/layout.ts, with its four links. */
const ITEM_FIELDS = BispanRecord.BYTES / 4 + 4;
/** Past this many possible items, a hash table is quicker than an array. */
const MOST_DENSE_KEYS = 2 ** 24;

export class BispanSearch {
  private readonly heap = new Heap();
  private readonly agenda = new Agenda(this.heap);
  private readonly kernels = link(this.heap.memory);
  private readonly layout: GrammarLayout;
  /** By side, how many symbols its projection has. */
  private readonly projectedSymbols: number[];
  /** By side, its projection with the rule costs split evenly. */
  private readonly even: Address[];
  /**
   * The same for use beside the lexical heuristic. That leaves the projections only the choice of tags,
   * of which the source's words say most, so there the source gets all the cost that can move.
   */
  private readonly besideLexical: Address[];
  private readonly symbols: number;
  private readonly base: Address;
  /** The latest run's `Search` of kernels/bitext/layout.ts. */
  private record: Address = 0;

  constructor(private readonly model: BitextModelData) {
    this.layout = layOutGrammar(this.heap, model);
    const layOut = (sourceShare: number): Address[] =>
      splitCosts(model.grammar, model.projections, sourceShare).map((side) =>
        layOutProjection(this.heap, side),
      );
    this.projectedSymbols = model.projections.map(symbolCount);
    this.even = layOut(0.5);
    this.besideLexical = 'terminals' in model.lexicon ? this.even : layOut(1);
    this.symbols = model.grammar.labels.length;
    this.base = this.heap.top;
  }

  /** `lengths` are the two sentences', from 1 to `MOST_WORDS`. */
  run(
    given: readonly LeafCandidate[],
    lengths: number[],
    heuristic: BitextHeuristic,
    budget: Budget = {},
  ): BispanResult {
    const { heap, agenda, kernels, symbols } = this;
    const clock = new Clock(budget);
    const leaves = balanced(given, lengths);
    const tableBytes = 16 * (lengths[0] + 2) * (lengths[1] + 2);
    const maxMegabytes =
      (budget.maxMegabytes ?? DEFAULT_MEGABYTES) -
      (symbols * tableBytes + this.chartBytes(lengths, heuristic)) / 2 ** 20;
    heap.top = this.base;
    const sides: Address[] = [];
    for (const side of [0, 1]) {
      const stopped = maxMegabytes <= 0 ? 'memory' : clock.check();
      if (stopped) return { best: null, stopped, pushed: 0, popped: 0, violations: 0 };
      sides.push(this.boundSide(leaves, lengths, side, heuristic));
    }
    const [corners, free] = [heap.zeros(tableBytes), heap.reserve(symbols * tableBytes)];
    const keys = spanCount(lengths[0]) * spanCount(lengths[1]) * symbols;
    agenda.start({
      ...budget,
      maxMegabytes,
      clock,
      fields: ITEM_FIELDS,
      denseKeys: keys <= MOST_DENSE_KEYS ? keys : 0,
    });
    const search = storeRecord(heap, BispanSearchRecord, {
      agenda: agenda.address,
      symbols: this.layout.symbols,
      symbolCount: symbols,
      source: sides[0],
      target: sides[1],
      corners,
      free,
    }).at;
    this.record = search;

    for (const { symbol, positions, costs } of leaves) {
      const [i, j, k, l] = positions.flatMap((at, side) =>
        at === NOTHING ? [lengths[side] + 1, lengths[side] + 1] : [at, at + 1],
      );
      kernels.pushLeaf(search, this.layout.leafRules[symbol], i, j, k, l, costs[0] + costs[1]);
    }
    const goal = agenda.run(() => kernels.search(search));
    const best =
      goal === NONE ? null : { cost: agenda.weight(goal), derivation: this.derivationOf(goal) };
    return { best, stopped: agenda.stopped, ...agenda.stats, violations: agenda.violations };
  }

  /** The latest run's heuristic for an item. A side without words has an empty span. */
  estimate(symbol: number, bispan: [i: number, j: number, k: number, l: number]): number {
    const [source, target] = this.model.projections.map(({ symbols }) =>
      Math.max(0, symbols[symbol]),
    );
    return this.kernels.estimate(this.record, source, target, ...bispan);
  }

  private chartBytes(lengths: number[], heuristic: BitextHeuristic): number {
    const perSpan = (side: number): number =>
      4 * (lengths[1 - side] + 1) +
      (HEURISTICS[heuristic].projections[side] ? 12 * this.projectedSymbols[side] : 0);
    return perSpan(0) * spanCount(lengths[0]) + perSpan(1) * spanCount(lengths[1]);
  }

  /** A `Side` of kernels/bitext/layout.ts. */
  private boundSide(
    leaves: readonly LeafCandidate[],
    lengths: number[],
    side: number,
    heuristic: BitextHeuristic,
  ): Address {
    const { heap } = this;
    const { projections, lexical } = HEURISTICS[heuristic];
    const [length, others] = [lengths[side], lengths[1 - side]];
    const shares = lexicalShares(leaves, lengths, side);
    const wordCosts = heap.zeros(4 * spanCount(others) * (length + 1));
    if (lexical) sumWordCosts(shares, others, heap.f32.subarray(wordCosts / 4));

    const address = (lexical ? this.besideLexical : this.even)[side];
    const symbols = this.projectedSymbols[side];
    const sideOf = (outside: Address, stride: number): Address =>
      storeRecord(heap, SideRecord, { length, outside, stride, wordCosts }).at;
    if (!projections[side]) return sideOf(heap.zeros(4 * symbols), 0);
    const cells = spanCount(length) * symbols;
    const inside = heap.reserve(8 * cells);
    const charts = storeRecord(heap, ChartsRecord, {
      length,
      inside,
      outside: inside + 4 * cells,
      present: heap.reserve(4 * (cells + spanCount(length))),
    });
    heap.f32.fill(Infinity, inside / 4, inside / 4 + 2 * cells);
    for (const leaf of leaves) {
      const word = leaf.positions[side];
      if (word === NOTHING) continue;
      const at =
        inside / 4 +
        spanAt(word, word + 1) * symbols +
        this.model.projections[side].symbols[leaf.symbol];
      heap.f32[at] = Math.min(heap.f32[at], leaf.costs[side] - shareOf(shares, leaf, side));
    }
    this.kernels.insideOutside(address, charts.at);
    return sideOf(charts.outside, symbols);
  }

  private derivationOf(item: Item): BispanDerivation {
    const { agenda } = this;
    const bispan = new BispanRecord(this.heap, agenda.fieldsOf(item));
    return {
      symbol: bispan.symbol,
      rule: agenda.rule(item),
      starts: [bispan.sourceStart, bispan.targetStart],
      children: [agenda.left(item), agenda.right(item)]
        .filter((child) => child !== NONE)
        .map((child) => this.derivationOf(child)),
    };
  }
}
