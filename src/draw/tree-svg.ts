/** Trees as one SVG document: phrases by depth, and the words on one line, each under its tag. */
import { nodeIn, type TreeLike } from '../api/tree-arguments.js';
import type { Tree } from '../tree/tree.js';
import { displayTreeOf, type DirectionOption } from './display-tree.js';
import { arranged, captioned, svgDocument } from './svg.js';
import { paint } from './tree/paint.js';
import { ALIGNED, sceneOf } from './tree/scene.js';

/** The options of `toSvg`. */
export interface SvgOptions extends DirectionOption {
  /** Nodes, phrases or matches to mark, with the words that they cover. */
  highlight?: readonly TreeLike[];
  /** A line above each tree. */
  captions?: readonly string[];
}

/** One document, with the trees one below another. */
export function drawSvg(trees: readonly Tree[], options: SvgOptions): string {
  const marked = new Set(options.highlight?.flatMap((one) => nodeIn(one) ?? []));
  const panels = trees.map((tree, i) => {
    const scene = sceneOf(displayTreeOf(tree, options), ALIGNED);
    return captioned(paint(scene, { marked }), options.captions?.[i]);
  });
  const label = trees.length === 1 ? 'A syntax tree' : `${trees.length} syntax trees`;
  return svgDocument(arranged(panels), label);
}
