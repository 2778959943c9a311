/** The parser as users hold it: text or tokens in, sentences out. */
import { toBrackets } from '../formats/write-brackets.js';
import { isPlainlyForeign } from '../text/language/foreign.js';
import type { Tree } from '../tree/tree.js';
import { check, checkOptions, ofType, oneOf, type Validator } from '../base/check-options.js';
import { Engine, onlyTree, segmentsOf } from './engine.js';
import { isEnglishModel, NOT_ENGLISH } from './model-language.js';
import { Model } from './model.js';
import { givenTokens, ownSentences, type TokenInput } from './own-tokens.js';
import { CUTTING_OPTIONS, INFERENCE_OPTIONS } from './option-table.js';
import {
  PARSER_CHOICES,
  type InferenceOptions,
  type ParserOptions,
  type TextOptions,
} from './parser-options.js';
import type { Sentence } from './sentence.js';
import { treeOf, type TreeLike } from './tree-arguments.js';

export type { ParserOptions, TokenInput };

/** What `loadParser` gives. Its methods are synchronous, and run on the calling thread. */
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
export const TEXT: Validator = {
  ...ofType('string'),
  hint: (value) =>
    Array.isArray(value)
      ? 'parseTokens takes a list of words, and each text needs a call of its own'
      : undefined,
};

/** @internal */
export const TEXT_OPTIONS = {
  input: oneOf(PARSER_CHOICES.input),
  ...CUTTING_OPTIONS,
  ...INFERENCE_OPTIONS,
};

/** @internal The argument of `logProbability`. */
export function bracketsOf(tree: TreeLike | string): string {
  return typeof tree === 'string' ? tree : toBrackets(treeOf('the tree', tree));
}

/** @internal */
export function createParser(model: Model, options?: ParserOptions): Parser {
  const engine = new Engine(model, options);
  let onForeignText = options?.onWarning;
  return {
    parse(text, textOptions = {}) {
      check('the text', text, TEXT);
      checkOptions(textOptions, TEXT_OPTIONS);
      const { input = 'text', splitter = options?.splitter, ...call } = textOptions;
      if (onForeignText && isPlainlyForeign(text)) {
        if (isEnglishModel(Model.contents(model))) onForeignText(`this text ${NOT_ENGLISH}`);
        onForeignText = undefined;
      }
      // A file read into a string keeps its byte-order mark, which is no part of the first word.
      const start = text.startsWith('\ufeff') ? 1 : 0;
      const segments =
        splitter && input === 'text'
          ? ownSentences(text, splitter)
          : segmentsOf(text.slice(start), input, start, {
              language: engine.language(call.language),
            });
      return [...engine.parseSegments(segments, input, call)];
    },
    parseTokens(given, call = {}) {
      const tokens = givenTokens(given);
      checkOptions(call, INFERENCE_OPTIONS);
      return engine.parseTokens(tokens, call);
    },
    logProbability: (tree) => engine.logProbability(onlyTree(bracketsOf(tree))),
  };
}
