/** The arguments that stand for trees, in every form in which the library hands trees out. */
import { check, isObject, listOf, type Validator } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';
import { checkDepth } from '../tree/nesting.js';
import { isLeaf, type Tree } from '../tree/tree.js';
import type { Sentence } from './sentence.js';

/** A tree or one of its nodes, or what holds one: a `Sentence`, a `Phrase` or a `Match`. */
export type TreeLike<T extends Tree = Tree> = T | { tree: T } | { node: T };

/** A leaf that was written by hand may lack its empty list of children. */
function isNode(value: unknown): value is Tree {
  if (!isObject(value) || typeof value.label !== 'string') return false;
  const { word, children } = value;
  if (word === undefined) return Array.isArray(children);
  return typeof word === 'string' && (children === undefined || Array.isArray(children));
}

/** @internal The node that a value is or holds. What lies below that is not looked at. */
export function nodeIn(value: unknown): Tree | undefined {
  if (isNode(value)) return value;
  return isObject(value) ? [value.tree, value.node].find(isNode) : undefined;
}

const TOKENS = listOf('tokens', isObject);

/** @internal */
export function isSentence(value: unknown): value is Sentence {
  return isObject(value) && TOKENS.accepts(value.tokens) && isNode(value.tree);
}

function hint(value: unknown): string | undefined {
  if (typeof value === 'string') return 'readTrees reads brackets, and a parser parses text';
  if (!isObject(value)) return undefined;
  if (Array.isArray(value) && nodeIn(value[0])) return 'give one of its items, such as list[0]';
  if (Symbol.asyncIterator in value) return 'take its sentences with "for await"';
  return typeof value.brackets === 'string' ? 'readTrees reads its brackets' : undefined;
}

/** @internal */
export const TREE: Validator = {
  expected: 'a tree or a parsed sentence',
  accepts: (value) => nodeIn(value) !== undefined,
  hint,
};

/** @internal */
export const TREES: Validator = {
  ...listOf('trees or parsed sentences', (item) => TREE.accepts(item)),
  hint(value) {
    if (!Array.isArray(value)) return nodeIn(value) ? 'put it in a list' : hint(value);
    const index = value.findIndex((item) => !nodeIn(item));
    if (!Array.isArray(value[index])) return hint(value[index]) ?? `item ${index} is neither`;
    return `item ${index} is a list itself, which flat() would undo`;
  },
};

const CHILD: Validator = {
  expected: "a node such as {label: 'NN', children: [], word: 'dog'}",
  accepts: isNode,
};

/** Throws at anything that is no node. Returns whether every leaf has its list of children. */
function checkNodes(node: Tree, depth: number): boolean {
  checkDepth(depth);
  if (isLeaf(node)) return node.children !== undefined;
  let isComplete = true;
  for (const child of node.children) {
    if (!isNode(child)) check(`each child of "${node.label}"`, child, CHILD);
    isComplete = checkNodes(child, depth + 1) && isComplete;
  }
  return isComplete;
}

function completed(node: Tree): Tree {
  return { ...node, children: isLeaf(node) ? [] : node.children.map(completed) };
}

/**
 * @internal The very tree that was given, checked throughout, for code that hands its nodes back.
 * That code must not read the children of a leaf. `name` is what a refusal calls the argument.
 */
export function givenTree<T extends Tree>(name: string, given: TreeLike<T>): T {
  check(name, given, TREE);
  const tree = nodeIn(given)!;
  checkNodes(tree, 0);
  return tree as T;
}

/** @internal The same for any other code: a copy, if a leaf lacks its list of children. */
export function treeOf(name: string, given: TreeLike): Tree {
  check(name, given, TREE);
  const tree = nodeIn(given)!;
  return checkNodes(tree, 0) ? tree : completed(tree);
}

/** @internal For a call that takes one or many. An error gets the index of its item. */
export function mapEach<Item, Result>(
  given: Item | Iterable<Item>,
  use: (item: Item, index: number) => Result,
): Result[] {
  const results: Result[] = [];
  const isList = isObject(given) && Symbol.iterator in given;
  for (const item of (isList ? given : [given]) as Iterable<Item>) {
    const index = results.length;
    try {
      results.push(use(item, index));
    } catch (error) {
      throw error instanceof EspalierError ? error.at({ index }) : error;
    }
  }
  return results;
}

/** @internal For a call that takes only a list. */
export function treesOf(name: string, given: readonly TreeLike[]): Tree[] {
  check(name, given, TREES);
  return mapEach(given, (item: TreeLike) => treeOf(name, item));
}
