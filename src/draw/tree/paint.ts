/** A scene as SVG: its edges, triangles, texts, marks and the lines of its traces. */
import type { Tree } from '../../tree/tree.js';
import type { DisplayNode } from '../display-tree.js';
import { centred, COLOURS, element, type Panel } from '../svg.js';
import { levelsOf } from '../wires.js';
import {
  CONFIDENCE_GAP,
  confidenceWidth,
  kindOf,
  labelWidth,
  type Scene,
  type SceneNode,
  type SceneWord,
  type TextKind,
  type TreeStyle,
} from './scene.js';

export type Box = Record<'x' | 'y' | 'width' | 'height', number>;

export interface PaintOptions {
  /** Nodes to mark, with the words that they cover. */
  marked?: ReadonlySet<Tree>;
  /** Wraps the markup of each label and word, which lies in `box`. */
  decorate?: (markup: string, part: 'label' | 'word', display: DisplayNode, box: Box) => string;
}

/** From one level of the traces' lines to the next, in pixels. */
const LINK_LEVEL = 9;
/** An edge with less height than this turns square corners, since a fan of flat slants runs together. */
const LEAST_SLANT = 18;
/** In the compact layout so do all the edges of a node, if two would part at less than this angle, in radians. */
const LEAST_ANGLE = 0.04;
/** Of those corners. */
const RADIUS = 5;
const STROKE = { fill: 'none', stroke: COLOURS.edge, 'stroke-width': 1.2 };

const at = (value: number): number => +value.toFixed(1);

export function paint(
  scene: Scene,
  { marked, decorate = (markup) => markup }: PaintOptions,
): Panel {
  const { nodes, style, width } = scene;
  const text = (kind: TextKind, content: string, x: number, y: number): string =>
    content &&
    centred(content, { class: kind, x, y, fill: COLOURS[kind], 'font-size': style.sizes[kind] });
  const texts = (node: SceneNode): string => {
    const { display, x, y } = node;
    const label =
      text(kindOf(display), display.label, x - confidenceWidth(display, style) / 2, y) +
      text('doubt', display.confidence, x + (labelWidth(display, style) + CONFIDENCE_GAP) / 2, y);
    const words = node.words.map((word) =>
      decorate(
        text('word', word.leaf.word!, word.x, word.y),
        'word',
        word.leaf,
        wordBox(word, style),
      ),
    );
    const heading = triangleOf(node, style) + label;
    return (heading && decorate(heading, 'label', display, labelBox(node, style))) + words.join('');
  };
  const lines = linkLines(scene);
  const parts = [
    ...nodes.filter(({ display }) => marked?.has(display.source)).map((node) => mark(node, style)),
    element('path', { class: 'edge', ...STROKE, d: edgesOf(nodes, style) }),
    ...nodes.map(texts),
    ...lines.paths,
  ];
  return { markup: parts.join('\n'), width, height: lines.bottom };
}

/** That of `paint`'s panel, at a small part of its cost. */
export function heightOf(scene: Scene): number {
  return linkLines(scene).bottom;
}

export function labelBox({ display, x, y }: SceneNode, style: TreeStyle): Box {
  const half = (labelWidth(display, style) + confidenceWidth(display, style)) / 2 + style.below - 1;
  return { x: x - half, y: y - style.above, width: 2 * half, height: style.above + style.below };
}

function wordBox({ x, y, width }: SceneWord, { above, below }: TreeStyle): Box {
  return { x: x - width / 2 - 3, y: y - above + 1, width: width + 6, height: above + below };
}

