/** The Berkeley Parser's output: scores, a tab, and a tree under a root with no label. */
import { isLeaf, type Tree } from '../../tree/tree.js';
import { javaDouble } from '../gr/java-text.js';
import { isPartial, plainLabel } from '../gr/labels.js';
import type { BerkeleyOptions } from './options.js';

/** A binarised tree, with a Viterbi derivation's substates and log inside scores if it has them. */
export interface AnnotatedTree extends Tree {
  /** At most two, as the grammar has them. */
  children: AnnotatedTree[];
  /** Of this node's label. */
  substate?: number;
  /** The natural log of this subtree's probability. */
  logInside?: number;
}

/** One tree of a sentence, and the logs of its and the sentence's probabilities. */
export interface ScoredParse {
  /** Null if the sentence has none. */
  tree: AnnotatedTree | null;
  /** The objective's. */
  score: number;
  /** log P(tree, words). */
  treeLogProbability: number;
  /** log P(words). */
  sentenceLogProbability: number;
}

const NO_TREE = '(())';
const NO_PARSE = {
  tree: null,
  score: -Infinity,
  treeLogProbability: -Infinity,
  sentenceLogProbability: -Infinity,
};

/** All that is written for a sentence. `parses` is empty if it has no tree. */
export function writeParses(parses: ScoredParse[], options: BerkeleyOptions, name = ''): string {
  const lines = options.ec_format
    ? [`${parses.length}\t${name}`, ...parses.flatMap((parse) => charniakLines(parse, options))]
    : (parses.length > 0 ? parses : [NO_PARSE]).map((parse) => {
        const tree = parse.tree ? `( ${underRoot(parse.tree, options)} )` : NO_TREE;
        return [...scoresOf(parse, options).map(([, score]) => score), tree].join('\t');
      });
  return ended(lines, options);
}

/** What stands for a sentence that was not parsed at all. */
export function writeSkipped(options: BerkeleyOptions): string {
  return ended([NO_TREE], options);
}

function ended(lines: string[], { kbest }: BerkeleyOptions): string {
  return lines.join('\n') + (kbest > 1 ? '\n\n' : '\n');
}

function charniakLines(parse: ScoredParse, options: BerkeleyOptions): string[] {
  const scores = scoresOf(parse, options).map((named) => named.join(''));
  return [scores.join(',\t'), `(S1 ${underRoot(parse.tree!, options)} )`];
}

/** Each with what Charniak's format writes before it. */
function scoresOf(
  { score, treeLogProbability, sentenceLogProbability }: ScoredParse,
  options: BerkeleyOptions,
): string[][] {
  const scores: string[][] = [];
  if (options.tree_likelihood) scores.push(['', javaDouble(treeLogProbability)]);
  if (options.sentence_likelihood)
    scores.push(['sentenceLikelihood ', javaDouble(sentenceLogProbability)]);
  const confidence =
    treeLogProbability === -Infinity
      ? treeLogProbability
      : treeLogProbability - sentenceLogProbability;
  if (options.confidence) scores.push(['confidence ', javaDouble(confidence)]);
  else if (options.modelScore) scores.push(['maxRuleScore ', score.toFixed(8)]);
  return scores;
}

/** Several children of the root get brackets of their own. */
function underRoot(root: AnnotatedTree, options: BerkeleyOptions): string {
  const children = writeChildren(root, options);
  return children.length === 1 ? children[0] : `( ${children.join(' ')})`;
}

/** Unless trees are binarised, a part of a phrase gives way to its own children. */
function writeChildren(
  node: AnnotatedTree,
  options: BerkeleyOptions,
  into: string[] = [],
): string[] {
  for (const child of node.children) {
    const isHidden = !options.binarize && !isLeaf(child) && isPartial(child.label);
    if (isHidden) writeChildren(child, options, into);
    else into.push(writeNode(child, options));
  }
  return into;
}

function writeNode(node: AnnotatedTree, options: BerkeleyOptions): string {
  const { binarize, keepFunctionLabels, substates, scores } = options;
  const inner = isLeaf(node) ? node.word : writeChildren(node, options).join(' ');
  let { label } = node;
  if (substates && node.substate !== undefined) label += `-${node.substate}`;
  if (scores && node.logInside !== undefined) label += ` ${javaDouble(node.logInside)}`;
  return `(${binarize || keepFunctionLabels ? label : plainLabel(node.label)} ${inner})`;
}
