/**
 * What a search needs of a lexicon, of either kind: `FormReader` gives each word's likelihood by
 * tag, and `SubstateScores` refines that to the substates of any level.
 */
import type { Shape } from './blocks.js';
import {
  chainKeys,
  featureCount,
  findChain,
  tagProbabilities,
  wordKey,
  type Lexicon,
} from './lexicon.js';
import type { Grammar } from './model.js';
import { capitalize, findKey, formOf, sentenceForms, spellingOf } from './word-forms.js';

/** The part of a grammar that scoring words needs. */
export type LexicalGrammar = Pick<Grammar, 'rows' | 'expected'> & {
  rules: Pick<Shape, 'substates'>;
};

export interface WordForm {
  /** What the lexicon found, to be handed to `SubstateScores`. */
  chain: number[];
  /** P(word | tag) by tag. */
  likelihoods: Float32Array;
}

export interface FormReader {
  /** For each word of a sentence, a text that holds all that its scores depend on. */
  forms(words: readonly string[]): string[];
  analyze(form: string): WordForm;
}

/** An unknown word counts as this many occurrences. */
const UNKNOWN_COUNT = 0.5;

/** Reads words with a trained lexicon, whose chains are features. */
export class FeatureReader implements FormReader {
  constructor(private readonly lexicon: Lexicon) {}

  forms(words: readonly string[]): string[] {
    return sentenceForms(this.restoreCase(words));
  }

  analyze(form: string): WordForm {
    const { lexicon } = this;
    const chain = findChain(lexicon, chainKeys(form, spellingOf(form)));
    const count = featureCount(lexicon, chain[0]) || UNKNOWN_COUNT;
    const likelihoods = tagProbabilities(lexicon, chain);
    for (let tag = 0; tag < likelihoods.length; tag++) {
      likelihoods[tag] = Math.min(1, (likelihoods[tag] * count) / lexicon.tagCounts[tag]);
    }
    return { chain, likelihoods };
  }

  /** In a sentence all in capitals, gives each word the case that it most often has. */
  private restoreCase(words: readonly string[]): readonly string[] {
    if (words.some((word) => /\p{Ll}/u.test(word))) return words;
    const { lexicon } = this;
    const count = (form: string): number =>
      featureCount(lexicon, findKey(lexicon.keys, wordKey(form)));
    return words.map(formOf).map((upper) => {
      const lower = upper.toLowerCase();
      return [lower, capitalize(lower), upper].reduce((a, b) => (count(b) > count(a) ? b : a));
    });
  }
}
