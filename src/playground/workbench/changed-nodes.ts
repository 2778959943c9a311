/** Where a script has changed a tree. */
import { fullLabel } from '../../tree/labels.js';
import { nodeSpans } from '../../tree/node-spans.js';
import { leaves, type Tree } from '../../tree/tree.js';

/**
 * The nodes of `tree` that `other` lacks, told by their labels, words and numbers of children. Of
 * several alike, those over the same words are paired first, since an edit shifts all later spans.
 */
export function changedNodes(tree: Tree, other: Tree): Tree[] {
  const shapeOf = (node: Tree): string =>
    JSON.stringify([fullLabel(node), node.word, node.children.length]);
  const withWords = (node: Tree): string =>
    shapeOf(node) +
    leaves(node)
      .map(({ word }) => word)
      .join(' ');
  let [own, others] = [tree, other].map((one) => nodeSpans(one).map(({ node }) => node));
  for (const keyOf of [withWords, shapeOf]) {
    [own, others] = [unpaired(own, others, keyOf), unpaired(others, own, keyOf)];
  }
  return own;
}

function unpaired(nodes: Tree[], others: Tree[], keyOf: (node: Tree) => string): Tree[] {
  const counts = new Map<string, number>();
  for (const key of others.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return nodes.filter((node) => {
    const key = keyOf(node);
    const left = counts.get(key) ?? 0;
    counts.set(key, left - 1);
    return left <= 0;
  });
}
