/**
 * A learned heuristic: a cost for each rule, and weights of features of a dependency. Their sum
 * estimates what is left of a configuration's cost, once the part that is `given` is taken away.
 */
import { findKey } from '../../grammar/word-forms.js';
import { mix } from '../../base/random.js';
import type { Side } from '../dependency/distance.js';
import type { TaggedWord, ScoredWord } from '../head-words.js';
import { toCost, UNITS } from '../pcfg/pcfg.js';

/**
 * What the projections hold before anything is fitted: `nothing`, as in the paper; the PCFG's and
 * the `lexicon`'s costs; or those that joint/projections.ts reads from the `model` for each sentence.
 */
export const GIVEN_PARTS = ['nothing', 'lexicon', 'model'] as const;
export type GivenPart = (typeof GIVEN_PARTS)[number];

export interface LearnedHeuristic {
  /** Left out for `lexicon`, the only one that format version 2 knows. */
  given?: GivenPart;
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

/** The kinds of feature, in the order of `featuresOf`. All but the bias include the side. */
export const FEATURE_KINDS = ['bias', 'tags', 'headWord', 'dependentWord', 'words'] as const;

/** A bias, the two tags, those with either word, and those with both words. */
export function featuresOf(head: TaggedWord, side: Side, dependent: TaggedWord): number[] {
  const tags = mix(mix(2 * head.tag + side, 0), dependent.tag);
  const withHead = mix(mix(tags, 1), head.lowerKey);
  const withDependent = mix(mix(tags, 2), dependent.key);
  return [0, tags, withHead, withDependent, mix(withHead, dependent.key)];
}

export function roundedDown(cost: number): number {
  return Math.floor(cost * UNITS) / UNITS;
}

export function rounded(cost: number): number {
  return Math.round(cost * UNITS) / UNITS;
}

export function lexiconCost(word: ScoredWord, weight: number): number {
  return toCost(word.likelihood ** weight);
}

/** The sum of the weights of a dependency's features. */
export function learnedCost(
  { features, weights }: LearnedHeuristic,
  head: TaggedWord,
  side: Side,
  dependent: TaggedWord,
): number {
  let sum = 0;
  for (const feature of featuresOf(head, side, dependent)) {
    const found = findKey(features, feature);
    if (found >= 0) sum += weights[found];
  }
  return roundedDown(sum);
}
