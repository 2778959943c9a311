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
import { singleQuotations, WordView } from './word-view.js';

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
  private readonly view: WordView;

  constructor(private readonly lexicon: Lexicon) {
    this.view = new WordView({
      // A sentence's first word was counted with a capital.
      has: (word) => this.count(formOf(word)) + this.count(capitalize(formOf(word))) > 0,
      list: () => new TextDecoder().decode(lexicon.forms.slice()).split('\n'),
    });
  }

  forms(typed: readonly string[]): string[] {
    const words = this.view.of(typed);
    return this.turnQuotes(words, sentenceForms(this.restoreCase(words)));
  }

  /** The same, but a sentence all in capitals stays so. */
  formsInTypedCase(typed: readonly string[]): string[] {
    const words = this.view.of(typed);
    return this.turnQuotes(words, sentenceForms(words));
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

  private count(form: string): number {
    return featureCount(this.lexicon, findKey(this.lexicon.keys, wordKey(form)));
  }

  /**
   * All single quotes have one form, which is mostly an apostrophe's. Where a treebank tags opening
   * and closing quotes apart, those that show their direction are read as double ones.
   */
  private turnQuotes(words: readonly string[], forms: string[]): string[] {
    const quotations = singleQuotations(words);
    if (quotations.size === 0 || !this.tellsQuotesApart()) return forms;
    for (const [open, close] of quotations) {
      forms[open] = '``';
      if (close >= 0) forms[close] = "''";
    }
    return forms;
  }

  private tellsQuotesApart(): boolean {
    const [opening, closing] = ['``', "''"].map((form) => {
      const chain = findChain(this.lexicon, chainKeys(form, spellingOf(form)));
      const probabilities = tagProbabilities(this.lexicon, chain);
      return probabilities.indexOf(Math.max(...probabilities));
    });
    return this.count('``') > 0 && opening !== closing;
  }

  /** In a sentence all in capitals, gives each word the case that it most often has. */
  private restoreCase(words: readonly string[]): readonly string[] {
    if (words.some((word) => /\p{Ll}/u.test(word))) return words;
    return words.map(formOf).map((upper) => {
      const lower = upper.toLowerCase();
      return [lower, capitalize(lower), upper].reduce((a, b) =>
        this.count(b) > this.count(a) ? b : a,
      );
    });
  }
}
