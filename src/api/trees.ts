/** Reading, writing and scoring trees, with their arguments checked. */
import { evaluate as score, type EvaluateOptions, type Evaluation } from '../eval/evaluate.js';
import { TREEBANK_FORMATS } from '../formats/detect-format.js';
import { readTrees as read, type ReadOptions } from '../formats/read-trees.js';
import { toBrackets as inOneLine, toPretty as indented } from '../formats/write-brackets.js';
import type { Tree } from '../tree/tree.js';
import {
  check,
  checkOptions,
  isObject,
  listOf,
  ofType,
  oneOf,
  STRINGS,
  type Validator,
} from '../base/check-options.js';
import { isSentence, mapEach, treeOf, TREES, treesOf, type TreeLike } from './tree-arguments.js';

/** @internal */
export const READ_RULES = {
  format: oneOf(TREEBANK_FORMATS),
  raw: ofType('boolean'),
  keepFunctionTags: ofType('boolean'),
  keepTraces: ofType('boolean'),
  lemmaSeparator: ofType('string'),
  featureSeparator: ofType('string'),
  skipBad: ofType('boolean'),
  onWarning: ofType('function'),
};

const isSearch = (value: unknown): boolean =>
  isObject(value) && typeof value.label === 'string' && STRINGS.accepts(value.candidates);

/** @internal */
const HEAD_RULES: Validator = {
  expected: 'what readHeadRules returns',
  accepts: (value) =>
    isObject(value) &&
    listOf('searches', isSearch).accepts(value.searches) &&
    [value.punctuation, value.conjunctions].every((labels) => STRINGS.accepts(labels)),
};

/** @internal */
export const HEAD_OPTION_RULES = { headRules: HEAD_RULES, onWarning: ofType('function') };

/** @internal */
export function checkReading(text: string, options: ReadOptions): void {
  check('the text', text, ofType('string'));
  checkOptions(options, READ_RULES);
}

/** The trees in a text of brackets or NEGRA export, cleaned and under `ROOT` unless `raw` is set. */
export function readTrees(text: string, options: ReadOptions = {}): Tree[] {
  checkReading(text, options);
  return read(text, options);
}

/** The tree on one line. */
export function toBrackets(tree: TreeLike): string {
  return inOneLine(treeOf('the tree', tree));
}

/** The tree indented, a phrase a line; a phrase that holds only words stays on one line. */
export function toPretty(tree: TreeLike): string {
  return indented(treeOf('the tree', tree));
}

const PARSES: Validator = {
  expected: 'a list of trees, parsed sentences or nulls',
  accepts: (value) => Array.isArray(value) && TREES.accepts(withoutNulls(value)),
  hint: (value) => TREES.hint!(Array.isArray(value) ? withoutNulls(value) : value),
};

/** Keeps each item at its index. */
const withoutNulls = (items: unknown[]): unknown[] =>
  items.map((item) => (item === null ? { label: '', children: [] } : item));

/**
 * Bracket, tag, dependency and role scores of `test[i]` against `gold[i]`. Null, or a sentence
 * without tokens, is a failed parse.
 */
export function evaluate(
  gold: readonly TreeLike[],
  test: readonly (TreeLike | null)[],
  options: EvaluateOptions = {},
): Evaluation {
  const goldTrees = treesOf('gold', gold);
  check('test', test, PARSES);
  const parses = mapEach(test, (one: TreeLike | null) =>
    one === null || (isSentence(one) && one.tokens.length === 0) ? null : treeOf('test', one),
  );
  checkOptions(options, {
    ignoreLabels: STRINGS,
    punctuationTags: STRINGS,
    ud: ofType('boolean'),
    ...HEAD_OPTION_RULES,
  });
  return score(goldTrees, parses, options);
}
