/**
 * The provably best derivation of a model's first grammar, by bounding and rescoring.
 *
 * A small relaxed grammar, in integers that are rounded down, gives each item a lower bound on the
 * cost of any tree that has it. The items whose bound is under an *allowance* are parsed again with
 * the true grammar. If their best tree is under the allowance too, no discarded item can be in a
 * better one; if not, the allowance grows. docs/papers/exact-search.md has the whole argument.
 */
import type { Word } from '../../chart/words.js';
import { decodeRules } from '../../grammar/codes.js';
import type { LatentModel } from '../../grammar/model.js';
import { SurvivorRecord, link } from '../../wasm/generated/exact.js';
import { Heap, type Address } from '../../wasm/heap.js';
import type { Span } from '../../tree/binarize.js';
import { BoundChart } from './bound-chart.js';
import { BoundingGrammar } from './bounding-grammar.js';
import { ColumnGrammar, rangeOf } from './columns.js';
import { NEVER, storeProgram } from './program.js';
import { Rescoring, type RescoredTree } from './rescoring.js';
import { BoundRows } from './rows.js';
import { TIERS, firstMargin, mostSurvivors, type Tier } from './tiers.js';
import { wordWeigher } from './word-weights.js';

export interface ExactResult {
  /** Children come before their parents. */
  spans: Span[];
  /** The natural log of the derivation's weight. */
  score: number;
  /** Over all rounds: the items that survived a bound, and those of them that rescoring kept. */
  stats: { pushed: number; popped: number };
}

/** Gets the items that are held and the bytes that are, or are about to be. It throws to stop. */
export type Check = (items: number, bytes: number) => void;

/** In units: far more than 64-bit rounding can add up to. */
const ROUNDING = 1e-3;

/** A tier, made ready for the kernels. */
interface LoadedTier extends Tier {
  /** Its bounding grammar's record. */
  program: Address;
}

/** The state of one sentence's search. */
interface SentenceState {
  /** The sentence. */
  words: readonly Word[];
  /** The rows of the goal's tops. */
  goals: Int32Array;
  /** Enforces the budget. */
  check: Check;
  /** The work so far. */
  stats: ExactResult['stats'];
  /** The bytes of the tables. */
  bytes: number;
  /** The best derivation so far. */
  best?: RescoredTree;
}

export class ExactSearch {
  private readonly heap = new Heap();
  private readonly kernels = link(this.heap.memory);
  private readonly grammar: ColumnGrammar;
  private readonly rows: BoundRows;
  private readonly chart: BoundChart;
  private readonly rescoring: Rescoring;
  private readonly loaded = new Map<Tier, LoadedTier>();

  /** `tiers` affects only speed, provided that it ends with LAST_TIER. */
  constructor(
    private readonly model: LatentModel,
    private readonly tiers: readonly Tier[] = TIERS,
  ) {
    const { backbone, grammars } = model;
    const { heap, kernels } = this;
    const rules = decodeRules(backbone, grammars[0].rules);
    this.grammar = new ColumnGrammar(heap, kernels, backbone, rules);
    this.rows = new BoundRows(this.grammar);
    this.chart = new BoundChart(heap, kernels, this.rows, wordWeigher(heap, kernels, model));
    this.rescoring = new Rescoring(heap, kernels, this.grammar);
  }

  /**
   * The best derivation of the symbol `goal`. Null if there is none, or if no tier settles it.
   * `words` is not empty.
   */
  search(words: readonly Word[], goal: number, check?: Check): ExactResult | null {
    const { grammar, heap } = this;
    const search = this.begin(words, goal, check);
    for (const tier of this.tiers) {
      if (words.length > tier.longest) continue;
      const bounds = this.load(tier);
      if (!heap.withScratch(() => this.settle(search, bounds))) continue;
      const { best, stats } = search;
      if (!best) break;
      const score = this.chart.heaviest + grammar.shiftOver(words.length) - best.cost;
      return { spans: best.spans, score, stats };
    }
    return null;
  }

  private begin(words: readonly Word[], goal: number, check: Check = () => {}): SentenceState {
    const goals = rangeOf(this.rows.tops, this.grammar.offsets, goal);
    return { words, goals, check, stats: { pushed: 0, popped: 0 }, bytes: 0 };
  }

  private load(tier: Tier): LoadedTier {
    const { heap, model, rows, loaded } = this;
    if (!loaded.has(tier)) {
      const { expected } = model.grammars[0];
      const grammar = new BoundingGrammar(heap, this.kernels, this.grammar, rows, expected, tier);
      const program = storeProgram(heap, this.kernels, rows, grammar, tier);
      loaded.set(tier, { ...tier, program });
    }
    return loaded.get(tier)!;
  }

  private inside(search: SentenceState, bounds: LoadedTier): number {
    const { words, goals, check } = search;
    this.chart.begin(words.length, (bytes) => check(0, (search.bytes = bytes)));
    return this.chart.bound(bounds, words, goals, () => check(0, search.bytes));
  }

  /** Whether these bounds prove that `search.best` is the best. */
  private settle(search: SentenceState, bounds: LoadedTier): boolean {
    const { units } = bounds;
    const bound = this.inside(search, bounds);
    if (bound === NEVER) return false;
    const enough = (): number =>
      search.best ? Math.floor(search.best.cost * units + ROUNDING) + 1 : Infinity;
    for (let margin = 1 + firstMargin(search.words.length) * units; ; margin *= 2) {
      const allowance = Math.min(NEVER, bound + Math.floor(margin), enough());
      if (!this.heap.withScratch(() => this.rescore(search, bounds, allowance))) return false;
      if (enough() <= allowance || units === 0) return true;
      if (allowance === NEVER) return false;
    }
  }

  /** Improves `search.best` with the survivors of an allowance, unless they are too many. */
  private rescore(search: SentenceState, bounds: LoadedTier, allowance: number): boolean {
    const { words, goals, check, stats } = search;
    const most = mostSurvivors(bounds, words.length);
    let items = 0;
    const poll = (): void => check(items, search.bytes + items * SurvivorRecord.BYTES);
    const isComplete = this.chart.listSurvivors(goals, allowance, (added) => {
      items += added;
      stats.pushed += added;
      poll();
      return items <= most;
    });
    if (!isComplete) return false;
    // Until there is a tree, even a costly one helps: it tells how far the allowance must go.
    const ceiling = search.best ? 1 / bounds.units : Infinity;
    const found = this.rescoring.best(this.chart, ceiling, (kept) => {
      stats.popped += kept;
      poll();
    });
    if (found && !(search.best && search.best.cost <= found.cost)) search.best = found;
    return true;
  }
}
