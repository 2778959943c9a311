/**
 * X-bar binarisation with unary collapsing, and its exact inverse.
 * A phrase's children are joined from the left under *partial* copies of its label, and a chain of
 * unary nodes is kept as a list above the node that branches. No label is ever spelled anew, so
 * none can clash with a treebank's own.
 */
import { isLeaf, leaf, phrase, type Tree } from './tree.js';

/** One node of a binary tree. A list of them has children before their parents. */
export interface Span {
  /** Word positions: the span is start..end-1, and a word if it has width 1. */
  start: number;
  end: number;
  label: string;
  /** Whether it holds only the first children of a phrase. */
  partial: boolean;
  /** The unary nodes over it, from the top down. */
  above: readonly string[];
}

export interface BinaryTree {
  words: string[];
  spans: Span[];
}

export function binarize(tree: Tree): BinaryTree {
  const words: string[] = [];
  const spans: Span[] = [];
  const visit = (top: Tree): void => {
    const above: string[] = [];
    let node = top;
    for (; node.children.length === 1; node = node.children[0]) above.push(node.label);
    const { label, children } = node;
    const start = words.length;
    if (isLeaf(node)) words.push(node.word);
    for (let i = 0; i < children.length; i++) {
      visit(children[i]);
      if (i === 0 || i === children.length - 1) continue;
      spans.push({ start, end: words.length, label, partial: true, above: [] });
    }
    spans.push({ start, end: words.length, label, partial: false, above });
  };
  visit(tree);
  return { words, spans };
}

export function unbinarize({ words, spans }: BinaryTree): Tree {
  /** For each finished span, what it adds to its parent's children. */
  const stack: Tree[][] = [];
  for (const { start, end, label, partial, above } of spans) {
    let nodes: Tree[];
    if (end - start === 1) nodes = [leaf(label, words[start])];
    else {
      const [left, right] = stack.splice(-2);
      left.push(...right);
      nodes = partial ? left : [phrase(label, left)];
    }
    for (let i = above.length - 1; i >= 0; i--) nodes = [phrase(above[i], nodes)];
    stack.push(nodes);
  }
  return stack[0][0];
}
