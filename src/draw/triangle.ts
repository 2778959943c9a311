/** A chart as a triangle over its words. A span's cell is where the diagonals from its ends meet. */
import { ems, showable } from './characters.js';
import { isMirrored, type DirectionOption } from './display-tree.js';
import { COLOURS, element, escapeXml, smallText, type Panel } from './svg.js';

export interface Cell {
  /** The span's first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** From 0 to 1. */
  shade: number;
  /** Shown under the pointer. */
  note: string;
}

export const INK = { class: 'cell', fill: COLOURS.word };
export const SMALL = 10;
/** The width that a triangle aims for, in pixels. */
const USUAL_WIDTH = 240;
/** A cell's least width, in pixels. */
const LEAST_CELL = 12;
/** Its greatest. */
const MOST_CELL = 40;
/** A word of more characters is shortened. */
const LONGEST_WORD = 14;

function shortened(word: string): string {
  const characters = [...showable(word)];
  const isLong = characters.length > LONGEST_WORD;
  return isLong ? characters.slice(0, LONGEST_WORD - 1).join('') + '…' : characters.join('');
}

export interface TriangleOptions extends DirectionOption {
  /** Only the shaded cells in their outline, for a picture too small for words. */
  isThumbnail?: boolean;
}

export function triangle(
  texts: readonly string[],
  cells: readonly Cell[],
  options: TriangleOptions = {},
): Panel {
  const words = texts.map(shortened);
  const n = words.length;
  const mirrored = isMirrored(texts, options);
  const size = Math.max(LEAST_CELL, Math.min(MOST_CELL, 2 * Math.floor(USUAL_WIDTH / n / 2)));
  const [half, width] = [size / 2, n * size];
  const floor = (n + 1) * half;
  const across = (position: number): number => (mirrored ? n - position : position) * size;
  const diamond = (start: number, end: number): string =>
    `M${across((start + end) / 2)} ${floor - (end - start + 1) * half}` +
    `l${half} ${half}l${-half} ${half}l${-half} ${-half}z`;

  const diagonals = words.map((_, i) => {
    const [x, rise] = [i * size, (n - i) * half];
    const y = floor - half;
    return `M${x} ${y}l${rise} ${-rise}M${width - x} ${y}l${-rise} ${-rise}`;
  });
  const feet = words.map((_, i) => diamond(i, i + 1)).join('');
  const ground = element('path', { class: 'phrase', d: feet, fill: COLOURS.phrase, opacity: 0.2 });
  const shaded = cells.map(({ start, end, shade, note }) => {
    const ends = end - start > 2 ? [words[start], '…', words[end - 1]] : words.slice(start, end);
    const title = options.isThumbnail
      ? ''
      : element('title', {}, escapeXml(`${ends.join(' ')}: ${note}`));
    return element('path', { d: diamond(start, end), 'fill-opacity': shade }, title);
  });
  const rules = (d: string): string =>
    element('path', { class: 'rule', d, fill: 'none', stroke: COLOURS.rule });
  const ink = element('g', INK, shaded.join(''));
  if (options.isThumbnail)
    return { markup: ground + rules(diagonals[0]) + ink, width, height: floor };
  const labels = words.map((word, i) => {
    const transform = `translate(${across(i + 0.5) + 3.5} ${floor + 4}) rotate(-90)`;
    const style = { class: 'word', fill: COLOURS.word, transform, 'text-anchor': 'end' };
    return smallText(word, style, SMALL);
  });
  const parts = [ground, rules(diagonals.join('') + feet), ink, ...labels];
  return { markup: parts.join(''), width, height: floor + 4 + Math.max(...words.map(ems)) * SMALL };
}
