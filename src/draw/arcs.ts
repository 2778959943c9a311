/** A sentence's dependencies as labelled arcs from each head to its dependents, in every format. */
import { EspalierError } from '../base/errors.js';
import type { UdWord } from '../ud/convert.js';
import { columns, ems, showable } from './characters.js';
import { isMirrored, type DirectionOption } from './display-tree.js';
import { latexContent, type LatexOptions } from './latex.js';
import { arranged, centred, COLOURS, element, svgDocument, type Panel } from './svg.js';
import { keptInPlace, withWires } from './terminal.js';
import { levelsOf, type Wire } from './wires.js';

export interface ArcWord extends UdWord {
  /** The word itself. */
  text: string;
}

/** The CSS class of each text that a word has. */
export type ArcPart = keyof typeof FIELDS;

export interface ArcPanelOptions extends DirectionOption {
  /** A sentence of more pixels is broken into lines. */
  width?: number;
  /** Wraps the markup of each text. `word` counts from 0, and of a relation is the dependent. */
  decorate?: (markup: string, part: ArcPart, word: number) => string;
}

/** The words that stand side by side. */
interface Line {
  /** By place, the word's number in the sentence. */
  numbers: number[];
  /** By place, the word's middle. */
  middles: number[];
  /** Between places, each with the number of the word that it points to. */
  wires: (Wire & { dependent: number })[];
  /** From the first word's left edge to the last one's right. */
  width: number;
}

const MOST_WORDS = 2000;
const FIELDS = { word: 'text', tag: 'upos', relation: 'relation' } as const;

/** Font sizes in pixels, by CSS class. */
const SIZES = { word: 16, tag: 11, relation: 11 };
/** From one level of arcs to the next. All distances are in pixels. */
const LEVEL = 24;
/** Between neighbouring words. */
const GAP = 16;
/** An arc leaves its head this far from the middle, where the head's own arc arrives. */
const OFFSET = 6;
/** Of an arc's corners. */
const RADIUS = 7;
/** The margin in which an arc leaves for another line. */
const STUB = 36;
/** The size of a label in `tikz-dependency`, against that of the words. */
const LATEX_LABEL_SCALE = 0.7;
const ARROWHEAD = 'm-3 -6l3 6l3 -6';

/** The words made fit to show, in the order in which they stand, with a wire for each but the roots. */
function laidOut(
  given: readonly ArcWord[],
  mirrored: boolean,
): { words: ArcWord[]; wires: Wire[] } {
  if (given.length > MOST_WORDS) {
    throw new EspalierError(
      'too-large',
      `arcs are drawn for up to ${MOST_WORDS} words, not ${given.length}`,
    );
  }
  const words = given.map(({ text, upos, head, relation }) => ({
    ...{ text: showable(text), upos: showable(upos), relation: showable(relation) },
    head: mirrored && head > 0 ? given.length + 1 - head : head,
  }));
  if (mirrored) words.reverse();
  return {
    words,
    wires: words.flatMap(({ head }, to) => (head > 0 ? { from: head - 1, to } : [])),
  };
}

const mirrors = (words: readonly ArcWord[], options: DirectionOption): boolean =>
  isMirrored(
    words.map(({ text }) => text),
    options,
  );

/** A word a line, which fits any length and script. */
export function arcsInTerminal(given: readonly ArcWord[]): string {
  const { words, wires } = laidOut(given, false);
  const fields = words.map(({ text, upos, relation }) => [text, upos, relation]);
  const widths = [0, 1].map((i) => Math.max(...fields.map((row) => columns(row[i]))) + 2);
  const padded = (field: string, i: number): string =>
    keptInPlace(field) + ' '.repeat(i < widths.length ? widths[i] - columns(field) : 0);
  return withWires(
    fields.map((row) => row.map(padded).join('')),
    wires,
  ).join('\n');
}

/** For the package `tikz-dependency`, where `\&` ends a cell. */
export function arcsInLatex(given: readonly ArcWord[], options: LatexOptions): string {
  const { words, wires } = laidOut(given, mirrors(given, options));
  const content = (text: string): string =>
    latexContent(text, options).replaceAll('\\&', '\\char38{}');
  const widths = words.map(({ text, upos }) => Math.max(ems(text), ems(upos)));
  /** After word `i`, with room for the label of an arc to the next word. */
  const separator = (i: number): string => {
    const dependent = words[i].head === i + 2 ? i : words[i + 1].head === i + 1 ? i + 1 : undefined;
    const label = dependent === undefined ? 0 : LATEX_LABEL_SCALE * ems(words[dependent].relation);
    const extra = label + 0.5 - (widths[i] + widths[i + 1]) / 2;
    return extra > 0.1 ? ` \\&[${extra.toFixed(1)}em] ` : ' \\& ';
  };
  const row = (field: 'text' | 'upos'): string =>
    `    ${words.map((word, i) => (i > 0 ? separator(i - 1) : '') + content(word[field])).join('')} \\\\`;
  // The package would raise an arc by its length, which makes a long sentence very tall.
  const levels = new Map(levelsOf(wires).map((level, i) => [wires[i].to, level]));
  const rootLevel = Math.max(0, ...levels.values()) + 1;
  const edges = words.map(({ head, relation }, i) => {
    const height = `[edge height=${3 * (levels.get(i) ?? rootLevel)}ex]`;
    return head > 0
      ? `  \\depedge${height}{${head}}{${i + 1}}{${content(relation)}}`
      : `  \\deproot${height}{${i + 1}}{${content(relation)}}`;
  });
  const text = [
    '  \\begin{deptext}[column sep=1.2em]',
    row('text'),
    row('upos'),
    '  \\end{deptext}',
  ];
  return ['\\begin{dependency}', ...text, ...edges, '\\end{dependency}\n'].join('\n');
}

