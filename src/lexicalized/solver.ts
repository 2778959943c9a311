/** Solves a sentence's projections, and then searches. Klein and Manning 2003, figure 5. */
import { Agenda, type AgendaOptions } from '../search/agenda.js';
import type { Stop } from '../search/budget.js';
import { DependencyChart } from './dependency/chart.js';
import type { Heads } from './head-words.js';
import type { LexicalizedHeuristic, Projected } from './heuristics.js';
import { PcfgChart } from './pcfg/chart.js';
import type { Pcfg } from './pcfg/pcfg.js';
import { EdgeSearch, type ScoredDerivation, type EdgeSearchOptions } from './search/edge-search.js';
import { Estimate } from './search/estimate.js';
import { HierarchicalSearch, type PhraseWord } from './search/hierarchical-search.js';
import { RuleIndex } from './search/rule-index.js';
import { derivationCost, type SentenceCosts } from './search/sentence-costs.js';

export type LexicalizedSearch = 'astar' | 'ucs' | 'hastar' | 'agenda-ctf';

export interface Strategy {
  /** Which to run. */
  search: LexicalizedSearch;
  /** In nats: the beam of `agenda-ctf`, or the most slack that `astar` explores. May be infinite. */
  threshold: number;
  /** Whether it has Eisner and Satta's items. */
  hooks: boolean;
}

export interface LexicalizedSolution {
  /** Null if there is no tree. If the search was `stopped`, it may not be the best. */
  found: ScoredDerivation | null;
  /** Why the search ended early, if it did. */
  stopped: Stop | null;
  /** Over all the passes on this sentence. */
  stats: { pushed: number; popped: number };
}

export class LexicalizedSolver {
  private readonly rules: RuleIndex;
  private readonly edges: EdgeSearch;
  private readonly agenda = new Agenda();
  private readonly dependencies = new DependencyChart();
  private phrases?: PcfgChart;
  private stats = { pushed: 0, popped: 0 };

  constructor(
    private readonly pcfg: Pcfg,
    private readonly heuristic: LexicalizedHeuristic,
    private readonly strategy: Strategy,
  ) {
    const Search = strategy.search === 'hastar' ? HierarchicalSearch : EdgeSearch;
    this.rules = new RuleIndex(pcfg);
    this.edges = new Search(this.agenda, this.rules, strategy.hooks);
  }

  solve(heads: Heads, budget: AgendaOptions): LexicalizedSolution {
    const { agenda, edges } = this;
    const projected = this.heuristic.project(heads);
    const options = { ...budget, margin: this.heuristic.margin };
    this.stats = { pushed: 0, popped: 0 };
    agenda.stopped = null;
    let found: ScoredDerivation | null;
    if (this.strategy.search === 'ucs') {
      found = this.counted(edges.search(projected.costs, new Estimate({}), budget));
    } else if (edges instanceof HierarchicalSearch) {
      const { floor, dependencies } = this.solveDependencies(projected);
      const level = { ruleCosts: this.heuristic.ruleCosts, words: phraseWords(projected), floor };
      const estimate = new Estimate({ dependencies, deferred: projected.deferred });
      found = this.counted(edges.searchOver(level, projected.costs, estimate, options));
    } else if (this.strategy.search === 'astar') found = this.searchBounded(projected, options);
    else found = this.searchPruned(projected.costs, budget);
    return { found, stopped: agenda.stopped, stats: this.stats };
  }

  /** Uniform-cost search over the items whose best PCFG tree is within the threshold of the best. */
  private searchPruned(costs: SentenceCosts, budget: AgendaOptions): ScoredDerivation | null {
    const phrases = (this.phrases ??= new PcfgChart(this.pcfg));
    const words = wordsOf(costs.heads, (head, index) => costs.heads.all[head].costs[index]);
    if (phrases.inside(words) === Infinity) return null;
    const known = this.bestOf(phrases, costs);
    phrases.outside(this.strategy.threshold);
    const estimate = new Estimate({ phrases, onlyPrunes: true });
    return (
      this.counted(this.edges.search(costs, estimate, { ...budget, bound: known.cost })) ?? known
    );
  }

  /**
   * The PCFG's own best tree bounds the cost of the answer. So A* needs outside costs only for the
   * items that could beat it, and never queues one that cannot.
   *
   * The *slack* is how far that bound lies above the estimate of the whole sentence. With a learned
   * heuristic it grows with every word, and the work grows exponentially with it. Slack beyond the
   * threshold is therefore taken to be spread evenly over the words, and an item must be able to
   * pay for the words outside it. A narrow pass comes first, to find a tighter bound.
   */
  private searchBounded(projected: Projected, options: EdgeSearchOptions): ScoredDerivation | null {
    const { costs, deferred } = projected;
    const { ruleCosts, margin } = this.heuristic;
    const { threshold } = this.strategy;
    const phrases = (this.phrases ??= new PcfgChart({ ...this.pcfg, costs: ruleCosts }));
    const words = phraseWords(projected);
    const best = phrases.inside(words);
    if (best === Infinity) return null;
    const { floor, dependencies } = this.solveDependencies(projected);
    const estimate = new Estimate({ phrases, dependencies, deferred });
    let known = this.bestOf(phrases, costs);
    for (const most of [threshold / 2, threshold]) {
      const bound = known.cost + margin;
      const slack = Math.max(0, bound - best - floor);
      const perWord = Math.max(0, slack - most) / words.length;
      phrases.outside(Math.min(slack, most));
      const found = this.counted(
        this.edges.search(costs, estimate, { ...options, bound, perWord }),
      );
      if (found && found.cost <= known.cost) known = found;
      if (perWord === 0 || this.agenda.stopped) break;
    }
    return known;
  }

  /** A PCFG's best tree, at its true cost. */
  private bestOf(chart: PcfgChart, costs: SentenceCosts): ScoredDerivation {
    const derivation = chart.best();
    return { derivation, cost: derivationCost(derivation, this.rules, costs) };
  }

  /** Adds the search that has just ended to the sentence's counts. */
  private counted(found: ScoredDerivation | null): ScoredDerivation | null {
    const { pushed, popped } = this.agenda.stats;
    this.stats.pushed += pushed;
    this.stats.popped += popped;
    return found;
  }

  private solveDependencies(projected: Projected): {
    floor: number;
    dependencies?: DependencyChart;
  } {
    const { dependencies } = this;
    const costs = projected.dependencies();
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
