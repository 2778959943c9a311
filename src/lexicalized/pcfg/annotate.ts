/** Training trees with a head child and a state on every node, as each kind of PCFG sees them. */
import type { HeadFinder } from '../../tree/heads.js';
import { ROOT, type Tree } from '../../tree/tree.js';
import type { State, States } from './states.js';

export interface AnnotatedNode {
  /** As in the treebank. */
  label: string;
  /** Null for the root. */
  parent: AnnotatedNode | null;
  /** None for a word. */
  children: AnnotatedNode[];
  /** The head's place among the children. */
  head: number;
  /** The head word, in lower case. */
  word: string;
  /** The head word's tag. */
  tag: string;
  /** The annotation that comes from its own subtree. */
  inner: string;
  /** Its label with all its annotation. */
  state: State;
  /** Its state without the annotation that comes from above. Smoothing backs off to this one. */
  family: State;
}

export interface Splits {
  /** Called for a node after its children. */
  inner(node: AnnotatedNode): string;
  /** Ever more exact descriptions of the node's place; the last one seen `least` times is taken. */
  outer(node: AnnotatedNode): string[];
  /** How often a description from `outer` must occur to be used. */
  least: number;
}

export const NO_SPLITS: Splits = { inner: () => '', outer: () => [], least: 0 };

/** Johnson 1998: each phrase is marked with its parent's label. */
export const PARENT_SPLITS: Splits = {
  ...NO_SPLITS,
  outer: ({ parent, children }) => (parent && children.length > 0 ? [parent.label] : []),
};

export function forEachNode(node: AnnotatedNode, visit: (node: AnnotatedNode) => void): void {
  for (const child of node.children) forEachNode(child, visit);
  visit(node);
}

/** A root with several children gets one child, a partial state, that holds them. */
export function toNodes(tree: Tree, heads: HeadFinder, { root }: States): AnnotatedNode {
  const make = (
    label: string,
    children: AnnotatedNode[],
    head: number,
    word = '',
  ): AnnotatedNode => {
    const source = children.at(head) ?? { word: word.toLowerCase(), tag: label };
    const node = {
      label,
      parent: null,
      children,
      head,
      word: source.word,
      tag: source.tag,
      inner: '',
      state: root,
      family: root,
    };
    for (const child of children) child.parent = node;
    return node;
  };
  const convert = (from: Tree): AnnotatedNode =>
    make(from.label, from.children.map(convert), heads.headChild(from), from.word);
  const top = convert({ label: ROOT, children: tree.children });
  return top.children.length > 1 ? make(ROOT, [top], 0) : top;
}

/** The lexicon keeps a tag's substate in a byte. */
const MOST_TAG_STATES = 256;

export function annotate(roots: readonly AnnotatedNode[], splits: Splits, states: States): void {
  const counts = new Map<State, number>();
  const choices: [node: AnnotatedNode, marked: State[]][] = [];
  const describe = (node: AnnotatedNode): void => {
    const { label, parent, children } = node;
    if (!parent) return;
    const holdsRoot = label === ROOT && !parent.parent && children.length > 1;
    const kind = children.length === 0 ? 'tag' : holdsRoot ? 'partial' : 'phrase';
    node.inner = splits.inner(node);
    node.family = states.get(kind, label, node.inner);
    const marked = splits.outer(node).map((m) => states.get(kind, label, `${node.inner}^${m}`));
    for (const state of marked) counts.set(state, (counts.get(state) ?? 0) + 1);
    choices.push([node, marked.reverse()]);
  };
  for (const root of roots) forEachNode(root, describe);
  const tagStates = new Map<string, Set<State>>();
  for (const [node, marked] of choices) {
    node.state = marked.find((state) => counts.get(state)! >= splits.least) ?? node.family;
    if (node.children.length > 0) continue;
    const siblings = tagStates.get(node.label) ?? new Set();
    if (siblings.size >= MOST_TAG_STATES - 1 && !siblings.has(node.state)) {
      node.state = node.family = states.get('tag', node.label);
    }
    tagStates.set(node.label, siblings.add(node.state));
  }
}
