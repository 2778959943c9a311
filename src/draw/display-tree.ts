/** A tree as every drawing takes it: checked, with its text made fit to show. */
import { EspalierError } from '../base/errors.js';
import { emptyElementsOf } from '../tree/empty-elements.js';
import { fullLabel } from '../tree/labels.js';
import { checkDepth } from '../tree/nesting.js';
import type { Tree } from '../tree/tree.js';
import { runsRightToLeft, showable } from './characters.js';

export const DIRECTIONS = ['auto', 'ltr', 'rtl'] as const;

export interface DirectionOption {
  /** `rtl` puts the first word on the right. `auto`, the default, follows most of the words. */
  direction?: (typeof DIRECTIONS)[number];
}

export interface DisplayNode {
  /** The user's node. */
  source: Tree;
  /** With control characters made visible. */
  label: string;
  /** As a percentage. Empty if it has none, or if the node is as good as sure. */
  confidence: string;
  /** Likewise; only a tag has one. */
  word: string | undefined;
  children: DisplayNode[];
}

/** A trace, and the node that has its index. */
export interface Link {
  trace: DisplayNode;
  antecedent: DisplayNode;
}

export interface DisplayTree {
  /** The Penn Treebank's outer bracket, which has no label, is left out. */
  top: DisplayNode;
  /** Whether the first word stands on the right. */
  mirrored: boolean;
  /** From left to right. */
  links: Link[];
}

const MOST_NODES = 50_000;
/** Later traces keep their indices, but get no line. */
const MOST_LINKS = 500;

export function isMirrored(words: readonly string[], { direction }: DirectionOption): boolean {
  return direction === 'rtl' || (direction !== 'ltr' && runsRightToLeft(words));
}

/** A confidence is shown if it rounds below `surePercent`. */
export function displayTreeOf(
  tree: Tree,
  options: DirectionOption,
  surePercent = 100,
): DisplayTree {
  const displays = new Map<Tree, DisplayNode>();
  const words: string[] = [];
  let nodes = 0;
  const visit = (source: Tree & { confidence?: number }, depth: number): DisplayNode => {
    checkNode(source, depth, ++nodes);
    const percent = Math.round((source.confidence ?? 1) * 100);
    const word = source.word === undefined ? undefined : showable(source.word);
    if (source.word !== undefined) words.push(source.word);
    const children: DisplayNode[] = [];
    for (const child of word === undefined ? source.children : []) {
      children.push(visit(child, depth + 1));
    }
    const confidence = percent < surePercent ? `${percent}%` : '';
    const display = { source, label: showable(fullLabel(source)), confidence, word, children };
    displays.set(source, display);
    return display;
  };
  const root = visit(tree, 0);
  const top = root.label === '' && root.children.length === 1 ? root.children[0] : root;
  const links = emptyElementsOf(tree).flatMap(({ leaf, antecedent }) =>
    antecedent ? { trace: displays.get(leaf)!, antecedent: displays.get(antecedent.node)! } : [],
  );
  return { top, mirrored: isMirrored(words, options), links: links.slice(0, MOST_LINKS) };
}

function checkNode(node: Tree | undefined, depth: number, count: number): void {
  const { label, children, word = '' } = node ?? {};
  if (typeof label !== 'string' || typeof word !== 'string' || !Array.isArray(children)) {
    const reason =
      'a tree to draw must be {label, children, word?} throughout, as sentence.tree is';
    throw new EspalierError('bad-option', reason);
  }
  checkDepth(depth);
  if (count > MOST_NODES) {
    throw new EspalierError('too-large', `a tree of over ${MOST_NODES} nodes cannot be drawn`);
  }
}

/** In preorder, with the node itself. */
export function descendantsOf(display: DisplayNode, found: DisplayNode[] = []): DisplayNode[] {
  found.push(display);
  for (const child of display.children) descendantsOf(child, found);
  return found;
}

/** The label and its confidence as one text, for drawings that have only one style. */
export function heading({ label, confidence }: DisplayNode): string {
  return confidence ? `${label} ${confidence}` : label;
}
