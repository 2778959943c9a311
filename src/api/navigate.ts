/** Moving about in a tree, which is plain data with no methods and no links to parents. */
import { checkOptions } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';
import { isTaggedEmpty } from '../tree/empty-elements.js';
import { HeadFinder, warnOfMissingRules, type HeadOptions } from '../tree/heads.js';
import { isLeaf, preorder, type Tree } from '../tree/tree.js';
import { givenTree, mapEach, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

/** Every node of a tree or of several, leaves included: left to right, each before those inside it. */
export function walk<T extends Tree>(trees: TreeLike<T> | Iterable<TreeLike<T>>): T[] {
  return mapEach(trees, (one: TreeLike<T>) => givenTree<T>('each thing walked', one)).flatMap(
    preorder,
  );
}

/** The node directly above `node` in `tree`, which is searched for it. The top node has none. */
export function parentOf<T extends Tree>(node: TreeLike<T>, tree: TreeLike<T>): T | undefined {
  const child = givenTree('the node', node);
  const top = givenTree('the second argument, in which the parent is sought,', tree);
  if (child === top) return undefined;
  const parent = preorder(top).find((one) => !isLeaf(one) && one.children.includes(child));
  if (parent) return parent;
  const reason =
    'the node is not in this tree; give the node first, then the tree that it came from';
  throw new EspalierError('bad-option', reason);
}

const hasWords = (node: Tree): boolean =>
  isLeaf(node) ? !isTaggedEmpty(node) : node.children.some(hasWords);

/**
 * The leaf of a node's head word, by the same rules as `dependencies`: its `word`, and its tag as
 * `label`. A node with no word, or with only empty elements, has none.
 */
export function headOf<T extends Tree>(node: TreeLike<T>, options?: HeadOptions): T | undefined {
  let head: Tree = givenTree('the node', node);
  // `nodes.map(headOf)` passes an index here.
  if (options === undefined || typeof options === 'number') options = {};
  checkOptions(options, HEAD_OPTION_RULES);
  if (!hasWords(head)) return undefined;
  const finder = new HeadFinder(options.headRules);
  while (!isLeaf(head)) {
    const children = head.children.filter(hasWords);
    head = children[finder.headChild({ label: head.label, children })];
  }
  warnOfMissingRules(finder, options);
  return head as Tree as T;
}
