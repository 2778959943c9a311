/** For each model and heuristic, a sentence's true costs and the costs of its two projections. */
import { EspalierError } from '../base/errors.js';
import type { DependencyCosts } from './dependency/costs.js';
import { FactoredScorer } from './factored-scorer.js';
import type { Heads, ScoredWord } from './head-words.js';
import { cheapestDependencies, cheapestRules, dependentStates } from './joint/bounds.js';
import { JointScorer } from './joint/model.js';
import { learnedDependencies, lexiconCost } from './learned/heuristic.js';
import type { FactoredModel, LexicalizedModel, NonFactoredModel } from './model.js';
import type { Deferred } from './search/estimate.js';
import type { SentenceCosts } from './search/sentence-costs.js';

/** `cfg` is admissible too, but bounds only the PCFG projection. */
export const HEURISTICS = ['admissible', 'learned', 'cfg'] as const;
export type HeuristicName = (typeof HEURISTICS)[number];

export interface Projected {
  /** The model's true costs. */
  costs: SentenceCosts;
  /** Made on demand, since not every search has a use for it. */
  dependencies(): DependencyCosts | undefined;
  /** At a word, the PCFG projection adds it to the model's cost. */
  deferred?: Deferred;
}

export interface LexicalizedHeuristic {
  /** 0 if it is admissible. See `EdgeSearchOptions`. */
  margin: number;
  /** Of the PCFG projection. */
  ruleCosts: Float32Array;
  project(heads: Heads): Projected;
}

/** In nats. Tuned on masc/dev. */
const LEARNED_MARGIN = 3;

export function heuristicOf(model: LexicalizedModel, name?: HeuristicName): LexicalizedHeuristic {
  return model.type === 'factored'
    ? factoredHeuristic(model, name ?? 'admissible')
    : jointHeuristic(model, name ?? 'learned');
}

function factoredHeuristic(model: FactoredModel, name: HeuristicName): LexicalizedHeuristic {
  const { pcfg, heuristic } = model;
  const scorer = new FactoredScorer(model.dependencies, pcfg.costs);
  if (name === 'learned' && !heuristic) {
    const reason = 'this model has no learned heuristic; train it with one, or choose another';
    throw new EspalierError('bad-option', reason);
  }
  const learned = name === 'learned' ? heuristic : null;
  const wordCost = (word: ScoredWord): number => lexiconCost(word, scorer.wordWeight);
  return {
    margin: learned ? LEARNED_MARGIN : 0,
    ruleCosts: (learned ?? { ruleCosts: pcfg.costs }).ruleCosts,
    project(heads) {
      const costs = scorer.costsOf(heads);
      const dependencies = (): DependencyCosts | undefined => {
        if (learned) return learnedDependencies(learned, heads, pcfg.tagLabels.length, wordCost);
        return name === 'cfg' ? undefined : costs.dependencies;
      };
      return { costs, dependencies };
    },
  };
}

function jointHeuristic(model: NonFactoredModel, name: HeuristicName): LexicalizedHeuristic {
  const { pcfg, heuristic } = model;
  const scorer = new JointScorer(model.joint, pcfg);
  if (name !== 'learned') {
    const states = dependentStates(scorer);
    return {
      margin: 0,
      ruleCosts: cheapestRules(scorer),
      project: (heads) => ({
        costs: scorer.costsOf(heads),
        dependencies: () =>
          name === 'cfg' ? undefined : cheapestDependencies(scorer, states, heads),
      }),
    };
  }
  const deferredOf = ({ all }: Heads): Deferred => {
    const words = all.map((word) => lexiconCost(word, 1));
    return (state, head) => words[head] + scorer.headTagCost(state, all[head].tag);
  };
  return {
    margin: LEARNED_MARGIN,
    ruleCosts: heuristic.ruleCosts,
    project: (heads) => ({
      costs: scorer.costsOf(heads),
      dependencies: () => learnedDependencies(heuristic, heads, pcfg.tagLabels.length, () => 0),
      deferred: deferredOf(heads),
    }),
  };
}
