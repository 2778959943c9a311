/**
 * Places a tree with every node one row below its parent, so that each word stays by its tag. Subtrees
 * move together until their outlines meet (Reingold and Tilford 1981), but the words keep their order
 * from left to right. Linear in the nodes times the depth.
 */
import type { DisplayNode } from '../display-tree.js';
import type { Metrics, PlacedNode, TreeLayout } from '../layout.js';

export interface CompactMetrics extends Required<Omit<Metrics, 'widthOf'>> {
  /**
   * The width of a node's own text in each half row, from its label's down. An even half row holds
   * labels, and an odd one the edges or words beneath them.
   */
  widthsOf: (display: DisplayNode) => number[];
  /** The ends of the traces' lines. Nothing may stand beneath them. */
  linked: ReadonlySet<DisplayNode>;
}

/** A word, or the words of a folded phrase. */
interface WordBlock {
  /** Its middle. */
  x: number;
  /** Its width. */
  width: number;
}

/** What a subtree takes up, measured from its root's middle. */
interface Outline {
  /** By half row, the least x. */
  left: number[];
  /** By half row, the greatest. */
  right: number[];
  /** How many half rows hold text. Those after are only kept clear for a trace's line. */
  depth: number;
  /** The leftmost. */
  first: WordBlock;
  /** The rightmost. */
  last: WordBlock;
}

/** However narrow two words are, the second one's middle lies this far past the first one's. */
const LEAST_STEP = 14;
/** The half rows that a folded phrase may add beneath the deepest label. */
const SPARE_DEPTH = 40;

/** Parents come before their children. `left` and `width` are the subtree's extent. */
export function layOutCompactly(
  top: DisplayNode,
  mirrored: boolean,
  { widthsOf, childrenOf, gap, linked }: CompactMetrics,
): Omit<TreeLayout, 'tagRow'> {
  const nodes: PlacedNode[] = [];
  const build = (display: DisplayNode, row: number): PlacedNode => {
    const node: PlacedNode = { display, x: 0, left: 0, width: 0, row, children: [] };
    nodes.push(node);
    for (const child of childrenOf(display)) node.children.push(build(child, row + 1));
    if (mirrored) node.children.reverse();
    return node;
  };
  build(top, 0);
  const floor = 2 * nodes.reduce((most, { row }) => Math.max(most, row), 0) + SPARE_DEPTH;

  /** Leaves each child's `x`, and the node's `left`, measured from the node's middle. */
  const outlineOf = (node: PlacedNode): Outline => {
    const widths = widthsOf(node.display);
    const outline =
      node.children.length > 0
        ? joined(node.children, node.children.map(outlineOf), widths[0], gap)
        : ownOutline(widths);
    node.left = Math.min(...outline.left);
    node.width = Math.max(...outline.right) - node.left;
    if (!linked.has(node.display)) return outline;
    for (let at = outline.depth - 1; at < floor - 2 * node.row; at++) {
      if (at <= outline.depth) widen(outline, at, node.left, node.left + node.width);
      else widen(outline, at, 0, 0);
    }
    return outline;
  };
  outlineOf(nodes[0]);

  nodes[0].x = -nodes[0].left;
  for (const node of nodes) {
    node.left += node.x;
    for (const child of node.children) child.x += node.x;
  }
  return { nodes, width: nodes[0].width };
}

function ownOutline(widths: number[]): Outline {
  const block = { x: 0, width: widths.at(-1)! };
  const right = widths.map((width) => width / 2);
  return { left: right.map((x) => -x), right, depth: widths.length, first: block, last: block };
}

function widen({ left, right }: Outline, at: number, from: number, to: number): void {
  left[at] = Math.min(left[at] ?? from, from);
  right[at] = Math.max(right[at] ?? to, to);
}

/** The children side by side, under a label of this width. */
function joined(children: PlacedNode[], outlines: Outline[], label: number, gap: number): Outline {
  const [row] = outlines;
  for (let i = 1; i < children.length; i++) {
    const next = outlines[i];
    const step = Math.max(LEAST_STEP, Math.abs(row.last.width - next.first.width) / 2);
    let x = row.last.x + step - next.first.x;
    for (let at = 0; at < Math.min(row.right.length, next.left.length); at++) {
      x = Math.max(x, row.right[at] + gap - next.left[at]);
    }
    next.left.forEach((left, at) => widen(row, at, left + x, next.right[at] + x));
    row.depth = Math.max(row.depth, next.depth);
    row.last = { ...next.last, x: next.last.x + x };
    children[i].x = x;
  }
  const span = children.at(-1)!.x;
  // An edge that is nearly upright looks like a mistake.
  const middle = children.find(({ x }) => Math.abs(x - span / 2) <= gap)?.x ?? span / 2;
  for (const child of children) child.x -= middle;
  const moved = (block: WordBlock): WordBlock => ({ ...block, x: block.x - middle });
  return {
    left: [-label / 2, -middle, ...row.left.map((x) => x - middle)],
    right: [label / 2, span - middle, ...row.right.map((x) => x - middle)],
    depth: row.depth + 2,
    first: moved(row.first),
    last: moved(row.last),
  };
}
