/** The words and the text of a tree's nodes, and the phrases of a sentence. */
import { check, isObject, ofType, type Validator } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';
import { isTaggedEmpty } from '../tree/empty-elements.js';
import { labelParts, splitLabel } from '../tree/labels.js';
import { isLeaf, preorder, ROOT, type Leaf, type Tree } from '../tree/tree.js';
import { spaced, type ParseTree, type Sentence } from './sentence.js';
import { givenTree, isSentence, mapEach, nodeIn, TREE, type TreeLike } from './tree-arguments.js';

/** A node with its text. `input.slice(start, end) === text`, unless the input was CoNLL-U. */
export interface Phrase {
  /** The phrase as typed. */
  text: string;
  /** Where the phrase starts in the input, in UTF-16 code units. */
  start: number;
  /** The offset just after the phrase. */
  end: number;
  /** The phrase's node in the sentence's tree. */
  tree: ParseTree;
}

/** What a node's text is cut from. */
type Typed = Pick<Sentence, 'text' | 'tokens'>;

const hasText = (value: unknown): value is { text: string } =>
  isObject(value) && typeof value.text === 'string';

const hasSpan = (node: unknown): node is ParseTree => isObject(node) && Array.isArray(node.span);

/** @internal The value, if it is a sentence that has its text. */
export function typedIn(value: unknown): Typed | undefined {
  return isSentence(value) && hasText(value) ? value : undefined;
}

/** It has offsets if it is from a parse. */
type WordLeaf = Leaf & { start?: number; end?: number };

function wordLeaves(node: Tree, found: WordLeaf[] = []): WordLeaf[] {
  if (!isLeaf(node)) for (const child of node.children) wordLeaves(child, found);
  else if (!isTaggedEmpty(node)) found.push(node);
  return found;
}

/** The words under a node, from left to right, without empty elements. */
export function wordsOf(node: TreeLike): string[] {
  return wordLeaves(givenTree('the node', node)).map(({ word }) => word);
}

/**
 * The text of a node, without empty elements. With its `sentence`, it is exactly as typed. Without,
 * one space stands between two words, unless they are from a parse and touched in the input.
 */
export function textOf(node: TreeLike, sentence?: Sentence): string {
  const tree = givenTree('the node', node);
  // `nodes.map(textOf)` passes an index here.
  if (sentence === undefined || typeof sentence === 'number')
    return tree !== node && hasText(node) ? node.text : nodeText(tree);
  check('the sentence', sentence, {
    ...TREE,
    expected: 'a parsed sentence',
    accepts: (value) => typedIn(value) !== undefined,
  });
  if (preorder<Tree>(givenTree('the sentence', sentence)).includes(tree))
    return nodeText(tree, sentence);
  throw new EspalierError('bad-option', 'the node is not in this sentence');
}

/** @internal `textOf` for a node that is checked. */
export function nodeText(node: Tree, sentence?: Typed): string {
  if (sentence && hasSpan(node)) return textOfSpan(sentence, node.span);
  let text = '';
  let reached: number | undefined;
  for (const { word, start, end } of wordLeaves(node)) {
    text += text === '' || (start !== undefined && start === reached) ? word : ` ${word}`;
    reached = end;
  }
  return text;
}

/** As typed; or the words with spaces between, if that is what the sentence's `text` is. */
function textOfSpan({ text, tokens }: Typed, [first, after]: [number, number]): string {
  const words = tokens.slice(first, after);
  if (words.length === 0) return '';
  const origin = tokens[0].start;
  if (text.length !== tokens.at(-1)!.end - origin) return spaced(words);
  return text.slice(words[0].start - origin, words.at(-1)!.end - origin);
}

const PARSED: Validator = {
  expected: 'what a parser gave',
  accepts: (value) => hasSpan(nodeIn(value)),
  hint: (value) =>
    nodeIn(value) ? "a treebank's tree has no offsets, so use grep('NP', tree)" : TREE.hint!(value),
};

/**
 * The nodes with this label or tag, left to right, each before those inside it; with no label, all
 * but the root and the leaves. It takes a sentence, a part of one, or a list of either. After a
 * parse with `functionTags`, `NP-SBJ` finds the `NP`s that have that tag, and `-TMP` any phrase that
 * has it. Empty elements are passed over.
 */
export function phrases(
  sentences: TreeLike<ParseTree> | Iterable<TreeLike<ParseTree>>,
  label?: string,
): Phrase[] {
  const parses = mapEach(sentences, (one: TreeLike<ParseTree>) => {
    check('each sentence', one, PARSED);
    return { top: givenTree('each sentence', one), sentence: typedIn(one) };
  });
  if (label !== undefined) check('the label', label, ofType('string'));
  const isWanted = label === undefined ? isPhrase : labelTest(label);
  return parses.flatMap(({ top, sentence }) =>
    preorder(top)
      .filter((tree) => hasSpan(tree) && tree.span[0] < tree.span[1] && isWanted(tree))
      .map((tree) => ({ text: nodeText(tree, sentence), start: tree.start, end: tree.end, tree })),
  );
}

const isPhrase = (node: Tree): boolean => !isLeaf(node) && node.label !== ROOT;

function labelTest(label: string): (node: Tree) => boolean {
  const hasAnyCategory = /^-.*[^-]$/.test(label);
  const wanted = splitLabel(hasAnyCategory ? `X${label}` : label);
  return (node) => {
    if (node.label === label) return true;
    const { category, functions, coindex } = labelParts(node);
    return (
      (hasAnyCategory ? wanted.functions.length > 0 : category === wanted.category) &&
      wanted.functions.every((tag) => functions.includes(tag)) &&
      (wanted.coindex === undefined || wanted.coindex === coindex)
    );
  };
}
