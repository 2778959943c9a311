/**
 * The minimal tree-to-tree rules of one aligned pair (Galley, Hopkins, Knight and Marcu 2004).
 * A rule starts at each frontier node: one whose words are linked to a stretch of the translation
 * that no other word is linked into. A target word without a link goes to the highest rule it can.
 */
import { isLeaf, type Tree } from '../../tree/tree.js';
import { BOTH, NOTHING, SOURCE } from '../grammar.js';

export interface RuleNode {
  label: string;
  isTag: boolean;
  /** BOTH, or SOURCE if none of its words has a link. */
  sides: number;
}

/** An English node inside a rule, over the children from `first` up to `end`. */
export type Bracket = [label: string, first: number, end: number];

export interface TreeRule {
  parent: RuleNode;
  /** In English order. */
  children: RuleNode[];
  /** The target side: places in `children`, and NOTHING for each word without a link. */
  order: number[];
  brackets: Bracket[];
}

/** A node with its span in the target. */
interface AlignedNode extends RuleNode {
  /** The first target word that it covers. */
  low: number;
  /** The last. */
  high: number;
  /** How many links its words have. */
  links: number;
}

/** `partners` has for each English word its one target word, or NOTHING; at least one has one. */
export function extractRules(
  tree: Tree,
  partners: ArrayLike<number>,
  targetLength: number,
): TreeRule[] {
  const rules: TreeRule[] = [];
  const linksBefore = new Int32Array(targetLength + 1);
  for (const partner of Array.from(partners)) if (partner !== NOTHING) linksBefore[partner + 1] = 1;
  for (let k = 0; k < targetLength; k++) linksBefore[k + 1] += linksBefore[k];
  let word = 0;

  /** Adds the node to the rule above it: as one child if it is a frontier node, else as its own. */
  const visit = (node: Tree, children: AlignedNode[], brackets: Bracket[]): void => {
    const { label } = node;
    if (isLeaf(node)) {
      const k = partners[word++];
      const place = k === NOTHING ? placeOf([]) : { sides: BOTH, low: k, high: k, links: 1 };
      children.push({ label, isTag: true, ...place });
      return;
    }
    const [first, firstBracket] = [children.length, brackets.length];
    for (const child of node.children) visit(child, children, brackets);
    const parent = { label, isTag: false, ...placeOf(children.slice(first)) };
    if (node === tree) [parent.low, parent.high] = [0, targetLength - 1];
    if (parent.links > 0 && linksBefore[parent.high + 1] - linksBefore[parent.low] > parent.links) {
      brackets.push([label, first, children.length]);
      return;
    }
    const own = children.splice(first, Infinity, parent);
    const inner = brackets
      .splice(firstBracket)
      .map(([name, from, end]): Bracket => [name, from - first, end - first]);
    rules.push({ parent, children: own, order: targetOrder(parent, own), brackets: inner });
  };
  visit(tree, [], []);
  return rules;
}

function placeOf(children: AlignedNode[]): Omit<AlignedNode, 'label' | 'isTag'> {
  const links = children.reduce((sum, child) => sum + child.links, 0);
  return {
    sides: links > 0 ? BOTH : SOURCE,
    low: Math.min(...children.map((child) => child.low)),
    high: Math.max(...children.map((child) => child.high)),
    links,
  };
}

function targetOrder(parent: AlignedNode, children: AlignedNode[]): number[] {
  const order: number[] = [];
  for (let k = parent.low; k <= parent.high; k++) {
    const child = children.findIndex(({ low }) => low === k);
    order.push(child < 0 ? NOTHING : child);
    if (child >= 0) k = children[child].high;
  }
  return order;
}
