/** The tree as a figure for a paper, which has no use for the parser's confidence. */
import type { ScoredTree } from '../../chart/decode/annotate.js';
import { descendantsOf, displayTreeOf } from '../../draw/display-tree.js';
import { toLatex } from '../../draw/draw.js';
import { svgDocument } from '../../draw/svg.js';
import { paint } from '../../draw/tree/paint.js';
import { sceneOf, type Folds, type TreeStyle } from '../../draw/tree/scene.js';
import type { Tree } from '../../tree/tree.js';

/** With these folds, and the `marked` nodes. */
export function savedSvg(
  tree: Tree,
  style: TreeStyle,
  folds: Folds,
  marked: readonly Tree[],
): string {
  const display = displayTreeOf(tree, {}, 0);
  const folded = new Set([...folds.nodes].map(({ source }) => source));
  const nodes = new Set(descendantsOf(display.top).filter(({ source }) => folded.has(source)));
  const scene = sceneOf(display, style, { ...folds, nodes });
  return svgDocument(paint(scene, { marked: new Set(marked) }), 'A syntax tree');
}

/** A whole document, with all of the tree. */
export function savedLatex(tree: Tree): string {
  const plain = (node: ScoredTree): ScoredTree => {
    return { ...node, confidence: undefined, children: node.children.map(plain) };
  };
  return toLatex(plain(tree), { standalone: true });
}
