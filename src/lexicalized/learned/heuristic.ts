/**
 * A learned heuristic: a cost for each rule, and weights of features of a dependency. Their sum
 * estimates a configuration's cost less that of the dependent's word in the lexicon, which is known
 * for every word and so is added as it is.
 */
import { findKey } from '../../grammar/word-forms.js';
import { mix } from '../../base/random.js';
import { tabulate, type DependencyCosts } from '../dependency/costs.js';
import type { Side } from '../dependency/distance.js';
import type { Heads, TaggedWord, ScoredWord } from '../head-words.js';
import { toCost, UNITS } from '../pcfg/pcfg.js';

export interface LearnedHeuristic {
  /** By rule, its cost in the PCFG projection. */
  ruleCosts: Float32Array;
  /** The sorted keys of the dependency features. */
  features: Uint32Array;
  /** By feature. */
  weights: Float32Array;
  /** How many distinct configurations of the training trees it was fitted to. */
  observed: number;
  /** How many novel ones it was fitted to. */
  sampled: number;
  /** The share of all those that it overestimates. */
  violations: number;
}

/** A bias, the two tags with the side, those with either word, and those with both words. */
export function featuresOf(head: TaggedWord, side: Side, dependent: TaggedWord): number[] {
  const tags = mix(mix(2 * head.tag + side, 0), dependent.tag);
  const withHead = mix(mix(tags, 1), head.lowerKey);
  const withDependent = mix(mix(tags, 2), dependent.key);
  return [0, tags, withHead, withDependent, mix(withHead, dependent.key)];
}

export function roundedDown(cost: number): number {
  return Math.floor(cost * UNITS) / UNITS;
}

export function lexiconCost(word: ScoredWord, weight: number): number {
  return toCost(word.likelihood ** weight);
}

/** `wordCost` is the part of a word's cost that the dependency projection is to hold. */
export function learnedDependencies(
  { features, weights }: LearnedHeuristic,
  heads: Heads,
  tagCount: number,
  wordCost: (word: ScoredWord) => number,
): DependencyCosts {
  const wordCosts = new Map(heads.all.map((head) => [head, wordCost(head)]));
  return tabulate(heads, tagCount, (head, side, dependent) => {
    let sum = 0;
    for (const feature of featuresOf(head, side, dependent)) {
      const found = findKey(features, feature);
      if (found >= 0) sum += weights[found];
    }
    return roundedDown(sum) + wordCosts.get(dependent)!;
  });
}
