/** Solves a sentence's projections, and then searches. Klein and Manning 2003, figure 5. */
import { Agenda, type AgendaOptions } from '../search/agenda.js';
import type { Stop } from '../search/budget.js';
import { DependencyChart } from './dependency/chart.js';
import type { Heads } from './head-words.js';
import type { ChartResult, JointChart } from './joint/chart.js';
import { PcfgChart } from './pcfg/chart.js';
import type { Pcfg, PcfgDerivation } from './pcfg/pcfg.js';
import { EdgeSearch, type EdgeSearchOptions, type ScoredDerivation } from './search/edge-search.js';
import { Estimate } from './search/estimate.js';
import { HierarchicalSearch, type PhraseWord } from './search/hierarchical-search.js';
import type { LexicalizedHeuristic, Projected } from './search/projected.js';
import { RuleIndex } from './search/rule-index.js';
import { derivationCost, type SentenceCosts } from './search/sentence-costs.js';

export type LexicalizedSearch = 'astar' | 'ucs' | 'hastar' | 'agenda-ctf' | 'exhaustive';

/** Those of Klein and Manning 2003, figure 6b. */
export type Phase = 'pcfg' | 'dependencies' | 'search';

export interface Strategy {
  /** Which to run. */
  search: LexicalizedSearch;
  /** In nats: the beam of `agenda-ctf`, or the most slack that `astar` explores. May be infinite. */
  threshold: number;
  /** The share of that slack that `astar` explores in the PCFG projection alone. Default: 1. */
  pcfgShare?: number;
  /** In nats, for a learned heuristic. See `EdgeSearchOptions`. Default: 0. */
  margin?: number;
  /** Whether it drops the items that cannot beat the PCFG's best tree. The papers' searches do not. */
  bounded?: boolean;
  /** Whether the agenda has Eisner and Satta's items. */
  hooks?: boolean;
  /** If given, `astar` builds its edges there, and not on the agenda. `exhaustive` needs one. */
  chart?: JointChart;
  /** Is told whenever `astar` turns to another phase. */
  onPhase?: (phase: Phase) => void;
}

export interface LexicalizedSolution {
  /** Null if there is no tree. If the search was `stopped`, it may not be the best. */
  found: ScoredDerivation | null;
  /** Why the search ended early, if it did. */
  stopped: Stop | null;
  /** Over all the passes on this sentence. */
  stats: { pushed: number; popped: number };
}

/** Both projections of a sentence, after their inside passes. */
interface Solved {
  /** The PCFG projection's chart. */
  phrases: PcfgChart;
  /** The other one's, with its outside costs; or none if the heuristic has no such projection. */
  dependencies?: DependencyChart;
  /** The PCFG projection's best tree, at its true cost. */
  known: ScoredDerivation;
  /** The heuristic's estimate of the whole sentence: the sum of the two best trees' costs. */
  least: number;
}

export class LexicalizedSolver {
  private readonly rules: RuleIndex;
  private readonly edges: EdgeSearch;
  private readonly agenda = new Agenda();
  private readonly dependencies = new DependencyChart();
  private phrases?: PcfgChart;
  private stats = { pushed: 0, popped: 0 };
  private stopped: Stop | null = null;

  constructor(
    private readonly pcfg: Pcfg,
    private readonly heuristic: LexicalizedHeuristic,
    private readonly strategy: Strategy,
  ) {
    const Search = strategy.search === 'hastar' ? HierarchicalSearch : EdgeSearch;
    this.rules = new RuleIndex(pcfg);
    this.edges = new Search(this.agenda, this.rules, strategy.hooks ?? false);
  }

  solve(heads: Heads, budget: AgendaOptions): LexicalizedSolution {
    const { edges, strategy } = this;
    strategy.onPhase?.('dependencies');
    const projected = this.heuristic.project(heads);
    const options = { ...budget, margin: strategy.margin, reopen: !this.heuristic.isAdmissible };
    this.stats = { pushed: 0, popped: 0 };
    this.stopped = null;
    let found: ScoredDerivation | null;
    if (strategy.search === 'ucs') {
      found = this.counted(edges.search(projected.costs, new Estimate({}), budget));
    } else if (edges instanceof HierarchicalSearch) {
      const { costs, ruleCosts, deferred } = projected;
      const { floor, dependencies } = this.solveDependencies(projected);
      const level = { ruleCosts, words: phraseWords(projected), floor };
      const estimate = new Estimate({ dependencies, deferred });
      found = this.counted(edges.searchOver(level, costs, estimate, options));
    } else if (strategy.search === 'astar') found = this.searchEstimated(projected, options);
    else found = this.searchPruned(projected.costs, budget);
    return { found, stopped: this.stopped, stats: this.stats };
  }

  /** The heuristic's estimate of a whole sentence's cost, or Infinity if it has no tree. */
  estimate(heads: Heads): number {
    return this.solveProjections(this.heuristic.project(heads))?.least ?? Infinity;
  }

