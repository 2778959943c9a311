/** The parser as users hold it: text or tokens in, sentences out. */
import { SentenceParser } from '../chart/sentence-parser.js';
import { EspalierError } from '../errors.js';
import {
  createSplitter,
  INPUT_FORMATS,
  tokensOf,
  type InputFormat,
  type InputToken,
} from '../text/input-formats.js';
import type { Segment } from '../text/segment.js';
import { check, checkOptions, isObject, ofType, oneOf } from './check-options.js';
import { Model } from './model.js';
import { emptySentence, toSentence, type Sentence } from './sentence.js';

export interface ParserOptions {
  /** `ctf` (the default) prunes from coarse to fine; `exhaustive` does not prune. */
  search?: 'ctf' | 'exhaustive';
  /** `max-rule-product` (the default) is more accurate; `viterbi` finds the best derivation. */
  objective?: 'max-rule-product' | 'viterbi';
  /** How hard to prune. The default is `balanced`. */
  preset?: 'fast' | 'balanced' | 'accurate';
  /** `false` parses with the grammar alone, without the model's tagger and span classifier. */
  guide?: boolean;
}

export interface TextOptions {
  /** `text` (the default) finds the sentences; the others take a sentence a line. */
  input?: InputFormat;
}

/** A word, or a word with the tag that it must get. */
export type TokenInput = string | { text: string; tag?: string };

export interface Parser {
  /** The sentences of a text. With a sentence a line, a blank line gives one without tokens. */
  parse(text: string, options?: TextOptions): Sentence[];
  /** One sentence. Its offsets count in the tokens joined by single spaces. */
  parseTokens(tokens: readonly TokenInput[]): Sentence;
}

/** @internal */
export const PARSER_CHOICES = {
  input: INPUT_FORMATS,
  search: ['ctf', 'exhaustive'],
  objective: ['max-rule-product', 'viterbi'],
  preset: ['fast', 'balanced', 'accurate'],
} as const;

/** @internal */
export function createParser(model: Model, options: ParserOptions = {}): Parser {
  checkOptions(options, {
    search: oneOf(PARSER_CHOICES.search),
    objective: oneOf(PARSER_CHOICES.objective),
    preset: oneOf(PARSER_CHOICES.preset),
    guide: ofType('boolean'),
  });
  const engine = new SentenceParser(Model.open(model), options);
  return {
    parse(text, textOptions = {}) {
      check('the text', text, ofType('string'));
      checkOptions(textOptions, { input: oneOf(INPUT_FORMATS) });
      const { input = 'text' } = textOptions;
      const splitter = createSplitter(input);
      const segments = [...splitter.push(text), ...splitter.end()];
      return segments.map((segment) => parseSegment(engine, segment, input));
    },
    parseTokens(given) {
      const tokens = checkedTokens(given);
      const text = tokens.map((token) => token.text).join(' ');
      return parseSentence(engine, { text, start: 0 }, tokens);
    },
  };
}

/** @internal An error names the segment's line. */
export function parseSegment(
  engine: SentenceParser,
  segment: Segment,
  input: InputFormat,
): Sentence {
  try {
    return parseSentence(engine, segment, tokensOf(segment, input));
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ line: segment.line }) : error;
  }
}

function parseSentence(
  engine: SentenceParser,
  source: { text: string; start: number },
  tokens: InputToken[],
): Sentence {
  if (tokens.length === 0) return emptySentence();
  const words = tokens.map((token) => token.text);
  const tagged = tokens.some((token) => token.tag !== undefined);
  const tags = tagged ? tokens.map((token) => token.tag) : undefined;
  return toSentence(source, tokens, engine.parse(words, tags));
}

function checkedTokens(given: readonly TokenInput[]): InputToken[] {
  check('the tokens', given, { expected: 'a list', accepts: Array.isArray });
  let end = -1;
  return Array.from(given, (token: unknown, index) => {
    const refuse = (fault: string): EspalierError =>
      new EspalierError('bad-token', `the token at index ${index} ${fault}`, { index });
    const { text, tag } = isObject(token) ? token : { text: token, tag: undefined };
    if (typeof text !== 'string') throw refuse('is neither a string nor {text, tag}');
    if (text.trim() === '') throw refuse('is empty or all space');
    if (tag !== undefined && typeof tag !== 'string') throw refuse('has a tag that is no string');
    const start = end + 1;
    end = start + text.length;
    return { text, tag, start, end };
  });
}
