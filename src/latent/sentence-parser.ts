/**
 * A tree for every sentence. When the grammar has none, the best pieces are joined; when it has none
 * that meets the constraints, one is forced; and a sentence too long for one chart is cut up first.
 */
import { EspalierError } from '../base/errors.js';
import type { Model } from '../grammar/model.js';
import { leaves, type Tree } from '../tree/tree.js';
import { MAX_EXHAUSTIVE_WORDS, type Pruning } from './attempts.js';
import { ChartParser } from './chart-parser.js';
import { MAX_WORDS, type Plan } from '../chart/coarse-to-fine.js';
import { checkConstraints, isConstrained, type Constraints } from '../chart/sparse/constraints.js';
import { force, type PartParser } from './force.js';
import type { Candidate, Inference, Parse } from '../chart/decode/inference.js';
import { join, parseInParts } from './parts.js';
import { Restrictions } from '../chart/sparse/restrictions.js';
import { Vocabulary, type Word } from '../chart/words.js';

export { MAX_EXHAUSTIVE_WORDS, type Parse };

export interface SearchOptions extends Pruning, Inference {}

interface Sentence {
  texts: readonly string[];
  words: readonly Word[];
}

function slice({ texts, words }: Sentence, start: number, end: number): Sentence {
  return { texts: texts.slice(start, end), words: words.slice(start, end) };
}

export class SentenceParser {
  private readonly vocabulary: Vocabulary;
  private readonly charts: ChartParser;
  private readonly root: number;
  private readonly limit: number;

  /** `override` changes the plan of the first attempt, for experiments. */
  constructor(
    private readonly model: Model,
    private readonly options: SearchOptions = {},
    override: Partial<Plan> = {},
  ) {
    const guide = options.guide === false ? null : model.guide;
    this.vocabulary = new Vocabulary(model, guide);
    this.charts = new ChartParser(model, guide, options, override);
    this.root = model.backbone.tags;
    this.limit = options.search === 'exhaustive' ? MAX_EXHAUSTIVE_WORDS : MAX_WORDS;
  }

  /** `texts` is not empty. A word with an entry in `tags` keeps that tag. */
  parse(
    texts: readonly string[],
    tags: readonly (string | undefined)[] = [],
    inference: Inference = this.options,
  ): Parse {
    const sentence = { texts, words: this.vocabulary.read(texts, tags) };
    const { constraints = {} } = inference;
    if (isConstrained(constraints)) {
      const { labels, chains } = this.model.backbone;
      checkConstraints(constraints, {
        words: texts.length,
        givenTags: tags,
        tags: new Set(labels.slice(0, this.root)),
        phrases: new Set([...labels.slice(this.root + 1), ...chains.flat()]),
      });
    }
    return this.parseWithin(sentence, constraints, inference);
  }

  /** The natural log of a clean tree's probability under the first grammar, or -Infinity. */
  logProbability(tree: Tree): number {
    return this.charts.givenTrees.logProbability(tree, this.wordsOf(tree), this.root);
  }

  /** A clean tree as if it were the parse, with its probability as its score. */
  describe(tree: Tree, substates = false): Parse {
    const task = { words: this.wordsOf(tree), goal: this.root };
    const candidate: Candidate = { tree, score: 0 };
    const total = this.charts.measure([candidate], task, { probabilities: true, substates });
    return {
      ...candidate,
      score: candidate.logProbability!,
      sentenceLogProbability: total,
      fallback: null,
    };
  }

  private wordsOf(tree: Tree): Word[] {
    const texts = leaves(tree).map(({ word }) => word);
    if (texts.length <= MAX_WORDS) return this.vocabulary.read(texts);
    const reason = `a tree of ${texts.length} words cannot be scored; the limit is ${MAX_WORDS}`;
    throw new EspalierError('too-large', reason);
  }

  private parseWithin(sentence: Sentence, constraints: Constraints, inference: Inference): Parse {
    const { texts } = sentence;
    if (!isConstrained(constraints)) {
      const parse = (start: number, end: number): Parse =>
        this.parseFree(slice(sentence, start, end), inference);
      return parseInParts(texts, this.limit, parse, inference.kbest);
    }
    const found = this.parseAs(this.root, sentence, inference, constraints);
    if (found) return found;
    const settled = { texts, words: this.settleTags(sentence.words, constraints) };
    const parsePart: PartParser = ({ start, end, label }, inner) => {
      const part = slice(settled, start, end);
      const goal = this.phraseSymbol(label);
      const asPhrase = goal < 0 ? null : this.parseAs(goal, part, inference, inner);
      return asPhrase ?? this.parseWithin(part, inner, inference);
    };
    return force(texts.length, constraints, parsePart, inference.kbest);
  }

  private parseFree(sentence: Sentence, inference: Inference): Parse {
    const whole = this.parseAs(this.root, sentence, inference);
    if (whole) return whole;
    // G0 built each piece, so the last attempt cannot fail on it.
    const pieces = this.charts.search
      .pieces(sentence.words)
      .map(({ start, end, symbol }) =>
        this.parseAs(symbol, slice(sentence, start, end), inference)!,
      );
    return join(pieces, 'joined', inference.kbest);
  }

  private parseAs(
    goal: number,
    { texts, words }: Sentence,
    inference: Inference,
    constraints?: Constraints,
  ): Parse | null {
    if (words.length > this.limit) return null;
    const restrictions = isConstrained(constraints)
      ? new Restrictions(this.charts.steps, words.length, constraints)
      : undefined;
    return this.charts.parse(texts, { words, goal, restrictions }, inference);
  }

  private phraseSymbol(label: string | undefined): number {
    const { labels, partial } = this.model.backbone;
    return labels.findIndex((other, s) => s > this.root && !partial[s] && other === label);
  }

  /** Gives a word that has constraints on its tag the likeliest tag that they allow. */
  private settleTags(
    words: readonly Word[],
    { require = [], forbid = [], top }: Constraints,
  ): Word[] {
    const tags = this.model.backbone.labels.slice(0, this.root);
    const required = [...require, { start: 0, end: words.length, label: top }];
    return words.map((word, i) => {
      const tagsIn = (spans: typeof require): string[] =>
        spans.flatMap(({ start, end, label = '' }) =>
          start === i && end === i + 1 && tags.includes(label) ? [label] : [],
        );
      const [wanted, barred] = [tagsIn(required), tagsIn(forbid)];
      if (word.tag >= 0 || wanted.length + barred.length === 0) return word;
      const { likelihoods } = word.form;
      const allowed = [...tags.keys()].filter((tag) =>
        wanted.length > 0 ? wanted.includes(tags[tag]) : !barred.includes(tags[tag]),
      );
      return { ...word, tag: allowed.sort((a, b) => likelihoods[b] - likelihoods[a])[0] ?? -1 };
    });
  }
}
