/** Heads and dependencies of trees and of parsed sentences, with the arguments checked. */
import { taggedWords, wordsToConllu, type TaggedWord } from '../formats/write-conllu.js';
import { readHeadRules as read, type HeadRules } from '../tree/head-rules.js';
import { HeadFinder, warnOfMissingRules, type HeadOptions } from '../tree/heads.js';
import { isTaggedEmpty, withoutEmptyElements } from '../tree/empty-elements.js';
import { leaves, type Tree } from '../tree/tree.js';
import { analyseTree } from '../ud/analyse-tree.js';
import type { UdWord } from '../ud/convert.js';
import { check, checkOptions, ofType } from '../base/check-options.js';
import type { Sentence } from './sentence.js';
import { isSentence, treeOf, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

export type { HeadOptions, HeadRules, UdWord };

/** The options of `toConllu`. */
export interface ConlluOptions extends HeadOptions {
  /** Writes `universalDependencies`, in place of the unlabelled ones that head rules give. */
  ud?: boolean;
}

/** The part of a `Sentence` that its dependencies come from. */
type Parsed = Pick<Sentence, 'tree' | 'tokens'> & { heads?: number[]; ud?: UdWord[] };

/** The argument's tree, and the argument itself if it is a sentence. */
function checked(parse: TreeLike | Parsed): { tree: Tree; sentence?: Parsed } {
  const tree = treeOf('the parse', parse);
  return { tree, sentence: isSentence(parse) ? parse : undefined };
}

/** Head rules from their text, in which a line such as `VP left VBD VP` is one search. */
export function readHeadRules(text: string): HeadRules {
  check('the text', text, ofType('string'));
  return read(text);
}

/**
 * For each word, the position of its head, counted from 1; 0 for the head of the sentence. A
 * sentence that has `heads` of its own keeps them, unless `headRules` are given.
 */
export function dependencies(parse: TreeLike | Parsed, options: HeadOptions = {}): number[] {
  const { tree, sentence } = checked(parse);
  checkOptions(options, HEAD_OPTION_RULES);
  if (sentence?.heads && !options.headRules) return [...sentence.heads];
  const finder = new HeadFinder(options.headRules);
  const heads = finder.dependencies(sentence ? withoutEmpties(tree, sentence) : tree);
  warnOfMissingRules(finder, options);
  return heads;
}

/** Heads are counted in tokens, which empty elements are not. */
function withoutEmpties(tree: Tree, { tokens }: Parsed): Tree {
  return leaves(tree).length > tokens.length ? withoutEmptyElements(tree, isTaggedEmpty)! : tree;
}

/**
 * For each real word of an English tree with Penn's labels, its place in basic Universal Dependencies.
 * Function tags and traces make the result better, so read a treebank with `raw`, and parse with
 * `ud`. A sentence that was parsed so keeps its own.
 */
export function universalDependencies(parse: TreeLike | Parsed): UdWord[] {
  return universalAnalysis(parse).arcs;
}

/** @internal The same, with the words that they are of. */
export function universalAnalysis(parse: TreeLike | Parsed): {
  words: TaggedWord[];
  arcs: UdWord[];
} {
  const { tree, sentence } = checked(parse);
  if (sentence) {
    const arcs = sentence.ud
      ? structuredClone(sentence.ud)
      : analyseTree(tree, isTaggedEmpty)?.arcs;
    return { words: sentence.tokens, arcs: arcs ?? [] };
  }
  const analysis = analyseTree(tree);
  return { words: analysis ? taggedWords(analysis.tree) : [], arcs: analysis?.arcs ?? [] };
}

/** The words, tags and `dependencies` as a CoNLL-U sentence, with the blank line that ends it. Empty if there are no words. */
export function toConllu(parse: TreeLike | Parsed, options: ConlluOptions = {}): string {
  const { tree, sentence } = checked(parse);
  checkOptions(options, { ...HEAD_OPTION_RULES, ud: ofType('boolean') });
  const { ud, ...headOptions } = options;
  const { words, arcs } = ud
    ? universalAnalysis(parse)
    : {
        arcs: dependencies(parse, headOptions),
        words: sentence?.tokens ?? taggedWords(tree),
      };
  const lines = wordsToConllu(words, arcs);
  return lines && lines + '\n';
}
