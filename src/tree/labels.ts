/** The parts of a label such as `NP-SBJ-1`: its category, its function tags and its index. */
import { category } from './clean.js';
import { checkDepth } from './nesting.js';
import type { Tree } from './tree.js';

export interface LabelParts {
  /** `NP` */
  category: string;
  /** `['SBJ']` */
  functions: string[];
  /** The index that the node shares with its traces. The `2` of a gapped `NP=2` is none. */
  coindex?: number;
}

/** Whatever is neither a tag nor an index, as in `NP-` or `NP-1a`, is passed over. */
export function splitLabel(label: string): LabelParts {
  const parts: LabelParts = { category: category(label), functions: [], coindex: undefined };
  if (parts.category === label) return parts;
  for (const [, mark, part] of label.slice(parts.category.length).matchAll(/([-=])([^-=]+)/g)) {
    if (!/^\d/.test(part)) parts.functions.push(part);
    else if (mark === '-' && /^\d+$/.test(part)) parts.coindex = Number(part);
  }
  return parts;
}

/** The label as a treebank writes it, with the node's `functions` and `coindex`. */
export function fullLabel({ label, functions, coindex }: Tree): string {
  const tagged =
    Array.isArray(functions) && functions.length > 0 ? `${label}-${functions.join('-')}` : label;
  return coindex === undefined ? tagged : `${tagged}-${coindex}`;
}

/** The same for a treebank's node, whose label holds them, and a parser's, which has fields for them. */
export function labelParts(node: Tree): LabelParts {
  const parts = splitLabel(node.label);
  if (Array.isArray(node.functions)) for (const tag of node.functions) parts.functions.push(tag);
  parts.coindex = node.coindex ?? parts.coindex;
  return parts;
}

/** Whether any label is more than its category. Most trees have none, and need no work on roles. */
export function hasAnnotation(tree: Tree, depth = 0): boolean {
  checkDepth(depth);
  const { label, functions, coindex, children } = tree;
  if (functions?.length || coindex !== undefined || category(label) !== label) return true;
  return children.some((child) => hasAnnotation(child, depth + 1));
}

/** Subtrees whose labels stay are shared. The others lose every field but the three of a plain tree. */
function relabelled(tree: Tree, labelOf: (node: Tree) => string, depth = 0): Tree {
  checkDepth(depth);
  const label = labelOf(tree);
  const children = tree.children.map((child) => relabelled(child, labelOf, depth + 1));
  if (label === tree.label && children.every((child, i) => child === tree.children[i])) return tree;
  return { label, children, ...(tree.word !== undefined && { word: tree.word }) };
}

/** A parser's tree as a treebank would have it. */
export function withFullLabels(tree: Tree): Tree {
  return hasAnnotation(tree) ? relabelled(tree, fullLabel) : tree;
}

/** The same, with `NP-SBJ` for `NP-SBJ-1` and `NP-SBJ=2`. */
export function withoutIndices(tree: Tree): Tree {
  if (!hasAnnotation(tree)) return tree;
  return relabelled(tree, (node) => {
    const label = fullLabel(node);
    const base = category(label);
    return base === label
      ? label
      : base + label.slice(base.length).replace(/[-=]\d+(?=[-=]|$)/g, '');
  });
}
