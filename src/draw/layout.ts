/**
 * Places an upright tree, in whole units: pixels, or a terminal's cells. Every subtree has a band of
 * its own and every word stands under its tag, so no label meets another and no edges cross.
 * Linear in the nodes.
 */
import type { DisplayNode } from './display-tree.js';

export interface PlacedNode {
  display: DisplayNode;
  /** The unit in the middle of the label. */
  x: number;
  /** The left edge of the subtree's band. */
  left: number;
  /** The band's width. */
  width: number;
  /** A phrase's depth. The tags share the row after the deepest phrase. */
  row: number;
  /** From left to right. */
  children: PlacedNode[];
}

export interface TreeLayout {
  /** Parents come before their children. */
  nodes: PlacedNode[];
  /** Of the whole tree. */
  width: number;
  /** The row that all tags share. */
  tagRow: number;
}

export interface Metrics {
  /** The room for a node's own text. */
  widthOf: (display: DisplayNode) => number;
  /** Between bands. It is odd, as widths are made to be, so that every band has a middle unit. */
  gap: number;
  /** The children that are drawn. A folded phrase has none. Default: all. */
  childrenOf?: (display: DisplayNode) => DisplayNode[];
}

export function layOut(top: DisplayNode, mirrored: boolean, metrics: Metrics): TreeLayout {
  const { widthOf, gap, childrenOf = ({ children }) => children } = metrics;
  const nodes: PlacedNode[] = [];
  const ownWidth = (display: DisplayNode): number => Math.ceil(widthOf(display)) | 1;
  const innerWidth = ({ children }: PlacedNode): number =>
    children.reduce((sum, child) => sum + child.width + gap, -gap);

  const measure = (display: DisplayNode, row: number): PlacedNode => {
    const node: PlacedNode = { display, x: 0, left: 0, width: 0, row, children: [] };
    nodes.push(node);
    for (const child of childrenOf(display)) node.children.push(measure(child, row + 1));
    if (mirrored) node.children.reverse();
    node.width = Math.max(ownWidth(display), innerWidth(node));
    return node;
  };
  const { width } = measure(top, 0);

  let tagRow = 0;
  for (const node of nodes) {
    let left = node.left + (node.width - innerWidth(node)) / 2;
    for (const child of node.children) {
      child.left = left;
      left += child.width + gap;
    }
    if (node.display.word === undefined) tagRow = Math.max(tagRow, node.row + 1);
  }

  for (const node of nodes.toReversed()) {
    const { display, left, children } = node;
    if (display.word !== undefined) node.row = tagRow;
    const ends =
      children.length > 0 ? children[0].x + children.at(-1)!.x : 2 * left + node.width - 1;
    // An edge that is nearly upright looks like a mistake.
    const x = children.find((child) => Math.abs(child.x - ends / 2) <= gap)?.x ?? ends >> 1;
    const half = ownWidth(display) >> 1;
    node.x = Math.max(left + half, Math.min(left + node.width - 1 - half, x));
  }
  return { nodes, width, tagRow };
}
