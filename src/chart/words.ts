/** A sentence's words as the passes need them, with a bounded cache of what each form gives. */
import { EspalierError } from '../base/errors.js';
import type { Backbone } from '../grammar/backbone.js';
import type { Lexicon } from '../grammar/lexicon.js';
import { ListedReader, type ListedLexicon } from '../grammar/listed-lexicon.js';
import {
  FeatureReader,
  type FormReader,
  type LexicalGrammar,
  type WordForm,
} from '../grammar/word-scores.js';
import { cachedByWord } from '../base/word-cache.js';

export interface AnalyzedForm extends WordForm {
  /** The spelling that the model sees. */
  text: string;
  /** A small integer that tells it from the forms that were analysed about the same time. */
  number: number;
}

export interface Word {
  /** What the lexicon knows of its spelling. */
  form: AnalyzedForm;
  /** The only tag allowed, or -1. */
  tag: number;
}

/** The spellings that the model sees. */
export function formsOf(words: readonly Word[]): string[] {
  const forms: string[] = [];
  for (const { form } of words) forms.push(form.text);
  return forms;
}

/** The part of a model that reading words needs. Only a listed lexicon needs its grammar. */
type LexiconModel = { backbone: Pick<Backbone, 'labels' | 'tags'> } & (
  { lexicon: Lexicon } | { lexicon: Lexicon | ListedLexicon; grammars: LexicalGrammar[] }
);

export class Vocabulary {
  private readonly formOf = cachedByWord((text): AnalyzedForm => {
    const { chain, likelihoods } = this.reader.analyze(text);
    return { chain, likelihoods, text, number: (this.analysed = (this.analysed + 1) & 0xffffff) };
  });
  private analysed = 0;
  private readonly tags: string[];
  private readonly reader: FormReader;

  constructor(model: LexiconModel) {
    this.tags = model.backbone.labels.slice(0, model.backbone.tags);
    this.reader =
      'grammars' in model && 'scores' in model.lexicon
        ? new ListedReader(model.lexicon, model.grammars[0], this.tags)
        : new FeatureReader(model.lexicon as Lexicon);
  }

  /** The spellings that the model sees. */
  forms(words: readonly string[]): string[] {
    return this.reader.forms(words);
  }

  read(words: readonly string[], tags: readonly (string | undefined)[] = []): Word[] {
    const read: Word[] = [];
    for (const text of this.forms(words)) {
      const form = this.formOf(text);
      const given = tags.at(read.length);
      read.push(given === undefined ? { form, tag: -1 } : this.tagged(form, given, read.length));
    }
    return read;
  }

  private tagged(form: AnalyzedForm, label: string, index: number): Word {
    const { tags } = this;
    const tag = tags.indexOf(label);
    if (tag < 0)
      throw new EspalierError('unknown-tag', `the model has no tag "${label}"`, { index });
    if (tag === tags.lastIndexOf(label)) return { form, tag };
    // Tags that are annotated with their parents share a label.
    const likelihoods = form.likelihoods.map((likelihood, t) =>
      tags[t] === label ? likelihood : 0,
    );
    return { form: { ...form, likelihoods }, tag: -1 };
  }
}