  /** With no heuristic, over the items whose best PCFG tree is within the threshold of the best. */
  private searchPruned(costs: SentenceCosts, budget: AgendaOptions): ScoredDerivation | null {
    const { threshold, bounded, chart } = this.strategy;
    const phrases = this.phrasesWith(this.pcfg.costs);
    const words = wordsOf(costs.heads, (head, index) => costs.heads.all[head].costs[index]);
    if (phrases.inside(words) === Infinity) return null;
    const known = this.bestOf(phrases, costs);
    phrases.outside(threshold);
    if (chart) return this.built(chart.solve(costs, phrases, budget)) ?? known;
    const estimate = new Estimate({ phrases, onlyPrunes: true });
    const bound = bounded ? known.cost : Infinity;
    return this.counted(this.edges.search(costs, estimate, { ...budget, bound })) ?? known;
  }

  /**
   * The PCFG's own best tree bounds the cost of the answer. So A* needs outside costs only for the
   * items that could beat it, and never queues one that cannot.
   *
   * The *slack* is how far that bound lies above the estimate of the whole sentence. With a learned
   * heuristic it grows with every word, and the work grows exponentially with it. Slack beyond the
   * threshold is therefore taken to be spread evenly over the words, and an item must be able to
   * pay for the words outside it. On the agenda a narrow pass comes first, to find a tighter bound;
   * in a chart that pass costs more than it saves.
   */
  private searchEstimated(
    projected: Projected,
    options: EdgeSearchOptions,
  ): ScoredDerivation | null {
    const { costs, deferred } = projected;
    const { threshold, pcfgShare = 1, margin = 0, bounded, chart, onPhase } = this.strategy;
    const solved = this.solveProjections(projected);
    if (!solved) return null;
    const { phrases, dependencies, least } = solved;
    const estimate = new Estimate({ phrases, dependencies, deferred });
    let { known } = solved;
    for (const most of chart ? [threshold] : [threshold / 2, threshold]) {
      const bound = bounded ? known.cost + margin : Infinity;
      const slack = Math.max(0, bound - least);
      const perWord = slack > most ? (slack - most) / (costs.heads.firsts.length - 1) : 0;
      onPhase?.('pcfg');
      phrases.outside(Math.min(slack, pcfgShare * most));
      onPhase?.('search');
      const limits = { dependencies, deferred, bound, perWord };
      const found = chart
        ? this.built(chart.solve(costs, phrases, { ...options, limits }))
        : this.counted(this.edges.search(costs, estimate, { ...options, bound, perWord }));
      if (found && (found.cost <= known.cost || !bounded)) known = found;
      if (perWord === 0 || this.stopped) break;
    }
    return known;
  }

  /** Null if the sentence has no tree. */
  private solveProjections(projected: Projected): Solved | null {
    const { onPhase } = this.strategy;
    onPhase?.('pcfg');
    const phrases = this.phrasesWith(projected.ruleCosts);
    const best = phrases.inside(phraseWords(projected));
    if (best === Infinity) return null;
    const known = this.bestOf(phrases, projected.costs);
    onPhase?.('dependencies');
    const { floor, dependencies } = this.solveDependencies(projected, known.derivation);
    return { phrases, dependencies, known, least: best + floor };
  }

  private phrasesWith(costs: Float32Array): PcfgChart {
    this.phrases ??= new PcfgChart({ ...this.pcfg, costs });
    this.phrases.setCosts(costs);
    return this.phrases;
  }

  /** A PCFG's best tree, at its true cost. */
  private bestOf(chart: PcfgChart, costs: SentenceCosts): ScoredDerivation {
    const derivation = chart.best();
    return { derivation, cost: derivationCost(derivation, this.rules, costs) };
  }

  /** Takes the sentence's counts from a chart, where each edge is pushed and popped at once. */
  private built({ found, stopped, edges }: ChartResult): ScoredDerivation | null {
    this.stats = { pushed: edges, popped: edges };
    this.stopped = stopped;
    return found;
  }

  /** Adds the search that has just ended to the sentence's counts. */
  private counted(found: ScoredDerivation | null): ScoredDerivation | null {
    const { pushed, popped } = this.agenda.stats;
    this.stats.pushed += pushed;
    this.stats.popped += popped;
    this.stopped = this.agenda.stopped;
    return found;
  }

  private solveDependencies(
    projected: Projected,
    best?: PcfgDerivation,
  ): { floor: number; dependencies?: DependencyChart } {
    const { dependencies } = this;
    const costs = projected.dependencies(best);
    if (!costs) return { floor: 0 };
    const floor = dependencies.inside(costs);
    dependencies.outside();
    return { floor, dependencies };
  }
}

function wordsOf(
  { all, firsts }: Heads,
  costOf: (head: number, index: number) => number,
): PhraseWord[] {
  const words = firsts.slice(1).map((): PhraseWord => ({ states: [], costs: [] }));
  all.forEach(({ position, states }, head) => {
    states.forEach((state, index) => {
      words[position].states.push(state);
      words[position].costs.push(costOf(head, index));
    });
  });
  return words;
}

/** The words as the PCFG projection charges for them. */
function phraseWords({ costs, deferred }: Projected): PhraseWord[] {
  const { all } = costs.heads;
  return wordsOf(
    costs.heads,
    (head, index) => costs.word(head, index) + (deferred?.(all[head].states[index], head) ?? 0),
  );
}
