/** Heads and dependencies of trees and of parsed sentences, with the arguments checked. */
import { treeToConllu, wordsToConllu } from '../formats/write-conllu.js';
import { readHeadRules as read, type HeadRules } from '../tree/head-rules.js';
import { HeadFinder, warnOfMissingRules, type HeadOptions } from '../tree/heads.js';
import type { Tree } from '../tree/tree.js';
import { check, checkOptions, isObject, ofType } from '../base/check-options.js';
import type { Sentence } from './sentence.js';
import { HEAD_OPTION_RULES, TREES } from './trees.js';

export type { HeadOptions, HeadRules };

/** The part of a `Sentence` that its dependencies come from. */
type Parsed = Pick<Sentence, 'tree' | 'tokens'> & { heads?: number[] };

const PARSE = {
  expected: 'a tree or a parsed sentence',
  accepts: (value: unknown) =>
    isObject(value) && TREES.accepts(['tree' in value ? value.tree : value]),
};

/** Head rules from their text, in which a line such as `VP left VBD VP` is one search. */
export function readHeadRules(text: string): HeadRules {
  check('the text', text, ofType('string'));
  return read(text);
}

/**
 * For each word, the position of its head, counted from 1; 0 for the head of the sentence. A
 * sentence that has `heads` of its own keeps them, unless `headRules` are given.
 */
export function dependencies(parse: Tree | Parsed, options: HeadOptions = {}): number[] {
  check('the parse', parse, PARSE);
  checkOptions(options, HEAD_OPTION_RULES);
  if ('tree' in parse && parse.heads && !options.headRules) return [...parse.heads];
  const finder = new HeadFinder(options.headRules);
  const heads = finder.dependencies('tree' in parse ? parse.tree : parse);
  warnOfMissingRules(finder, options);
  return heads;
}

/** The words, tags and `dependencies` as a CoNLL-U sentence, with the blank line that ends it. Empty if there are no words. */
export function toConllu(parse: Tree | Parsed, options: HeadOptions = {}): string {
  const heads = dependencies(parse, options);
  const lines = 'tree' in parse ? wordsToConllu(parse.tokens, heads) : treeToConllu(parse, heads);
  return lines && lines + '\n';
}
