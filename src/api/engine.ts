/**
 * From segments of input to sentences, with the search that the options name. The library, the
 * commands and the server all go through `parseSegments`.
 */
import type { Constraints } from '../chart/sparse/constraints.js';
import type { Parse } from '../chart/decode/inference.js';
import { EspalierError } from '../base/errors.js';
import { textsOf } from '../base/texts-of.js';
import type { Location, Origin } from '../documents/origin.js';
import { readTrees, type ReadOptions } from '../formats/read-trees.js';
import { stopError } from '../search/budget.js';
import {
  createSplitter,
  givenTags,
  tokensOf,
  type InputFormat,
  type InputToken,
} from '../text/input-formats.js';
import type { Language } from '../text/language/language.js';
import type { Segment, SplitterOptions } from '../text/segment.js';
import { HeadFinder, missingRuleWarning } from '../tree/heads.js';
import { leaves, type Tree } from '../tree/tree.js';
import { checkOptions } from '../base/check-options.js';
import { lookAhead, type Tokenize, type TokensAhead } from './look-ahead.js';
import { languageFor } from './model-language.js';
import { Model } from './model.js';
import { PARSER_OPTIONS } from './option-table.js';
import { ownTokens } from './own-tokens.js';
import type {
  CuttingOptions,
  InferenceOptions,
  InputKind,
  ParserOptions,
} from './parser-options.js';
import { Roles } from './roles.js';
import { searcherFor, type Searcher } from './searchers.js';
import { emptySentence, toSentence, type Sentence } from './sentence.js';
import { withStandIns } from './stand-in-tags.js';

export interface InputSegment extends Segment {
  /** Its own constraints, which take the place of the call's. */
  constraints?: Constraints;
  /** Its name in an output that names its sentences. No other segment of the run has it. */
  id?: string;
  /** Present if it is from a file or a document. */
  origin?: Origin;
}

/** A parsed sentence, or one without tokens that says why it was refused. */
export type SentenceRecord = Sentence & Location & { error?: string };

/** Gives the message for a refused segment's record, or throws to end the whole call. */
export type OnRefusal = (error: EspalierError) => string;

/** How the input is cut into segments. */
export function formatOf(input: InputKind): InputFormat {
  return input === 'trees' ? 'tokens' : input;
}

/** The segments of a whole text, which begins at the offset `start`. */
export function segmentsOf(
  text: string,
  input: InputKind,
  start = 0,
  options?: SplitterOptions,
): Segment[] {
  const splitter = createSplitter(formatOf(input), start, options);
  return [...splitter.push(text), ...splitter.end()];
}

export class Engine {
  /** The parser for this model and search. */
  private readonly searcher: Searcher;
  /** Adds function tags, empty elements and Universal Dependencies. */
  private readonly roles: Roles;
  /** Made when heads are first asked for. */
  private finder: HeadFinder | undefined;
  /** The language that was last asked for. */
  private last: { tag?: string; language?: Language } | undefined;

  constructor(
    private readonly model: Model,
    private readonly options: ParserOptions = {},
  ) {
    checkOptions(options, PARSER_OPTIONS);
    this.searcher = searcherFor(model, options);
    this.roles = new Roles(model, this.searcher);
    this.roles.check(options);
  }

  /** Nothing for English. The default is the parser's language, or else the model's. */
  language(tag = this.options.language): Language | undefined {
    if (!this.last || this.last.tag !== tag)
      this.last = { tag, language: languageFor(Model.contents(this.model), tag) };
    return this.last.language;
  }

  /** A record for each segment, parsed when it is asked for. An error names the segment's line. */
  *parseSegments(
    segments: readonly InputSegment[],
    input: InputKind,
    {
      tokenizer = this.options.tokenizer,
      language: tag,
      ...call
    }: InferenceOptions & CuttingOptions = {},
    onRefusal?: OnRefusal,
  ): Generator<SentenceRecord, void, void> {
    const usesTokenizer = tokenizer && (input === 'text' || input === 'lines');
    const language = this.language(tag);
    const tokenize = (segment: InputSegment): InputToken[] =>
      usesTokenizer ? ownTokens(segment, tokenizer) : tokensOf(segment, formatOf(input), language);
    const isParsed = (segment: InputSegment): boolean => input !== 'trees' && !segment.fault;
    const ahead = this.lookAhead(
      segments,
      (segment) => (isParsed(segment) ? tokenize(segment) : undefined),
      call,
    );
    for (const segment of segments) {
      const tokens = ahead?.next().value;
      const { constraints = call.constraints, line, fault } = segment;
      try {
        if (fault) throw new EspalierError('too-large', fault);
        if (input === 'trees') {
          yield this.scoreLine(segment, call);
        } else {
          yield this.parseTokens(
            tokens ?? tokenize(segment),
            { ...call, constraints },
            input === 'conllu' ? undefined : segment,
          );
        }
      } catch (error) {
        if (!(error instanceof EspalierError)) throw error;
        // A CoNLL-U sentence has many lines, and its faults know their own.
        const located = error.at({ line: (input === 'conllu' && error.place.line) || line });
        if (!onRefusal) throw located;
        yield { ...emptySentence({ ...this.options, ...call }), error: onRefusal(located) };
      }
    }
  }

