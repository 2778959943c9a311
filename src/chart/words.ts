/** A sentence's words as the passes need them, with a bounded cache of what each form gives. */
import { EspalierError } from '../errors.js';
import {
  chainKeys,
  featureCount,
  findChain,
  tagProbabilities,
  wordKey,
} from '../grammar/lexicon.js';
import type { Guide, Model } from '../grammar/model.js';
import { capitalize, findKey, formOf, sentenceForms, spellingOf } from '../grammar/word-forms.js';
import { guideWord, type GuideWord } from '../guide/scorer.js';

export interface Form {
  chain: number[];
  /** P(word | tag) by tag. */
  likelihoods: Float32Array;
  guide: GuideWord | null;
}

export interface Word {
  form: Form;
  /** The only tag allowed, or -1. */
  tag: number;
}

const CACHED_FORMS = 20_000;
const LONGEST_CACHED = 40;
/** An unknown word counts as this many occurrences. */
const UNKNOWN_COUNT = 0.5;

export class Vocabulary {
  private readonly cache = new Map<string, Form>();
  private readonly tags: Map<string, number>;

  constructor(
    private readonly model: Model,
    private readonly guide: Guide | null,
  ) {
    const { labels, tags } = model.backbone;
    this.tags = new Map(labels.slice(0, tags).map((label, tag) => [label, tag]));
  }

  read(words: readonly string[], tags: readonly (string | undefined)[] = []): Word[] {
    return sentenceForms(this.restoreCase(words)).map((form, index) => {
      const given = tags[index];
      const tag = given === undefined ? -1 : this.tags.get(given);
      if (tag === undefined) {
        throw new EspalierError('unknown-tag', `the model has no tag "${given}"`, { index });
      }
      return { form: this.cache.get(form) ?? this.analyze(form), tag };
    });
  }

  /** In a sentence all in capitals, gives each word the case that it most often has. */
  private restoreCase(words: readonly string[]): readonly string[] {
    if (words.some((word) => /\p{Ll}/u.test(word))) return words;
    const { lexicon } = this.model;
    const count = (form: string): number =>
      featureCount(lexicon, findKey(lexicon.keys, wordKey(form)));
    return words.map(formOf).map((upper) => {
      const lower = upper.toLowerCase();
      return [lower, capitalize(lower), upper].reduce((a, b) => (count(b) > count(a) ? b : a));
    });
  }

  private analyze(text: string): Form {
    const { lexicon } = this.model;
    const spelling = spellingOf(text);
    const chain = findChain(lexicon, chainKeys(text, spelling));
    const count = featureCount(lexicon, chain[0]) || UNKNOWN_COUNT;
    const likelihoods = tagProbabilities(lexicon, chain);
    for (let tag = 0; tag < likelihoods.length; tag++) {
      likelihoods[tag] = Math.min(1, (likelihoods[tag] * count) / lexicon.tagCounts[tag]);
    }
    const form = { chain, likelihoods, guide: this.guide && guideWord(this.guide, spelling) };
    if (this.cache.size >= CACHED_FORMS) this.cache.clear();
    // A slice of a string can keep the whole text alive, so the key is a copy.
    if (text.length <= LONGEST_CACHED)
      this.cache.set(text.length < 13 ? text : [...text].join(''), form);
    return form;
  }
}
