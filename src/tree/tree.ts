/** The tree type that every other part shares. Plain data: it survives JSON and structuredClone. */

/** A phrase with its children, or a leaf: one word under its tag. */
export interface Tree {
  /** The phrase label or, on a leaf, the tag. A bare word beside phrases has the empty tag. */
  label: string;
  /** Empty on a leaf. */
  children: Tree[];
  /** Present on a leaf only. */
  word?: string;
  /** From a parser with `functionTags`: such as `['SBJ']` for a subject. Every phrase has the list. */
  functions?: string[];
  /** From a parser with `emptyElements`: the index of an antecedent, which ends its traces' words. */
  coindex?: number;
}

export interface Leaf extends Tree {
  word: string;
}

/** The label at the top of every cleaned or parsed tree. */
export const ROOT = 'ROOT';

export function leaf(tag: string, word: string): Leaf {
  return { label: tag, children: [], word };
}

export function phrase(label: string, children: Tree[]): Tree {
  return { label, children };
}

export function isLeaf(tree: Tree): tree is Leaf {
  return tree.word !== undefined;
}

/** Every node, from left to right, each before those inside it. */
export function preorder<T extends Tree>(tree: T): T[] {
  const found: T[] = [];
  const pending: Tree[] = [tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    found.push(node as T);
    if (isLeaf(node)) continue;
    for (let i = node.children.length - 1; i >= 0; i--) pending.push(node.children[i]);
  }
  return found;
}

/** The leaves from left to right. */
export function leaves(tree: Tree): Leaf[] {
  const found: Leaf[] = [];
  const pending = [tree];
  for (let node = pending.pop(); node; node = pending.pop()) {
    for (let i = node.children.length - 1; i >= 0; i--) pending.push(node.children[i]);
    if (isLeaf(node)) found.push(node);
  }
  return found;
}
