/**
 * Writing SVG. Every colour is an attribute, so that any viewer shows it, and every part has a class,
 * so that a page's style sheet can colour it anew.
 */
import { EspalierError } from '../base/errors.js';
import { ems, runsRightToLeft, showable } from './characters.js';

export const COLOURS = {
  word: '#1f2622',
  phrase: '#17663f',
  tag: '#5d6a62',
  edge: '#8a968d',
  doubt: '#b3480c',
  match: '#ffe08a',
  rule: '#d9ded8',
};

export const FONT_FAMILY = "'DejaVu Sans', Verdana, sans-serif";

/** Markup with its corner at the origin. */
export interface Panel {
  markup: string;
  width: number;
  height: number;
}

type Attributes = Record<string, string | number | undefined>;

/** On each side of a document, in pixels. */
export const MARGIN = 16;
const GAP = 24;
const CAPTION_SIZE = 13;
const CAPTION_HEIGHT = 24;
/** Well within the longest string that JavaScript has. */
const MOST_CHARACTERS = 200_000_000;

export function escapeXml(text: string): string {
  return text.replace(/[&<>"]/g, (mark) => ENTITIES[mark]);
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content = ''): string {
  let tag = name;
  for (const [key, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    tag += ` ${key}="${typeof value === 'number' ? +value.toFixed(2) : escapeXml(value)}"`;
  }
  return content === '' ? `<${tag}/>` : `<${tag}>${content}</${name}>`;
}

/** Text that is centred on its place. */
export function centred(text: string, attributes: Attributes): string {
  const direction = runsRightToLeft([text]) ? 'rtl' : undefined;
  return element('text', { ...attributes, 'text-anchor': 'middle', direction }, escapeXml(text));
}

export function smallText(text: string, attributes: Attributes, size = CAPTION_SIZE): string {
  const style = { class: 'caption', fill: COLOURS.tag, 'font-size': size };
  return element('text', { ...style, ...attributes }, escapeXml(text));
}

export function moved(x: number, y: number, markup: string): string {
  return element('g', { transform: `translate(${+x.toFixed(2)} ${+y.toFixed(2)})` }, markup);
}

export function captioned(panel: Panel, caption: string | undefined): Panel {
  if (!caption) return panel;
  const text = showable(caption);
  return {
    markup: smallText(text, { y: CAPTION_SIZE }) + moved(0, CAPTION_HEIGHT, panel.markup),
    width: Math.max(panel.width, ems(text) * CAPTION_SIZE),
    height: panel.height + CAPTION_HEIGHT,
  };
}

/** The panels in rows, each of as many as fit in `width` with the document's margins, or of one. */
export function arranged(panels: readonly Panel[], width = 0): Panel {
  const whole = { markup: '', width: 0, height: 0 };
  let [x, y] = [0, 0];
  for (const panel of panels) {
    if (x > 0 && x + panel.width > width - 2 * MARGIN) [x, y] = [0, whole.height + GAP];
    if (whole.markup.length + panel.markup.length > MOST_CHARACTERS) {
      throw new EspalierError('too-large', 'the picture would be over 200 MB; draw fewer trees');
    }
    whole.markup += moved(x, y, panel.markup) + '\n';
    whole.width = Math.max(whole.width, x + panel.width);
    whole.height = Math.max(whole.height, y + panel.height);
    x += panel.width + GAP;
  }
  return whole;
}

/** `label` is read aloud in place of the picture. */
export function svgDocument(panel: Panel, label: string): string {
  const [width, height] = [panel.width, panel.height].map((side) => Math.ceil(side + 2 * MARGIN));
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    ...{ width, height, viewBox: `0 0 ${width} ${height}` },
    ...{ role: 'img', 'aria-label': label, direction: 'ltr', 'font-family': FONT_FAMILY },
  };
  const paper = element('rect', { class: 'paper', width, height, fill: '#fff' });
  return element('svg', attributes, `\n${paper}\n${moved(MARGIN, MARGIN, panel.markup)}\n`) + '\n';
}
