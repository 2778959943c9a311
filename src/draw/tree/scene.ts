/** Where each label and word of a tree stands, in pixels, in either layout and with any phrases folded. */
import { ems } from '../characters.js';
import { descendantsOf, type DisplayNode, type DisplayTree } from '../display-tree.js';
import { layOut, type PlacedNode, type TreeLayout } from '../layout.js';
import { layOutCompactly } from './compact-layout.js';

/** The CSS classes of a tree's texts. Style sheets know a confidence as `doubt`. */
export type TextKind = 'phrase' | 'tag' | 'word' | 'doubt';

/** All distances are in pixels. */
export interface TreeStyle {
  /** Whether each word stands just under its parent phrase, and not on one line with the others. */
  isCompact: boolean;
  /** Of the fonts. */
  sizes: Record<TextKind, number>;
  /** A text's width in ems. */
  measure: (text: string, kind: TextKind) => number;
  /** From one row's baseline to the next. */
  row: number;
  /** A label's height above its baseline. */
  above: number;
  /** Its depth below. */
  below: number;
  /** From a tag's baseline to its word's. */
  wordDrop: number;
  /** Between neighbouring subtrees. It is odd. */
  gap: number;
}

/** Phrases that are drawn as a triangle over their words. */
export interface Folds {
  /** Those inside another count once that is unfolded. */
  nodes: ReadonlySet<DisplayNode>;
  /** The words wrap in a block about this many times as wide as it is high. */
  aspect: number;
}

export interface SceneWord {
  /** The node whose word it is. */
  leaf: DisplayNode;
  /** Its middle. */
  x: number;
  /** Its baseline. */
  y: number;
  /** Of its text. */
  width: number;
}

export interface SceneNode extends Omit<PlacedNode, 'row' | 'children'> {
  /** The label's baseline. */
  y: number;
  /** From left to right. */
  children: SceneNode[];
  /** A tag's word, or a folded phrase's words. */
  words: SceneWord[];
  /** The baseline of the subtree's lowest text. */
  bottom: number;
}

export interface Scene {
  /** Parents come before their children. */
  nodes: SceneNode[];
  /** Those with neither end in a folded phrase. */
  links: { trace: SceneNode; antecedent: SceneNode }[];
  /** What it was laid out for. */
  style: TreeStyle;
  /** Of the whole tree. */
  width: number;
}

export const ALIGNED: TreeStyle = {
  isCompact: false,
  sizes: { phrase: 15, tag: 12, word: 16, doubt: 10 },
  measure: ems,
  ...{ row: 46, above: 16, below: 6, wordDrop: 23, gap: 13 },
};

export const COMPACT: TreeStyle = {
  isCompact: true,
  sizes: { phrase: 13, tag: 11.5, word: 14, doubt: 11 },
  measure: ems,
  ...{ row: 38, above: 13, below: 4, wordDrop: 15, gap: 7 },
};

export const NO_FOLDS: Folds = { nodes: new Set(), aspect: 8 };

/** Between a label and its confidence. */
export const CONFIDENCE_GAP = 3;
/** The least height of a folded phrase's triangle. */
const TRIANGLE = 14;
/** Beside a folded phrase's words, on both sides together. */
const FOLD_MARGIN = 6;
/** From one line of a folded phrase to the next, in ems. */
const LEADING = 1.25;
/** Between its words, in ems. */
const SPACE = 0.35;

export const kindOf = ({ word }: DisplayNode): TextKind => (word === undefined ? 'phrase' : 'tag');

const widthOf = (text: string, kind: TextKind, { measure, sizes }: TreeStyle): number =>
  measure(text, kind) * sizes[kind];

export const labelWidth = (display: DisplayNode, style: TreeStyle): number =>
  widthOf(display.label, kindOf(display), style);

export const confidenceWidth = ({ confidence }: DisplayNode, style: TreeStyle): number =>
  confidence ? CONFIDENCE_GAP + widthOf(confidence, 'doubt', style) : 0;

