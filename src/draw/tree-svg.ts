/** A tree in SVG: phrases by depth, and the words on one line, each under its tag. */
import { nodeIn, type TreeLike } from '../api/tree-arguments.js';
import type { Tree } from '../tree/tree.js';
import { ems } from './characters.js';
import {
  displayTreeOf,
  type DirectionOption,
  type DisplayNode,
  type Link,
} from './display-tree.js';
import { layOut, type PlacedNode } from './layout.js';
import { arranged, captioned, centred, COLOURS, element, svgDocument, type Panel } from './svg.js';
import { levelsOf } from './wires.js';

/** The options of `toSvg`. */
export interface SvgOptions extends DirectionOption {
  /** Nodes, phrases or matches to mark, with the words that they cover. */
  highlight?: readonly TreeLike[];
  /** A line above each tree. */
  captions?: readonly string[];
}

/** Font sizes in pixels, by CSS class. Style sheets know a confidence as `doubt`. */
const SIZES = { phrase: 15, tag: 12, word: 16, doubt: 10 };
/** From one row's baseline to the next. All distances are in pixels. */
const ROW = 46;
/** A label's height above its baseline. */
const ABOVE = 16;
/** Its depth below. */
const BELOW = 6;
/** From a tag's baseline to its word's. */
const WORD_DROP = 23;
/** Between neighbouring subtrees. */
const GAP = 13;
/** Between a label and its confidence. */
const CONFIDENCE_GAP = 3;
/** From one level of the traces' lines to the next. */
const LINK_LEVEL = 9;

const baseline = (row: number): number => ABOVE + row * ROW;
const kindOf = ({ word }: DisplayNode): 'phrase' | 'tag' => (word === undefined ? 'phrase' : 'tag');
const labelWidth = (display: DisplayNode): number => ems(display.label) * SIZES[kindOf(display)];
const confidenceWidth = ({ confidence }: DisplayNode): number =>
  confidence ? CONFIDENCE_GAP + ems(confidence) * SIZES.doubt : 0;

function widthOf(display: DisplayNode): number {
  return Math.max(
    labelWidth(display) + confidenceWidth(display),
    ems(display.word ?? '') * SIZES.word,
  );
}

/** One document, with the trees one below another. */
export function drawSvg(trees: readonly Tree[], options: SvgOptions): string {
  const marked = new Set(options.highlight?.flatMap((one) => nodeIn(one) ?? []));
  const panels = trees.map((tree, i) =>
    captioned(treePanel(tree, marked, options), options.captions?.[i]),
  );
  const label = trees.length === 1 ? 'A syntax tree' : `${trees.length} syntax trees`;
  return svgDocument(arranged(panels), label);
}

function treePanel(tree: Tree, marked: ReadonlySet<Tree>, options: DirectionOption): Panel {
  const { top, mirrored, links } = displayTreeOf(tree, options);
  const { nodes, width, tagRow } = layOut(top, mirrored, { widthOf, gap: GAP });
  const wordLine = baseline(tagRow) + WORD_DROP;
  const marks = nodes.filter(({ display }) => marked.has(display.source));
  const edges = { class: 'edge', fill: 'none', stroke: COLOURS.edge, 'stroke-width': 1.2 };
  const parts = [
    ...marks.map((node) => mark(node, wordLine)),
    element('path', { ...edges, d: nodes.map(edgesFrom).join('') }),
    ...nodes.map((node) => texts(node, wordLine)),
  ];
  const lines = linkLines(links, nodes, wordLine + 2 * BELOW);
  return { markup: [...parts, ...lines.paths].join('\n'), width, height: lines.bottom };
}

/** Each line runs under the words, from a trace to a bracket as wide as its antecedent. */
function linkLines(
  links: Link[],
  nodes: PlacedNode[],
  y: number,
): { paths: string[]; bottom: number } {
  const placed = new Map(nodes.map((node) => [node.display, node]));
  const ends = links.map(({ trace, antecedent }) => {
    const { left, width } = placed.get(antecedent)!;
    return { x: placed.get(trace)!.x, left, right: left + width };
  });
  const wires = ends.map(({ x, left, right }) => ({
    from: Math.min(x, left) - 1,
    to: Math.max(x, right),
  }));
  const depths = levelsOf(wires).map((level) => y + level * LINK_LEVEL - BELOW);
  const style = { class: 'edge trace', fill: 'none', stroke: COLOURS.edge, 'stroke-width': 1.2 };
  const paths = ends.map(({ x, left, right }, i) => {
    const bracket = `M${left} ${depths[i] - 5}v5H${right}v-5`;
    const line = `M${x} ${y - BELOW}V${depths[i]}H${Math.max(left, Math.min(right, x))}`;
    return element(
      'g',
      style,
      element('path', { d: line, 'stroke-dasharray': '4 3' }) +
        element('path', { d: bracket, 'stroke-width': 2 }),
    );
  });
  return { paths, bottom: Math.max(y, ...depths) };
}

/** Each edge slants to the next row, and drops from there to a tag that lies lower. */
function edgesFrom({ x, row, children }: PlacedNode): string {
  const edges = children.map((child) => {
    const end = baseline(child.row) - (child.display.label === '' ? -BELOW : ABOVE);
    const bend = baseline(row + 1) - ABOVE;
    return `M${x} ${baseline(row) + BELOW}L${child.x} ${bend}${end > bend ? `V${end}` : ''}`;
  });
  return edges.join('');
}

function texts({ display, x, row }: PlacedNode, wordLine: number): string {
  const text = (kind: keyof typeof SIZES, content: string, at: number, y: number): string =>
    content &&
    centred(content, { class: kind, x: at, y, fill: COLOURS[kind], 'font-size': SIZES[kind] });
  const y = baseline(row);
  return (
    text(kindOf(display), display.label, x - confidenceWidth(display) / 2, y) +
    text('doubt', display.confidence, x + (labelWidth(display) + CONFIDENCE_GAP) / 2, y) +
    text('word', display.word ?? '', x, wordLine)
  );
}

/** The band is faint, so that those of nested nodes add up. */
function mark({ display, x, row, left, width }: PlacedNode, wordLine: number): string {
  const half = (labelWidth(display) + confidenceWidth(display)) / 2 + 5;
  const label = { x: x - half, y: baseline(row) - ABOVE, width: 2 * half, height: ABOVE + BELOW };
  const band = { x: left - 4, y: wordLine - ABOVE - 1, width: width + 8, height: ABOVE + 8 };
  const boxes = [label, { ...band, opacity: 0.55 }].map((box) =>
    element('rect', { ...box, rx: 5 }),
  );
  return element('g', { class: 'match', fill: COLOURS.match }, boxes.join(''));
}
