/**
 * X-bar binarisation with unary collapsing, and its exact inverse.
 * A phrase's children are joined under *partial* copies of its label, from the left or outward from
 * its head, and a chain of unary nodes is kept as a list above the node that branches. No label is
 * ever spelled anew, so none can clash with a treebank's own.
 */
import { isLeaf, leaf, phrase, type Tree } from './tree.js';

/** One node of a binary tree. A list of them has children before their parents. */
export interface Span {
  /** Word positions: the span is start..end-1, and a word if it has width 1. */
  start: number;
  end: number;
  label: string;
  /** Whether it holds only some of the children of a phrase. */
  partial: boolean;
  /** The unary nodes over it, from the top down. */
  above: readonly string[];
  /** Set if the head is in the right one of its two parts. */
  rightHeaded?: true;
}

export interface BinaryTree {
  words: string[];
  spans: Span[];
}

/** The head child takes its right siblings first and then its left ones, each from the nearest. */
export function binarize(tree: Tree, headChild: (phrase: Tree) => number = () => 0): BinaryTree {
  const words: string[] = [];
  const spans: Span[] = [];
  const visit = (top: Tree): void => {
    const above: string[] = [];
    let node = top;
    for (; node.children.length === 1; node = node.children[0]) above.push(node.label);
    const { label, children } = node;
    if (isLeaf(node)) {
      const end = words.push(node.word);
      spans.push({ start: end - 1, end, label, partial: false, above });
      return;
    }
    const head = headChild(node);
    const starts: number[] = [];
    const partial = (first: number): Span => ({
      start: starts[first],
      end: words.length,
      label,
      partial: true,
      above: [],
    });
    for (let i = 0; i < children.length; i++) {
      starts.push(words.length);
      visit(children[i]);
      if (i > head) spans.push(partial(head));
    }
    for (let i = head - 1; i >= 0; i--) spans.push({ ...partial(i), rightHeaded: true });
    Object.assign(spans.at(-1)!, { partial: false, above });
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
