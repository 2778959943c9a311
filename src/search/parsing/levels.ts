/** A model's first grammar at chosen levels, with the costs of words in each. */
import type { Word } from '../../chart/words.js';
import { offsetsOf } from '../../grammar/backbone.js';
import { identityMap } from '../../grammar/blocks.js';
import { decodeRules } from '../../grammar/codes.js';
import { levelRules, type LatentModel } from '../../grammar/model.js';
import { mapBetween, type Refinement } from '../../grammar/projection.js';
import { relaxLevels } from '../../grammar/relaxation.js';
import { SubstateScores } from '../../grammar/substate-scores.js';
import { LayeredGrammar } from './layered-grammar.js';
import { mergePhrases, type StateGrammar } from './state-grammar.js';

export interface GrammarLevel<Grammar = StateGrammar> {
  /** Its rules. */
  grammar: Grammar;
  /** The negative log of the word's score in each state of a tag. */
  wordCosts(word: Word): Float64Array;
}

/** The auxiliary levels from coarse to fine, and then the target. */
export type Hierarchy = [...GrammarLevel[], GrammarLevel<LayeredGrammar>];

/** P(word | tag, substate) / P(word | tag), by substate. */
type Ratios = (chain: readonly number[], tag: number) => Float64Array;

function levelOf(grammar: LayeredGrammar, ratiosOf: Ratios): GrammarLevel<LayeredGrammar> {
  const { bottoms, tagStates, backbone } = grammar;
  return {
    grammar,
    wordCosts({ form, tag: given }) {
      const costs = new Float64Array(tagStates).fill(Infinity);
      for (let tag = 0; tag < backbone.tags; tag++) {
        if (form.likelihoods[tag] === 0 || (given >= 0 && tag !== given)) continue;
        const ratios = ratiosOf(form.chain, tag);
        for (let state = bottoms[tag]; state < bottoms[tag + 1]; state++) {
          costs[state] = -Math.log(form.likelihoods[tag] * ratios[state - bottoms[tag]]);
        }
      }
      return costs;
    },
  };
}

/** The same refinements of the phrases, with the tags split as in the target at every level. */
function keepTags({ backbone: { tags }, hierarchy, grammars }: LatentModel): Refinement[] {
  const target = grammars[0].rules.substates;
  const tagMap = identityMap(target.subarray(0, tags));
  return hierarchy.map(({ coarseSubstates, map }, level) => {
    const fine = hierarchy[level + 1]?.coarseSubstates ?? target;
    return {
      coarseSubstates: coarseSubstates.map((count, s) => (s < tags ? target[s] : count)),
      map: Uint8Array.from([...tagMap, ...map.subarray(offsetsOf(fine)[tags])]),
    };
  });
}

/**
 * Lower bounds, for the optimal searches. `levels` ascend, and -1 is level 0 with its phrases
 * merged. A tag has items over single words only, so leaving it split costs few of them and removes
 * much slack; `projectTags` projects tags as well, as the papers do.
 */
export function relaxedLevels(
  model: LatentModel,
  levels: readonly number[],
  projectTags: boolean,
): Hierarchy {
  const { backbone, lexicon, grammars } = model;
  const hierarchy = projectTags ? model.hierarchy : keepTags(model);
  const target = decodeRules(backbone, grammars[0].rules);
  const scores = new SubstateScores(lexicon, grammars[0]);
  const identity = identityMap(target.substates);
  const needed = [...levels.map((level) => Math.max(0, level)), hierarchy.length];
  const relaxed = new Map<number, GrammarLevel<LayeredGrammar>>();
  for (const relaxation of relaxLevels(backbone, target, hierarchy, needed)) {
    const grammar = new LayeredGrammar(
      backbone,
      relaxation.rules,
      relaxation.map,
      target.substates,
    );
    const ratios: Ratios = (chain, tag) => relaxation.word(tag, scores.score(chain, tag, identity));
    relaxed.set(relaxation.level, levelOf(grammar, ratios));
  }
  const merged = (level: GrammarLevel): GrammarLevel => ({
    ...level,
    grammar: mergePhrases(level.grammar),
  });
  const auxiliary = levels.map((level) => relaxed.get(level) ?? merged(relaxed.get(0)!));
  return [...auxiliary, relaxed.get(hierarchy.length)!];
}

/** The projections of least KL divergence, for pruning. `levels` ascend from 0 or more. */
export function averagedLevels(model: LatentModel, levels: readonly number[]): Hierarchy {
  const { backbone, lexicon, grammars, hierarchy } = model;
  const { substates } = grammars[0].rules;
  const scores = new SubstateScores(lexicon, grammars[0]);
  const averaged = (level: number): GrammarLevel<LayeredGrammar> => {
    const map = mapBetween(hierarchy, substates, hierarchy.length, level);
    const rules = decodeRules(backbone, levelRules(model, level));
    const grammar = new LayeredGrammar(backbone, rules, map, substates);
    return levelOf(grammar, (chain, tag) => scores.score(chain, tag, map));
  };
  return [...levels.map(averaged), averaged(hierarchy.length)];
}
