/** The Berkeley Parser's output: scores, a tab, and a tree under a root with no label. */
import { isLeaf, type Tree } from '../../tree/tree.js';
import { javaDouble } from '../gr/java-text.js';
import { isPartial, plainLabel } from '../gr/labels.js';
import type { BerkeleyOptions } from './options.js';

/** A binarised tree, with a Viterbi derivation's substates and log inside scores if it has them. */
export interface Derivation extends Tree {
  children: Derivation[];
  substate?: number;
  logInside?: number;
}

/** One tree of a sentence, and the logs of its and the sentence's probabilities. */
export interface Answer {
  tree: Derivation | null;
  score: number;
  ofTree: number;
  ofSentence: number;
}

const NO_TREE = '(())';
const NO_ANSWER = { tree: null, score: -Infinity, ofTree: -Infinity, ofSentence: -Infinity };

/** All that is written for a sentence. `answers` is empty if it has no tree. */
export function writeAnswers(answers: Answer[], options: BerkeleyOptions, name = ''): string {
  const lines = options.ec_format
    ? [`${answers.length}\t${name}`, ...answers.flatMap((answer) => charniakLines(answer, options))]
    : (answers.length > 0 ? answers : [NO_ANSWER]).map((answer) => {
        const tree = answer.tree ? `( ${underRoot(answer.tree, options)} )` : NO_TREE;
        return [...scoresOf(answer, options).map(([, score]) => score), tree].join('\t');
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

function charniakLines(answer: Answer, options: BerkeleyOptions): string[] {
  const scores = scoresOf(answer, options).map((named) => named.join(''));
  return [scores.join(',\t'), `(S1 ${underRoot(answer.tree!, options)} )`];
}

/** Each with what Charniak's format writes before it. */
function scoresOf({ score, ofTree, ofSentence }: Answer, options: BerkeleyOptions): string[][] {
  const scores: string[][] = [];
  if (options.tree_likelihood) scores.push(['', javaDouble(ofTree)]);
  if (options.sentence_likelihood) scores.push(['sentenceLikelihood ', javaDouble(ofSentence)]);
  const confidence = ofTree === -Infinity ? ofTree : ofTree - ofSentence;
  if (options.confidence) scores.push(['confidence ', javaDouble(confidence)]);
  else if (options.modelScore) scores.push(['maxRuleScore ', score.toFixed(8)]);
  return scores;
}

/** Several children of the root get brackets of their own. */
function underRoot(root: Derivation, options: BerkeleyOptions): string {
  const children = writeChildren(root, options);
  return children.length === 1 ? children[0] : `( ${children.join(' ')})`;
}

/** Unless trees are binarised, a part of a phrase gives way to its own children. */
function writeChildren(node: Derivation, options: BerkeleyOptions, into: string[] = []): string[] {
  for (const child of node.children) {
    const isHidden = !options.binarize && !isLeaf(child) && isPartial(child.label);
    if (isHidden) writeChildren(child, options, into);
    else into.push(writeNode(child, options));
  }
  return into;
}

function writeNode(node: Derivation, options: BerkeleyOptions): string {
  const { binarize, keepFunctionLabels, substates, scores } = options;
  const inner = isLeaf(node) ? node.word : writeChildren(node, options).join(' ');
  let { label } = node;
  if (substates && node.substate !== undefined) label += `-${node.substate}`;
  if (scores && node.logInside !== undefined) label += ` ${javaDouble(node.logInside)}`;
  return `(${binarize || keepFunctionLabels ? label : plainLabel(node.label)} ${inner})`;
}