  /** Items parse sooner if each is first taken from the result. Nothing if there is no gain. */
  lookAhead<Item>(
    items: readonly Item[],
    tokenize: Tokenize<Item>,
    { objective = this.options.objective }: InferenceOptions = {},
  ): TokensAhead | undefined {
    const { readAhead } = this.searcher;
    if (!readAhead || items.length < 2) return undefined;
    return lookAhead(items, tokenize, (sentences) => readAhead(sentences, { objective }));
  }

  /** `source` is what the tokens were cut from. Without it, the sentence's text is its words. */
  parseTokens(tokens: InputToken[], call: InferenceOptions, source?: Segment): Sentence {
    const inference = this.merged(call);
    if (tokens.length === 0) return emptySentence(inference);
    const words = textsOf(tokens);
    try {
      const { searcher } = this;
      const parse = withStandIns(givenTags(tokens, searcher.tags), searcher.tags, (tags) =>
        searcher.parse(words, tags, inference),
      );
      return toSentence(tokens, this.annotated(parse, inference), inference, source);
    } catch (error) {
      if (!(error instanceof EspalierError) || error.place.index === undefined) throw error;
      const { line } = tokens[error.place.index] as { line?: number };
      throw line === undefined ? error : error.at({ line });
    }
  }

  logProbability(tree: Tree): number {
    return this.searcher.chart().logProbability(tree);
  }

  private annotated(parse: Parse, options: ParserOptions): Parse {
    return this.roles.add(this.withHeads(parse, options), options);
  }

  /** A user's head rules take the place of a lexicalized model's own heads. */
  private withHeads(parse: Parse, { heads, headRules, onWarning }: ParserOptions): Parse {
    if (parse.heads ? !headRules : !heads) return parse;
    this.finder ??= new HeadFinder(headRules, (label) => onWarning?.(missingRuleWarning([label])));
    return { ...parse, heads: this.finder.dependencies(parse.tree) };
  }

  private scoreLine(segment: Segment, call: InferenceOptions): Sentence {
    if (segment.text.trim() === '') return emptySentence({ ud: call.ud ?? this.options.ud });
    const tree = onlyTree(segment.text);
    const inference = { ...this.merged(call), probabilities: true };
    for (const name of ['kbest', 'samples', 'confidence', 'constraints', 'loss'] as const) {
      if (!inference[name]) continue;
      throw new EspalierError('bad-option', `"${name}" does not apply to a tree that is given`);
    }
    const parse = this.annotated(
      this.searcher.chart().describe(tree, inference.substates),
      inference,
    );
    return toSentence(tokensInBrackets(tree, segment), parse, inference, segment);
  }

  /** A call's options take the place of the parser's. */
  private merged(call: InferenceOptions): ParserOptions {
    if (this.options.signal?.aborted) throw stopError('aborted');
    const given = Object.entries(call).filter(([, value]) => value !== undefined);
    if (given.length === 0) return this.options;
    const merged = { ...this.options, ...Object.fromEntries(given) };
    this.searcher.check(merged);
    this.roles.check(merged);
    return merged;
  }
}

export function onlyTree(brackets: string, options?: ReadOptions): Tree {
  const trees = readTrees(brackets, { ...options, format: 'brackets' });
  if (trees.length === 1) return trees[0];
  throw new EspalierError('bad-treebank', `one tree was expected, and ${trees.length} were found`);
}

/** Each word is the next place where it stands before a space or a closing bracket, and is no label. */
function tokensInBrackets(tree: Tree, segment: Segment): InputToken[] {
  const atoms = segment.text.matchAll(/(\(\s*)?([^()\t ]+)/g);
  return leaves(tree).map(({ word }) => {
    for (let atom = atoms.next(); !atom.done; atom = atoms.next()) {
      const { 1: opening, 2: text, index } = atom.value;
      const start = segment.start + index;
      if (!opening && text === word) return { text, start, end: start + text.length };
    }
    throw new EspalierError('bad-treebank', `the word "${word}" is not set off by spaces`);
  });
}
