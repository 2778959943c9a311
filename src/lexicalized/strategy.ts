/** Turns a user's options into the heuristic, the strategy and the budget of a search. */
import { EspalierError } from '../base/errors.js';
import { heuristicOf, type HeuristicName } from './heuristics.js';
import { JointChart } from './joint/chart.js';
import { JointScorer } from './joint/model.js';
import type { LexicalizedModel } from './model.js';
import type { LexicalizedHeuristic } from './search/projected.js';
import type { LexicalizedSearch, Strategy } from './solver.js';

/** `bounded` is true by default. */
export interface SearchOptions extends Pick<Strategy, 'hooks' | 'bounded' | 'onPhase'> {
  /** Default: `astar`. For a factored model, `exhaustive` is that with the admissible heuristic. */
  search?: LexicalizedSearch;
  /** Default: `admissible` for a factored model, and `learned` for a joint one. */
  heuristic?: HeuristicName;
  /** For `agenda-ctf`, or for `astar` with a learned heuristic, in nats. */
  threshold?: number;
  /** Whether a joint model's learned projections are coupled. Default: unless the threshold is infinite. */
  coupled?: boolean;
}

export interface SearchPlan {
  /** Gives the model's costs too. */
  heuristic: LexicalizedHeuristic;
  /** What the solver is to do. */
  strategy: Strategy;
  /** The default. A chart has none, since its edges take two bytes each. */
  maxItems?: number;
}

/** In nats. These and `PCFG_SHARE` were tuned on masc/dev. */
const THRESHOLDS = { beam: 8, slack: 20 };
const LEARNED_MARGIN = 3;

/** For rule costs that were made for the sentence, which leave less slack in the PCFG projection. */
const PCFG_SHARE = 0.7;

/** A narrowed A* needs fewer items, since its first pass leaves it a good parse. */
const MAX_ITEMS = { narrowed: 250_000, other: 2_000_000 };

export function planSearch(model: LexicalizedModel, options: SearchOptions): SearchPlan {
  const { hooks, bounded = true, coupled = options.threshold !== Infinity, onPhase } = options;
  const isExhaustive = options.search === 'exhaustive';
  const search = isExhaustive && model.type === 'factored' ? 'astar' : (options.search ?? 'astar');
  const heuristic = heuristicOf(model, isExhaustive ? 'admissible' : options.heuristic, coupled);
  const isLearned = search === 'astar' && !heuristic.isAdmissible;
  const threshold = thresholdOf(search, isLearned, options.threshold);
  const margin = heuristic.isAdmissible ? 0 : LEARNED_MARGIN;
  const strategy: Strategy = { search, threshold, margin, bounded, hooks, onPhase };
  if (isLearned && threshold === Infinity) {
    // The search of Haghighi et al. 2007: nothing is dropped, and the first tree to pop is taken.
    const whole = { ...strategy, margin: 0, bounded: false };
    return { heuristic, strategy: whole, maxItems: MAX_ITEMS.other };
  }
  if (model.type === 'joint' && (isLearned || isExhaustive)) {
    const chart = new JointChart(new JointScorer(model.joint, model.pcfg));
    const pcfgShare = model.heuristic.given === 'model' ? PCFG_SHARE : 1;
    return { heuristic, strategy: { ...strategy, chart, pcfgShare } };
  }
  return { heuristic, strategy, maxItems: isLearned ? MAX_ITEMS.narrowed : MAX_ITEMS.other };
}

function thresholdOf(search: LexicalizedSearch, isLearned: boolean, given?: number): number {
  if (search === 'agenda-ctf') return given ?? THRESHOLDS.beam;
  if (isLearned) return given ?? THRESHOLDS.slack;
  if (given === undefined) return Infinity;
  const reason = 'the option "threshold" needs agenda-ctf, or astar with a learned heuristic';
  throw new EspalierError('bad-option', reason);
}