/** One document, with the sentences one below another. */
export function arcsInSvg(
  sentences: readonly (readonly ArcWord[])[],
  options: DirectionOption,
): string {
  const label = `The dependencies of ${sentences.length === 1 ? 'a sentence' : `${sentences.length} sentences`}`;
  return svgDocument(arranged(sentences.map((words) => arcPanel(words, options))), label);
}

/** Each word's middle, far enough from the others for the words and for the labels of the arcs. */
function middlesOf(words: ArcWord[], wires: Wire[]): { middles: number[]; width: number } {
  const middles: number[] = [];
  let end = -GAP;
  words.forEach(({ text, upos, relation }, i) => {
    const half =
      Math.max(
        ems(text) * SIZES.word,
        ems(upos) * SIZES.tag,
        words[i].head ? 0 : ems(relation) * SIZES.relation,
      ) / 2;
    middles[i] = end + GAP + half;
    for (const { from, to } of wires) {
      if (Math.max(from, to) !== i) continue;
      const room = ems(words[to].relation) * SIZES.relation + 2 * OFFSET + RADIUS;
      middles[i] = Math.max(middles[i], middles[Math.min(from, to)] + room);
    }
    end = middles[i] + half;
  });
  return { middles, width: Math.max(0, end) };
}

/** The words from `start` up to `end`, from left to right. A wire to another line ends at -1 or after the last. */
function lineOf(
  all: { words: ArcWord[]; wires: Wire[] },
  [start, end]: [number, number],
  mirrored: boolean,
): Line {
  const count = end - start;
  const placeOf = (word: number): number => {
    const place = Math.max(-1, Math.min(count, word - start));
    return mirrored ? count - 1 - place : place;
  };
  const isHere = (word: number): boolean => word >= start && word < end;
  const numbers = Array.from({ length: count }, (_, place) => start + placeOf(start + place));
  const words = numbers.map((word) => all.words[word]);
  const touching = all.wires.filter(({ from, to }) => isHere(from) || isHere(to));
  const placed = (wire: Wire): Line['wires'][number] => {
    return { from: placeOf(wire.from), to: placeOf(wire.to), dependent: wire.to };
  };
  const inner = touching.filter(({ from, to }) => isHere(from) && isHere(to)).map(placed);
  return { numbers, wires: touching.map(placed), ...middlesOf(words, inner) };
}

/** An arc between two lines runs to the margin in each, and is labelled in both. */
export function arcPanel(given: readonly ArcWord[], options: ArcPanelOptions): Panel {
  const all = laidOut(given, false);
  const mirrored = mirrors(given, options);
  const { width = Infinity, decorate = (markup) => markup } = options;
  const whole = lineOf(all, [0, given.length], mirrored);
  if (whole.width <= width) return linePanel(whole, all.words, 0, decorate);
  const lines: Panel[] = [];
  for (let start = 0, end = 1; start < given.length; start = end++) {
    const fits = (last: number): boolean =>
      lineOf(all, [start, last], mirrored).width <= width - 2 * STUB;
    while (end < given.length && fits(end + 1)) end++;
    lines.push(linePanel(lineOf(all, [start, end], mirrored), all.words, STUB, decorate));
  }
  return arranged(lines);
}

function linePanel(
  { numbers, wires, middles, width }: Line,
  words: ArcWord[],
  margin: number,
  decorate: NonNullable<ArcPanelOptions['decorate']>,
): Panel {
  const levels = levelsOf(wires);
  const foot = SIZES.relation + (Math.max(0, ...levels) + 1) * LEVEL;
  const isHere = (place: number): boolean => place >= 0 && place < numbers.length;
  const xOf = (place: number): number =>
    place < 0 ? 0 : margin + (isHere(place) ? middles[place] : width + margin);
  const text = (kind: ArcPart, word: number, x: number, y: number): string => {
    const content = words[word][FIELDS[kind]];
    const fill = COLOURS[kind === 'relation' ? 'phrase' : kind];
    const style = { class: kind, x, y, fill, 'font-size': SIZES[kind] };
    return content && decorate(centred(content, style), kind, word);
  };
  const arc = (d: string): string =>
    element('path', { class: 'edge', fill: 'none', stroke: COLOURS.edge, 'stroke-width': 1.2, d });
  const at = (value: number): string => value.toFixed(1);
  const arcs = wires.map(({ from, to, dependent }, i) => {
    const way = Math.sign(to - from);
    const [start, end, top] = [xOf(from) + way * OFFSET, xOf(to), foot - levels[i] * LEVEL];
    const up = isHere(from)
      ? `M${at(start)} ${foot}V${top + RADIUS}q0 ${-RADIUS} ${way * RADIUS} ${-RADIUS}`
      : `M${at(xOf(from))} ${top}`;
    const down = isHere(to)
      ? `H${at(end - way * RADIUS)}q${way * RADIUS} 0 ${way * RADIUS} ${RADIUS}V${foot}${ARROWHEAD}`
      : `H${at(end)}`;
    return arc(up + down) + text('relation', dependent, (start + end) / 2, top - 4);
  });
  const rows = numbers.map((word, place) => {
    const x = xOf(place);
    const root =
      arc(`M${at(x)} ${SIZES.relation + 4}V${foot}${ARROWHEAD}`) +
      text('relation', word, x, SIZES.relation);
    return (
      (words[word].head === 0 ? root : '') +
      text('word', word, x, foot + 18) +
      text('tag', word, x, foot + 35)
    );
  });
  return { markup: [...arcs, ...rows].join('\n'), width: width + 2 * margin, height: foot + 40 };
}
