/**
 * The picture of pruning: for each level a triangle with a cell for every span, as dark as its
 * bracket is likely. A span's cell is where the diagonals from its first and last words meet.
 * Petrov and Klein 2007, figure 2.
 */
import { ems, showable } from './characters.js';
import { isMirrored, type DirectionOption } from './figure.js';
import {
  arranged,
  captioned,
  COLOURS,
  element,
  escapeXml,
  moved,
  smallText,
  svgDocument,
  type Panel,
} from './svg.js';

/** The spans are of two words or more, in binarised trees, and cover `words.slice(start, end)`. */
export interface Pruning {
  words: string[];
  /** From G-1 to the final grammar: the spans that each still finds possible. */
  levels: { level: number; spans: { start: number; end: number; posterior: number }[] }[];
  /** Those of the tree that is chosen. */
  output: { start: number; end: number }[];
}

export interface PruningSvgOptions extends DirectionOption {
  /** The triangles stand in rows of at most this many pixels. The default is 1200. */
  width?: number;
}

type Cell = Pruning['levels'][number]['spans'][number];

/** The shades span this many powers of ten. */
const DECADES = 5;
const [TRIANGLE, LEAST_CELL, MOST_CELL, WORD_SIZE, LONGEST_WORD] = [256, 12, 40, 10, 14];
const INK = { class: 'cell', fill: COLOURS.word };

const shade = (posterior: number): number => Math.max(0.06, 1 + Math.log10(posterior) / DECADES);

function shortened(word: string): string {
  const characters = [...showable(word)];
  return characters.length > LONGEST_WORD
    ? characters.slice(0, LONGEST_WORD - 1).join('') + '…'
    : characters.join('');
}

export function drawPruning(sentences: readonly Pruning[], options: PruningSvgOptions): string {
  const whole = arranged([...sentences.map((pruning) => triangles(pruning, options)), legend()]);
  return svgDocument(whole, 'The posterior of every bracket, level by level');
}

function triangles(pruning: Pruning, options: PruningSvgOptions): Panel {
  const words = pruning.words.map(shortened);
  const mirrored = isMirrored(pruning.words, options);
  const all = (words.length * (words.length - 1)) / 2;
  const panels = pruning.levels.map(({ level, spans }) => {
    const name = level < 0 ? 'G−1' : level === 0 ? 'G0, X-bar' : `G${level}`;
    return captioned(triangle(words, spans, mirrored), `${name}: ${spans.length} of ${all} spans`);
  });
  const chosen = pruning.output.map((span) => ({ ...span, posterior: 1 }));
  panels.push(captioned(triangle(words, chosen, mirrored), 'Output'));
  const width = Math.max(...panels.map((panel) => panel.width));
  const even = panels.map((panel) => ({ ...panel, width }));
  return arranged(even, options.width ?? 1200);
}

function triangle(words: readonly string[], cells: readonly Cell[], mirrored: boolean): Panel {
  const n = words.length;
  const size = Math.max(LEAST_CELL, Math.min(MOST_CELL, 2 * Math.floor(TRIANGLE / n / 2)));
  const [half, width] = [size / 2, n * size];
  const floor = (n + 1) * half;
  const across = (position: number): number => (mirrored ? n - position : position) * size;

  let grid = '';
  for (let i = 0; i < n; i++) {
    // The two lower sides of the cells that start at word i, and their mirror image.
    const rise = (n - i) * half;
    const [x, y] = i === 0 ? [0, floor - half] : [i * size - half, floor];
    const reach = i === 0 ? rise : rise + half;
    grid += `M${x} ${y}l${reach} ${-reach}M${width - x} ${y}l${-reach} ${-reach}`;
  }
  grid += `M0 ${floor - half}l${half} ${half}M${width} ${floor - half}l${-half} ${half}`;

  const diamond = (start: number, end: number): string =>
    `M${across((start + end) / 2)} ${floor - (end - start + 1) * half}` +
    `l${half} ${half}l${-half} ${half}l${-half} ${-half}z`;
  const d = words.map((_, i) => diamond(i, i + 1)).join('');
  const feet = element('path', { class: 'phrase', d, fill: COLOURS.phrase, opacity: 0.25 });
  const diamonds = cells.map(({ start, end, posterior }) => {
    const covered = words[start] + (end - start > 2 ? ' … ' : ' ') + words[end - 1];
    const title = element('title', {}, escapeXml(`${covered}: ${+posterior.toPrecision(2)}`));
    return element('path', { d: diamond(start, end), 'fill-opacity': shade(posterior) }, title);
  });
  const labels = words.map((word, i) => {
    const transform = `translate(${across(i + 0.5) + 3.5} ${floor + 4}) rotate(-90)`;
    const style = { class: 'word', fill: COLOURS.word, transform, 'text-anchor': 'end' };
    return smallText(word, style, WORD_SIZE);
  });
  const lines = element('path', { class: 'rule', d: grid, fill: 'none', stroke: COLOURS.rule });
  return {
    markup: lines + feet + element('g', INK, diamonds.join('')) + labels.join(''),
    width,
    height: floor + 4 + Math.max(...words.map(ems)) * WORD_SIZE,
  };
}

function legend(): Panel {
  const step = 42;
  const swatches = Array.from({ length: DECADES + 1 }, (_, i) => {
    const posterior = Number(`1e${-i}`);
    const box = { ...INK, width: step, height: 10, 'fill-opacity': shade(posterior) };
    const place = { x: step / 2, y: 23, 'text-anchor': 'middle' };
    const name = i < 3 ? String(posterior) : `1e−${i}`;
    return moved(i * step, 0, element('rect', box) + smallText(name, place, WORD_SIZE));
  });
  const panel = { markup: swatches.join(''), width: swatches.length * step, height: 26 };
  return captioned(panel, 'Posterior; a blank span is pruned');
}