/** The path of the edges from these nodes to their children, or to those that pass the test. */
export function edgesOf(
  nodes: readonly SceneNode[],
  { row, above, below, isCompact }: TreeStyle,
  isWanted: (child: SceneNode) => boolean = () => true,
): string {
  const height = row - above - below;
  const slants = ({ x, children }: SceneNode): boolean => {
    const angles = children.map((child) => Math.atan2(child.x - x, height));
    const runTogether = angles.some((angle, i) => i > 0 && angle - angles[i - 1] < LEAST_ANGLE);
    return height >= LEAST_SLANT && !(isCompact && runTogether);
  };
  const edge = ({ x, y, children }: SceneNode, child: SceneNode, isSlanted: boolean): string => {
    const [start, bend] = [y + below, y + row - above];
    // A word without a tag has its edge run on to it.
    const end = child.y - (child.display.label === '' ? -below : above);
    const from = `M${at(x)} ${start}`;
    if (isSlanted) return `${from}L${at(child.x)} ${bend}${end > bend ? `V${end}` : ''}`;
    const isOuter = child === children[0] || child === children.at(-1);
    const radius = isOuter ? Math.min(RADIUS, Math.abs(child.x - x)) : 0;
    const turn = at(Math.sign(child.x - x) * radius);
    return `${from}V${(start + bend) / 2 - 1}H${at(child.x - turn)}q${turn} 0 ${turn} ${at(radius)}V${end + 1}`;
  };
  return nodes
    .flatMap((node) => {
      const isSlanted = slants(node);
      return node.children.filter(isWanted).map((child) => edge(node, child, isSlanted));
    })
    .join('');
}

function triangleOf({ display, x, y, words }: SceneNode, { above, below }: TreeStyle): string {
  if (display.word !== undefined || words.length === 0) return '';
  const half = words.reduce(
    (most, word) => Math.max(most, Math.abs(word.x - x) + word.width / 2),
    0,
  );
  const d = `M${at(x)} ${y + below}L${at(x - half)} ${words[0].y - above}H${at(x + half)}z`;
  return element('path', { class: 'edge fold', ...STROKE, 'stroke-linejoin': 'round', d });
}

function wordsUnder(node: SceneNode): SceneWord[] {
  return node.words.concat(node.children.flatMap(wordsUnder));
}

/** The words' marks are faint, so that those of nested nodes add up. */
function mark(node: SceneNode, style: TreeStyle): string {
  const { above, below } = style;
  const words = wordsUnder(node);
  const top = (words.at(0) ?? node).y - above - 1;
  const band = {
    x: node.left - 4,
    y: top,
    width: node.width + 8,
    height: node.bottom - top + below + 1,
  };
  const faint = style.isCompact ? words.map((word) => wordBox(word, style)) : [band];
  const boxes = [labelBox(node, style), ...faint.map((box) => ({ ...box, opacity: 0.55 }))];
  const markup = boxes.map((box) => element('rect', { ...box, rx: 5 })).join('');
  return element('g', { class: 'match', fill: COLOURS.match }, markup);
}

/** Each line runs under the words, from a trace to a bracket as wide as its antecedent. */
function linkLines({ nodes, links, style }: Scene): { paths: string[]; bottom: number } {
  const { below } = style;
  const wires = links.map(({ trace: { x }, antecedent: { left, width } }) => ({
    from: Math.min(x, left) - 1,
    to: Math.max(x, left + width),
  }));
  const floors = wires.map(({ from, to }) => {
    const passed = nodes.filter(
      ({ words, left, width }) => words.length > 0 && left < to && left + width > from,
    );
    return passed.reduce((most, { bottom }) => Math.max(most, bottom), 0);
  });
  const depths = levelsOf(wires).map((level, i) => floors[i] + below + level * LINK_LEVEL);
  const paths = links.map(({ trace, antecedent }, i) => {
    const [x, left, right] = [trace.x, antecedent.left, antecedent.left + antecedent.width].map(at);
    // In the compact layout the antecedent may end far above the line, which then rises to it.
    const rises = style.isCompact && antecedent.bottom < floors[i];
    const bracketAt = rises ? antecedent.bottom + below + 4 : depths[i];
    const end = rises ? `${at(antecedent.x)}V${bracketAt}` : Math.max(left, Math.min(right, x));
    const line = `M${x} ${trace.bottom + below}V${depths[i]}H${end}`;
    return element(
      'g',
      { class: 'edge trace', ...STROKE },
      element('path', { d: line, 'stroke-dasharray': '4 3' }) +
        element('path', { d: `M${left} ${bracketAt - 5}v5H${right}v-5`, 'stroke-width': 2 }),
    );
  });
  return { paths, bottom: Math.max(nodes[0].bottom + 2 * below, ...depths) };
}