/** The node's words in centred lines, measured from the middle of the first one's baseline. */
function wordsOf(
  display: DisplayNode,
  style: TreeStyle,
  aspect: number,
  mirrored: boolean,
): SceneWord[] {
  const [space, leading] = [SPACE, LEADING].map((share) => share * style.sizes.word);
  const words = descendantsOf(display).flatMap((leaf) =>
    leaf.word === undefined ? [] : { leaf, x: 0, y: 0, width: widthOf(leaf.word, 'word', style) },
  );
  const length = words.reduce((sum, { width }) => sum + width + space, 0);
  const lineCount = Math.max(1, Math.round(Math.sqrt(length / leading / aspect)));
  for (let start = 0, y = 0; start < words.length; y += leading) {
    const line = [words[start++]];
    let width = line[0].width;
    while (start < words.length && width + space + words[start].width / 2 < length / lineCount) {
      width += space + words[start].width;
      line.push(words[start++]);
    }
    let left = -width / 2;
    for (const word of mirrored ? line.toReversed() : line) {
      [word.x, word.y] = [left + word.width / 2, y];
      left += word.width + space;
    }
  }
  return words;
}

/** Of words that are centred on 0. Several get a margin, so that their lines do not run on into a neighbour's. */
const blockWidth = (words: SceneWord[]): number =>
  words.reduce((most, { x, width }) => Math.max(most, 2 * Math.abs(x) + width), 0) +
  (words.length > 1 ? FOLD_MARGIN : 0);

export function sceneOf(
  { top, mirrored, links }: DisplayTree,
  style: TreeStyle,
  folds = NO_FOLDS,
): Scene {
  const { row, above, below, wordDrop, gap } = style;
  const childrenOf = (display: DisplayNode): DisplayNode[] =>
    folds.nodes.has(display) ? [] : display.children;
  const blocks = new Map<DisplayNode, SceneWord[]>();
  const blockOf = (display: DisplayNode): SceneWord[] => {
    if (childrenOf(display).length > 0) return [];
    if (!blocks.has(display)) blocks.set(display, wordsOf(display, style, folds.aspect, mirrored));
    return blocks.get(display)!;
  };
  const headingWidth = (display: DisplayNode): number =>
    labelWidth(display, style) + confidenceWidth(display, style);
  /** From the label's baseline to that of the first word, in the compact layout. */
  const dropOf = ({ word }: DisplayNode): number =>
    word === undefined ? below + TRIANGLE + above : wordDrop;
  const widthsOf = (display: DisplayNode): number[] => {
    const [widths, words] = [[headingWidth(display)], blockOf(display)];
    const depth = words.length > 0 ? dropOf(display) + words.at(-1)!.y + below : 0;
    const startOf = (half: number): number => (half >> 1) * row + (half % 2 ? below : -above);
    for (const width = blockWidth(words); startOf(widths.length) < depth;) widths.push(width);
    return widths;
  };

  const ends = links.flatMap(({ trace, antecedent }) => [trace, antecedent]);
  const layout: Omit<TreeLayout, 'tagRow'> & { tagRow?: number } = style.isCompact
    ? layOutCompactly(top, mirrored, { widthsOf, childrenOf, gap, linked: new Set(ends) })
    : layOut(top, mirrored, {
        widthOf: (display) => Math.max(headingWidth(display), blockWidth(blockOf(display))),
        ...{ childrenOf, gap },
      });

  const placed = new Map<DisplayNode, SceneNode>();
  for (const { display, x, left, width, ...own } of layout.nodes.toReversed()) {
    const y = above + own.row * row;
    const line =
      layout.tagRow === undefined ? y + dropOf(display) : above + layout.tagRow * row + wordDrop;
    const words = blockOf(display).map((word) => ({ ...word, x: x + word.x, y: line + word.y }));
    const children = own.children.map((child) => placed.get(child.display)!);
    const bottom = children.reduce(
      (most, child) => Math.max(most, child.bottom),
      words.at(-1)?.y ?? y,
    );
    placed.set(display, { display, x, y, left, width, children, words, bottom });
  }
  const shown = links.flatMap((link) => {
    const [trace, antecedent] = [placed.get(link.trace), placed.get(link.antecedent)];
    return trace && antecedent ? { trace, antecedent } : [];
  });
  return { nodes: [...placed.values()].reverse(), links: shown, style, width: layout.width };
}
