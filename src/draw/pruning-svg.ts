/**
 * The picture of pruning: for each level a triangle with a cell for every span, as dark as its
 * bracket is likely. Petrov and Klein 2007, figure 2.
 */
import type { DirectionOption } from './display-tree.js';
import { arranged, captioned, element, moved, smallText, svgDocument, type Panel } from './svg.js';
import { INK, SMALL, triangle, type Cell } from './triangle.js';

/**
 * A sentence's bracket posteriors by level. The spans are of two words or more, in binarised trees,
 * and cover `words.slice(start, end)`.
 */
export interface Pruning {
  /** The sentence. */
  words: string[];
  /** From G-1 to the final grammar: the spans that each still finds possible. */
  levels: { level: number; spans: { start: number; end: number; posterior: number }[] }[];
  /** The spans of the tree that is chosen. */
  output: { start: number; end: number }[];
}

/** The options of `pruningToSvg`. */
export interface PruningSvgOptions extends DirectionOption {
  /** The triangles stand in rows of at most this many pixels. The default is 1200. */
  width?: number;
}

/** The shades span this many powers of ten. */
const DECADES = 5;

const shadeOf = (posterior: number): number => Math.max(0.06, 1 + Math.log10(posterior) / DECADES);

export function drawPruning(sentences: readonly Pruning[], options: PruningSvgOptions): string {
  const whole = arranged([...sentences.map((pruning) => triangles(pruning, options)), legend()]);
  return svgDocument(whole, 'The posterior of every bracket, level by level');
}

/** A chart for each level, and one for the output. `count` says how many spans a level has left. */
export function chartsOf({
  words,
  levels,
  output,
}: Pruning): { name: string; count?: string; cells: Cell[] }[] {
  const all = (words.length * (words.length - 1)) / 2;
  const charts = levels.map(({ level, spans }) => ({
    name: level < 0 ? 'G−1' : level === 0 ? 'G0, X-bar' : `G${level}`,
    count: `${spans.length} of ${all} spans`,
    cells: spans.map(({ start, end, posterior }) => {
      return { start, end, shade: shadeOf(posterior), note: String(+posterior.toPrecision(2)) };
    }),
  }));
  const chosen = output.map((span) => ({ ...span, shade: 1, note: 'chosen' }));
  return [...charts, { name: 'Output', cells: chosen }];
}

function triangles(pruning: Pruning, options: PruningSvgOptions): Panel {
  const panels = chartsOf(pruning).map(({ name, count, cells }) =>
    captioned(triangle(pruning.words, cells, options), count ? `${name}: ${count}` : name),
  );
  const width = Math.max(...panels.map((panel) => panel.width));
  const even = panels.map((panel) => ({ ...panel, width }));
  return arranged(even, options.width ?? 1200);
}

export function legend(): Panel {
  const step = 42;
  const swatches = Array.from({ length: DECADES + 1 }, (_, i) => {
    const posterior = Number(`1e${-i}`);
    const box = { ...INK, width: step, height: 10, 'fill-opacity': shadeOf(posterior) };
    const place = { x: step / 2, y: 23, 'text-anchor': 'middle' };
    const name = i < 3 ? String(posterior) : `1e−${i}`;
    return moved(i * step, 0, element('rect', box) + smallText(name, place, SMALL));
  });
  const panel = { markup: swatches.join(''), width: swatches.length * step, height: 26 };
  return captioned(panel, 'Posterior; a blank span is pruned');
}
