/** The joint model's heuristics. */
import { tabulate, type DependencyCosts } from '../dependency/costs.js';
import type { Side } from '../dependency/distance.js';
import { headNumber, type Head, type Heads, type TaggedWord } from '../head-words.js';
import { learnedCost, lexiconCost, rounded } from '../learned/heuristic.js';
import type { NonFactoredModel } from '../model.js';
import { toTree, type PcfgDerivation } from '../pcfg/pcfg.js';
import type { Deferred } from '../search/estimate.js';
import type { LexicalizedHeuristic, Projected } from '../search/projected.js';
import { cheapestDependencies, cheapestRules, dependentStates } from './bounds.js';
import { JointScorer } from './model.js';
import { JointProjections } from './projections.js';

/**
 * Left alone, the dependency projection gives each word the head and the tag that discount it most,
 * however absurd. These keep it near the trees that the PCFG allows. Tuned on masc/dev.
 */
const COUPLING = {
  /** The share of each word's `taggingCost` that is moved to it from the PCFG projection. */
  tagging: 0.3,
  /** What it pays, in nats, for a dependency that the PCFG projection's best tree lacks. */
  dissent: 0.75,
  /** Such a dependency also pays this share of its `rarity`. */
  rarity: 0.7,
  /** The most that it pays for both. */
  most: 4,
};

const UNCOUPLED: typeof COUPLING = { tagging: 0, dissent: 0, rarity: 0, most: 0 };

/** The admissible heuristic, or with `rulesOnly` its PCFG projection alone. */
export function boundingHeuristic(
  model: NonFactoredModel,
  rulesOnly: boolean,
): LexicalizedHeuristic {
  const scorer = new JointScorer(model.joint, model.pcfg);
  const [ruleCosts, states] = [cheapestRules(scorer), dependentStates(scorer)];
  return {
    isAdmissible: true,
    project: (heads) => ({
      costs: scorer.costsOf(heads),
      ruleCosts,
      dependencies: () => (rulesOnly ? undefined : cheapestDependencies(scorer, states, heads)),
    }),
  };
}

/** The model's own. Only projections that are made for each sentence can be `coupled`. */
export function learnedHeuristic(model: NonFactoredModel, coupled = true): LexicalizedHeuristic {
  const { heuristic, pcfg } = model;
  const scorer = new JointScorer(model.joint, pcfg);
  const coupling = coupled ? COUPLING : UNCOUPLED;
  const projections = new JointProjections(scorer);
  const deferring =
    ({ all }: Heads, words: number[]): Deferred =>
    (state, head) =>
      words[head] + scorer.headTagCost(state, all[head].tag);

  const projectFixed = (heads: Heads): Projected => ({
    costs: scorer.costsOf(heads),
    ruleCosts: heuristic.ruleCosts,
    dependencies: () =>
      tabulate(heads, pcfg.tagLabels.length, (head, side, dependent) =>
        learnedCost(heuristic, head, side, dependent),
      ),
    deferred:
      heuristic.given === 'nothing'
        ? undefined
        : deferring(
            heads,
            heads.all.map((word) => lexiconCost(word, 1)),
          ),
  });

  const projectSentence = (heads: Heads): Projected => {
    const words = heads.all.map(
      (word) => lexiconCost(word, 1) - rounded(coupling.tagging * projections.taggingCost(word)),
    );
    const dependencies = (best?: PcfgDerivation): DependencyCosts => {
      const governors = best ? governorsIn(best, model, heads) : [];
      const costOf = (head: TaggedWord, side: Side, dependent: Head, d: number): number => {
        const cost =
          projections.dependencyCost(head, side, dependent) +
          learnedCost(heuristic, head, side, dependent) -
          words[d];
        if (governors[d] === ('position' in head ? head : null)) return cost;
        const rarity = coupling.rarity * projections.rarity(head, side, dependent);
        return cost + rounded(Math.min(coupling.most, rarity + (best ? coupling.dissent : 0)));
      };
      return tabulate(heads, pcfg.tagLabels.length, costOf);
    };
    return {
      costs: scorer.costsOf(heads),
      ruleCosts: projections.ruleCostsFor(heads, heuristic.ruleCosts),
      dependencies,
      deferred: deferring(heads, words),
    };
  };
  return {
    isAdmissible: false,
    project: heuristic.given === 'model' ? projectSentence : projectFixed,
  };
}

/** By the number of each head that the tree uses: the head that it depends on, or null for the root. */
function governorsIn(
  derivation: PcfgDerivation,
  { pcfg }: NonFactoredModel,
  heads: Heads,
): (Head | null)[] {
  const chosen = derivation
    .filter((step) => step < 0)
    .map((step, i) => headNumber(heads, i, ~step));
  const governors: (Head | null)[] = [];
  toTree(pcfg, chosen.map(String), derivation).heads.forEach((governor, word) => {
    governors[chosen[word]] = governor > 0 ? heads.all[chosen[governor - 1]] : null;
  });
  return governors;
}
