/**
 * The minimal tree-to-tree rules of one aligned pair (Galley, Hopkins, Knight and Marcu 2004).
 * A rule starts at each frontier node: one whose words are linked to a stretch of the translation
 * that no other word is linked into. A target word without a link goes to the highest rule it can.
 */
import { isLeaf, type Tree } from '../../tree/tree.js';
import { BOTH, NOTHING, SOURCE } from '../grammar.js';

export interface RuleNode {
  label: string;
  /** For a tag, where its word and that word's partner stand. The partner may be NOTHING. */
  positions?: [source: number, target: number];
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
  /** By place in `order`, where that part of the target starts. */
  starts: number[];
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

/**
 * `partners` has for each English word its one target word, or NOTHING; at least one has one.
 * A phrase with no link has a rule of its own, or with `unlinked: 'inline'` lies inside the rule above.
 */
export function extractRules(
  tree: Tree,
  partners: ArrayLike<number>,
  targetLength: number,
  { unlinked = 'apart' }: { unlinked?: 'apart' | 'inline' } = {},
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
      const k = partners[word];
      const place = k === NOTHING ? placeOf([]) : { sides: BOTH, low: k, high: k, links: 1 };
      children.push({ label, positions: [word++, k], ...place });
      return;
    }
    const [first, firstBracket] = [children.length, brackets.length];
    for (const child of node.children) visit(child, children, brackets);
    const parent = { label, ...placeOf(children.slice(first)) };
    if (node === tree) [parent.low, parent.high] = [0, targetLength - 1];
    const isFrontier =
      parent.links > 0
        ? linksBefore[parent.high + 1] - linksBefore[parent.low] === parent.links
        : unlinked === 'apart';
    if (!isFrontier) {
      brackets.push([label, first, children.length]);
      return;
    }
    const own = children.splice(first, Infinity, parent);
    const inner = brackets
      .splice(firstBracket)
      .map(([name, from, end]): Bracket => [name, from - first, end - first]);
    rules.push({ parent, children: own, ...targetSide(parent, own), brackets: inner });
  };
  visit(tree, [], []);
  return rules;
}

function placeOf(children: AlignedNode[]): Omit<AlignedNode, 'label'> {
  const links = children.reduce((sum, child) => sum + child.links, 0);
  return {
    sides: links > 0 ? BOTH : SOURCE,
    low: Math.min(...children.map((child) => child.low)),
    high: Math.max(...children.map((child) => child.high)),
    links,
  };
}

function targetSide(
  parent: AlignedNode,
  children: AlignedNode[],
): Pick<TreeRule, 'order' | 'starts'> {
  const [order, starts]: number[][] = [[], []];
  for (let k = parent.low; k <= parent.high; k++) {
    const child = children.findIndex(({ low }) => low === k);
    order.push(child < 0 ? NOTHING : child);
    starts.push(k);
    if (child >= 0) k = children[child].high;
  }
  return { order, starts };
}
