/** For each model and heuristic, a sentence's true costs and the costs of its two projections. */
import { EspalierError } from '../base/errors.js';
import { tabulate, type DependencyCosts } from './dependency/costs.js';
import { FactoredScorer } from './factored-scorer.js';
import type { Heads } from './head-words.js';
import { boundingHeuristic, learnedHeuristic } from './joint/heuristics.js';
import { learnedCost, lexiconCost, type LearnedHeuristic } from './learned/heuristic.js';
import type { FactoredModel, LexicalizedModel } from './model.js';
import type { LexicalizedHeuristic } from './search/projected.js';

/** `cfg` is admissible too, but bounds only the PCFG projection. */
export const HEURISTICS = ['admissible', 'learned', 'cfg'] as const;
export type HeuristicName = (typeof HEURISTICS)[number];

/** `coupled` is for a joint model's learned heuristic, and true by default. */
export function heuristicOf(
  model: LexicalizedModel,
  name?: HeuristicName,
  coupled?: boolean,
): LexicalizedHeuristic {
  if (model.type === 'factored') return factoredHeuristic(model, name ?? 'admissible');
  if (name === 'admissible' || name === 'cfg') return boundingHeuristic(model, name === 'cfg');
  return learnedHeuristic(model, coupled);
}

function factoredHeuristic(model: FactoredModel, name: HeuristicName): LexicalizedHeuristic {
  const { pcfg, heuristic } = model;
  const scorer = new FactoredScorer(model.dependencies, pcfg.costs);
  if (name === 'learned' && !heuristic) {
    const reason = 'this model has no learned heuristic; train it with one, or choose another';
    throw new EspalierError('bad-option', reason);
  }
  const learned = name === 'learned' ? heuristic : null;
  return {
    isAdmissible: !learned,
    project(heads) {
      const costs = scorer.costsOf(heads);
      const dependencies = (): DependencyCosts | undefined => {
        if (learned) return learnedDependencies(model, learned, heads);
        return name === 'cfg' ? undefined : costs.dependencies;
      };
      return { costs, ruleCosts: learned?.ruleCosts ?? pcfg.costs, dependencies };
    },
  };
}

function learnedDependencies(
  { dependencies: { weight, tagCount } }: FactoredModel,
  learned: LearnedHeuristic,
  heads: Heads,
): DependencyCosts {
  const words = heads.all.map((word) =>
    learned.given === 'nothing' ? 0 : lexiconCost(word, weight),
  );
  return tabulate(
    heads,
    tagCount,
    (head, side, dependent, d) => learnedCost(learned, head, side, dependent) + words[d],
  );
}
