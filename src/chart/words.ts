/** A sentence's words as the passes need them, with a bounded cache of what each form gives. */
import { EspalierError } from '../base/errors.js';
import type { Backbone } from '../grammar/backbone.js';
import type { Lexicon } from '../grammar/lexicon.js';
import { ListedReader, type ListedLexicon } from '../grammar/listed-lexicon.js';
import type { Guide } from '../grammar/model.js';
import { spellingOf } from '../grammar/word-forms.js';
import {
  FeatureReader,
  type FormReader,
  type LexicalGrammar,
  type WordForm,
} from '../grammar/word-scores.js';
import { guideWord, type GuideWord } from '../guide/lstm/scorer.js';

export interface Form extends WordForm {
  guide: GuideWord | null;
}

export interface Word {
  form: Form;
  /** The only tag allowed, or -1. */
  tag: number;
}

/** The part of a model that reading words needs. Only a listed lexicon needs its grammar. */
type WordModel = { backbone: Pick<Backbone, 'labels' | 'tags'> } & (
  { lexicon: Lexicon } | { lexicon: Lexicon | ListedLexicon; grammars: LexicalGrammar[] }
);

const CACHED_FORMS = 20_000;
const LONGEST_CACHED = 40;

export class Vocabulary {
  private readonly cache = new Map<string, Form>();
  private readonly tags: string[];
  private readonly reader: FormReader;

  constructor(
    model: WordModel,
    private readonly guide: Guide | null,
  ) {
    this.tags = model.backbone.labels.slice(0, model.backbone.tags);
    this.reader =
      'grammars' in model && 'scores' in model.lexicon
        ? new ListedReader(model.lexicon, model.grammars[0], this.tags)
        : new FeatureReader(model.lexicon as Lexicon);
  }

  read(words: readonly string[], tags: readonly (string | undefined)[] = []): Word[] {
    return this.reader.forms(words).map((text, index) => {
      const form = this.cache.get(text) ?? this.analyze(text);
      const given = tags[index];
      return given === undefined ? { form, tag: -1 } : this.tagged(form, given, index);
    });
  }

  private tagged(form: Form, label: string, index: number): Word {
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

  private analyze(text: string): Form {
    const guide = this.guide && guideWord(this.guide, spellingOf(text));
    const { chain, likelihoods } = this.reader.analyze(text);
    const form = { chain, likelihoods, guide };
    if (this.cache.size >= CACHED_FORMS) this.cache.clear();
    // A slice of a string can keep the whole text alive, so the key is a copy.
    if (text.length <= LONGEST_CACHED)
      this.cache.set(text.length < 13 ? text : [...text].join(''), form);
    return form;
  }
}
