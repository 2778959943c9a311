/** The parser as users hold it: text or tokens in, sentences out. */
import { EspalierError } from '../errors.js';
import { toBrackets } from '../formats/write-brackets.js';
import { createSplitter, type InputToken } from '../text/input-formats.js';
import type { Tree } from '../tree/tree.js';
import { check, checkOptions, isObject, ofType, oneOf } from './check-options.js';
import { Engine, formatOf, onlyTree } from './engine.js';
import type { Model } from './model.js';
import {
  INFERENCE_RULES,
  PARSER_CHOICES,
  type InferenceOptions,
  type ParserOptions,
  type TextOptions,
} from './parser-options.js';
import type { Sentence } from './sentence.js';
import { TREES } from './trees.js';

export type { ParserOptions };

/** A word, or a word with the tag that it must get. */
export type TokenInput = string | { text: string; tag?: string };

export interface Parser {
  /** The sentences of a text. With a sentence a line, a blank line gives one without tokens. */
  parse(text: string, options?: TextOptions): Sentence[];
  /** One sentence. Its offsets count in the tokens joined by single spaces. */
  parseTokens(tokens: readonly TokenInput[], options?: InferenceOptions): Sentence;
  /**
   * The natural log of a tree's probability, with its words, summed over its derivations by the
   * model's first grammar; -Infinity if the grammar cannot build it. The tree is cleaned first.
   */
  logProbability(tree: Tree | string): number;
}

/** @internal */
export function createParser(model: Model, options?: ParserOptions): Parser {
  const engine = new Engine(model, options);
  return {
    parse(text, textOptions = {}) {
      check('the text', text, ofType('string'));
      checkOptions(textOptions, { input: oneOf(PARSER_CHOICES.input), ...INFERENCE_RULES });
      const { input = 'text', ...call } = textOptions;
      const splitter = createSplitter(formatOf(input));
      const segments = [...splitter.push(text), ...splitter.end()];
      return segments.map((segment) => engine.parseSegment(segment, input, call));
    },
    parseTokens(given, call = {}) {
      const tokens = checkedTokens(given);
      checkOptions(call, INFERENCE_RULES);
      const text = tokens.map((token) => token.text).join(' ');
      return engine.parseTokens({ text, start: 0 }, tokens, call);
    },
    logProbability(tree) {
      const accepts = (value: unknown): boolean =>
        typeof value === 'string' || TREES.accepts([value]);
      check('the tree', tree, { expected: 'a tree or its brackets', accepts });
      return engine.logProbability(onlyTree(typeof tree === 'string' ? tree : toBrackets(tree)));
    },
  };
}

/** @internal */
export function checkedTokens(given: readonly TokenInput[]): InputToken[] {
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
