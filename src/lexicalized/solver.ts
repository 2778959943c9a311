/** Solves a sentence's projections, and then searches. Klein and Manning 2003, figure 5. */
import { Agenda, type AgendaOptions } from '../search/agenda.js';
import type { Stop } from '../search/budget.js';
import { DependencyChart } from './dependency/chart.js';
import type { Heads } from './head-words.js';
import type { Heuristic, Projected } from './heuristics.js';
import { PcfgChart } from './pcfg/chart.js';
import type { Pcfg } from './pcfg/pcfg.js';
import { EdgeSearch, type Found, type SearchOptions } from './search/edge-search.js';
import { Estimate } from './search/estimate.js';
import { HierarchicalSearch, type PhraseWord } from './search/hierarchical-search.js';
import { RuleIndex } from './search/rule-index.js';
import { derivationCost } from './search/sentence-costs.js';

export const LEXICALIZED_SEARCHES = ['astar', 'ucs', 'hastar', 'agenda-ctf'] as const;
export type LexicalizedSearch = (typeof LEXICALIZED_SEARCHES)[number];

export interface Strategy {
  search: LexicalizedSearch;
  /** For `agenda-ctf`: how many nats worse than the best an item's best PCFG tree may be. */
  threshold: number;
  hooks: boolean;
}

export interface Solution {
  /** If the search was `stopped`, this is at most some tree. */
  found: Found | null;
  stopped: Stop | null;
  stats: { pushed: number; popped: number };
}

export class Solver {
  readonly rules: RuleIndex;
  readonly edges: EdgeSearch;
  readonly phrases: PcfgChart;
  private readonly agenda = new Agenda();
  private readonly dependencies = new DependencyChart();

  constructor(
    pcfg: Pick<Pcfg, 'backbone' | 'rightHeaded'>,
    private readonly heuristic: Heuristic,
    private readonly strategy: Strategy,
  ) {
    const Search = strategy.search === 'hastar' ? HierarchicalSearch : EdgeSearch;
    this.rules = new RuleIndex(pcfg);
    this.edges = new Search(this.agenda, this.rules, strategy.hooks);
    this.phrases = new PcfgChart({ ...pcfg, costs: heuristic.ruleCosts });
  }

  solve(heads: Heads, budget: AgendaOptions): Solution {
    const { agenda, edges } = this;
    const projected = this.heuristic.project(heads);
    const margin = this.strategy.search === 'agenda-ctf' ? 0 : this.heuristic.margin;
    const options = { ...budget, margin };
    let found: Found | null;
    if (this.strategy.search === 'ucs') {
      found = edges.search(projected.costs, new Estimate({}), budget);
    } else if (edges instanceof HierarchicalSearch) {
      const { floor, dependencies } = this.solveDependencies(projected);
      const level = { ruleCosts: this.heuristic.ruleCosts, words: phraseWords(projected), floor };
      const estimate = new Estimate({ dependencies, deferred: projected.deferred });
      found = edges.searchOver(level, projected.costs, estimate, options);
    } else {
      const best = this.phrases.inside(phraseWords(projected));
      if (best === Infinity) return { found: null, stopped: null, stats: { pushed: 0, popped: 0 } };
      found = this.searchWithPhrases(projected, best, options);
    }
    return { found, stopped: agenda.stopped, stats: agenda.stats };
  }

  /**
   * The PCFG's own best tree bounds the cost of the answer. So A* needs outside costs only for the
   * items that could beat it, and never queues one that cannot.
   */
  private searchWithPhrases(projected: Projected, best: number, options: SearchOptions): Found {
    const { phrases, strategy } = this;
    const { costs, deferred } = projected;
    const derivation = phrases.best();
    const known = { derivation, cost: derivationCost(derivation, this.rules, costs) };
    const bound = known.cost + (options.margin ?? 0);
    let estimate: Estimate;
    if (strategy.search === 'agenda-ctf') {
      phrases.outside(strategy.threshold);
      estimate = new Estimate({ phrases, onlyPrunes: true });
    } else {
      const { floor, dependencies } = this.solveDependencies(projected);
      phrases.outside(Math.max(0, bound - best - floor));
      estimate = new Estimate({ phrases, dependencies, deferred });
    }
    return this.edges.search(costs, estimate, { ...options, bound }) ?? known;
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

/** The words as the PCFG projection charges for them. */
function phraseWords({ costs, deferred }: Projected): PhraseWord[] {
  const words = costs.heads.firsts.slice(1).map((): PhraseWord => ({ states: [], costs: [] }));
  costs.heads.all.forEach(({ position, states }, head) => {
    states.forEach((state, index) => {
      words[position].states.push(state);
      words[position].costs.push(costs.word(head, index) + (deferred?.(state, head) ?? 0));
    });
  });
  return words;
}
