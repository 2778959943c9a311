/**
 * Fits a tree into a box with every word legible. The rows close up and the text shrinks first. If
 * that is not enough, phrases are folded into triangles, of which as many as can be are opened again.
 */
import { descendantsOf, type DisplayNode, type DisplayTree } from '../display-tree.js';
import { heightOf } from './paint.js';
import { NO_FOLDS, sceneOf, type Folds, type Scene, type TreeStyle } from './scene.js';

export type Size = Record<'width' | 'height', number>;

export interface Fit {
  /** With the height of row that suits the box. */
  scene: Scene;
  /** At which the scene just fits, or `MOST_SCALE`. */
  scale: number;
  /** What the scene was laid out with. */
  folds: Folds;
}

/** Words are then 11.5 pixels high. */
export const LEAST_SCALE = 0.82;
export const MOST_SCALE = 1.25;

/** Heights of a row, the most comfortable first. */
const ROWS = [38, 35, 32, 28, 25];
/** Wider gaps between subtrees, for a box with room to spare. */
const GAPS = [27, 19, 13];
/** Closer rows must make the text this much larger. */
const WORTHWHILE = 1.04;
/** Shapes of a folded phrase's words, the most readable first. */
const ASPECTS = [8, 3, 1.2, 0.6];
/** Bounds the time for a huge tree: its nodes times the phrases that are tried, for each shape. */
const MOST_WORK = 25_000;

export function scaleIn(scene: Scene, { width, height }: Size): number {
  return Math.min(MOST_SCALE, width / scene.width, height / heightOf(scene));
}

/** With these folds, however small the text gets. */
export function fitAsFolded(tree: DisplayTree, style: TreeStyle, box: Size, folds: Folds): Fit {
  const fit = fitRows(tree, style, box, folds);
  for (const gap of GAPS) {
    const scene = sceneOf(tree, { ...fit.scene.style, gap }, folds);
    if (fit.scale >= LEAST_SCALE && scaleIn(scene, box) >= fit.scale) return { ...fit, scene };
  }
  return fit;
}

function fitRows(tree: DisplayTree, style: TreeStyle, box: Size, folds: Folds): Fit {
  let best: Fit | undefined;
  for (const row of ROWS) {
    const scene = sceneOf(tree, { ...style, row }, folds);
    const scale = scaleIn(scene, box);
    const makesLegible = best && best.scale < LEAST_SCALE && scale >= LEAST_SCALE;
    if (!best || makesLegible || scale > best.scale * WORTHWHILE) best = { scene, scale, folds };
    // Closer rows help only a scene that is too high.
    if (scale >= 1 || scale < box.height / heightOf(scene)) break;
  }
  return best!;
}

export const isFoldable = (display: DisplayNode): boolean => display.children.length > 0;

export interface FitWishes {
  /** The phrases over these nodes are opened first. */
  wanted?: readonly DisplayNode[];
  /** These phrases are folded in any case. */
  folded?: readonly DisplayNode[];
}

/** If not even the root alone fits, no more is folded, and the scale is below `LEAST_SCALE`. */
export function fitTree(
  tree: DisplayTree,
  style: TreeStyle,
  box: Size,
  { wanted = [], folded = [] }: FitWishes = {},
): Fit {
  const whole = fitAsFolded(tree, style, box, { ...NO_FOLDS, nodes: new Set(folded) });
  if (whole.scale >= LEAST_SCALE) return whole;

  const nodes = descendantsOf(tree.top);
  const words = new Map<DisplayNode, number>();
  const leadsToWanted = new Set(wanted);
  for (const node of nodes.toReversed()) {
    const count = node.children.reduce((sum, child) => sum + words.get(child)!, 0);
    words.set(node, count + Number(node.word !== undefined));
    if (node.children.some((child) => leadsToWanted.has(child))) leadsToWanted.add(node);
  }
  const urgencyOf = (node: DisplayNode): number =>
    words.get(node)! + (leadsToWanted.has(node) ? nodes.length : 0);
  // A triangle over one word saves no room.
  const worthFolding = ({ children }: DisplayNode): DisplayNode[] =>
    children.filter((child) => words.get(child)! > 1);

  const opened = ASPECTS.map((aspect) => {
    const fitWith = (more: DisplayNode[]): Fit =>
      fitRows(tree, style, box, { nodes: new Set([...folded, ...more]), aspect });
    let fit = fitWith([tree.top]);
    const waiting = [tree.top];
    for (let tries = 0; waiting.length > 0 && tries * nodes.length < MOST_WORK; tries++) {
      const node = waiting.sort((a, b) => urgencyOf(a) - urgencyOf(b)).pop()!;
      if (folded.includes(node)) continue;
      const others = [...fit.folds.nodes].filter((other) => other !== node);
      const next = fitWith([...others, ...worthFolding(node)]);
      if (next.scale < LEAST_SCALE && next.scale < fit.scale) continue;
      fit = next;
      for (const child of worthFolding(node)) waiting.push(child);
    }
    return fit;
  });
  const legible = opened.filter(({ scale }) => scale >= LEAST_SCALE);
  const best = legible.toSorted((a, b) => b.scene.nodes.length - a.scene.nodes.length).at(0);
  return best ? fitAsFolded(tree, style, box, best.folds) : whole;
}
