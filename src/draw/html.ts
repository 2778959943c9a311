/** Many pictures as one HTML page. It has no script and fetches nothing, so it can be sent by mail. */
import { toBrackets } from '../formats/write-brackets.js';
import { isEmptyElement } from '../tree/empty-elements.js';
import { leaves, type Tree } from '../tree/tree.js';
import { arcPanel, type ArcWord } from './arcs.js';
import { ems, showable } from './characters.js';
import { displayTreeOf, type DirectionOption } from './display-tree.js';
import { explainLabel, explainRelation, explainUniversalTag } from './label-names.js';
import { element, escapeXml, MARGIN, svgDocument, type Panel } from './svg.js';
import { paint } from './tree/paint.js';
import { COMPACT, sceneOf, type TreeStyle } from './tree/scene.js';

/** Which sentence a picture is of. */
export interface PicturePlace {
  /** Among all the input's sentences, from 1. */
  number: number;
  /** Absent for text from the command line. */
  file?: string;
  /** In that file. */
  line?: number;
  /** The treebank's own name for the sentence. */
  id?: string;
}

/** A picture that would have to shrink further scrolls sideways. */
const LEAST_SCALE = 0.75;
/** Arcs are broken into lines of this many pixels. */
const ARC_WIDTH = 1200;

/** The page asks for fonts in which plain ASCII takes this share of the room that `ems` allows. */
const NARROWING = 0.9;
/** Phrase labels are bold, and so keep their room. */
const STYLE: TreeStyle = {
  ...COMPACT,
  measure: (text, kind) => ems(text) * (kind !== 'phrase' && /^[ -~]*$/.test(text) ? NARROWING : 1),
};

export const HTML_OPENING = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Syntax trees</title>
<style>
:root { color-scheme: light dark; --page: #f6f4ec; --card: #fff; --ink: #1f2622; --soft: #5d6a62;
  --edge: #8a968d; --rule: #dfe1d8; --green: #17663f; --doubt: #b3480c; --blue: #2a56b0 }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #141916; --card: #1d2420; --ink: #e9eee9; --soft: #a3b0a7;
    --edge: #6d7b72; --rule: #333e37; --green: #7bd3a0; --doubt: #ffa869; --blue: #93b6ff }
}
body { max-width: 1500px; margin: 0 auto; padding: 0 clamp(8px, 1vw, 24px); background: var(--page);
  color: var(--ink); font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere }
header { display: flex; flex-wrap: wrap; align-items: baseline; gap: 4px 20px; padding: 10px 0;
  background: var(--page); color: var(--soft) }
@media screen and (min-width: 800px) { header { position: sticky; top: 0; z-index: 1 } html { scroll-padding-top: 56px } }
h1 { margin: 0 auto 0 0; color: var(--ink); font: 600 24px Georgia, serif }
section { margin: 0 0 14px; padding: 12px 14px; border: 1px solid var(--rule); border-radius: 12px;
  background: var(--card); content-visibility: auto; contain-intrinsic-size: auto 480px; break-inside: avoid }
section:target { border-color: var(--green) }
h2, h3, summary { margin: 0; color: var(--soft); font: inherit }
h2 a { margin-right: 6px; color: var(--green); font-weight: 700; text-decoration: none }
p { margin: 4px 0 0; font: 17px/1.4 Georgia, serif }
code { font-size: 12.5px; user-select: all }
summary { padding: 3px 0; cursor: pointer }
/* A shade lies on each side where the picture goes on. The first two layers scroll with it, and hide the shade at its ends. */
.picture { margin: 0 -14px; overflow-x: auto; background: linear-gradient(var(--card) 0 0) left / 16px 100% no-repeat local,
  linear-gradient(var(--card) 0 0) right / 16px 100% no-repeat local,
  radial-gradient(farthest-side at left, #8888, #8880) left / 14px 100% no-repeat,
  radial-gradient(farthest-side at right, #8888, #8880) right / 14px 100% no-repeat }
.picture div { margin: 0 auto }
body:has(#fit:checked) .picture div { min-width: 0 !important }
svg { display: block; width: 100%; height: auto;
  font-family: Arial, 'Liberation Sans', Roboto, 'DejaVu Sans Condensed', sans-serif }
.paper { fill: none } .word { fill: var(--ink) } .tag { fill: var(--soft) } .doubt { fill: var(--doubt) }
.phrase, .relation { fill: var(--green) } .phrase { font-weight: 600 }
.edge { stroke: var(--edge) } .trace { stroke: var(--blue) }
@media print {
  body { background: none } header span, label, details { display: none }
  section { content-visibility: visible } .picture div { min-width: 0 !important }
}
</style>
</head>
<body>
<header>
<h1>Syntax trees</h1>
<span>Point at a label for its meaning.</span>
<label><input id="fit" type="checkbox"> Shrink wide trees to fit</label>
</header>
<main>
`;

export const HTML_CLOSING = '</main>\n</body>\n</html>\n';

const asText = (text: string): string => escapeXml(showable(text));

const explained = (markup: string, meaning: string | undefined): string =>
  meaning ? element('g', {}, element('title', {}, meaning) + markup) : markup;

function picture(panel: Panel, label: string): string {
  const [least, most] = [LEAST_SCALE, 1].map((scale) =>
    Math.ceil((panel.width + 2 * MARGIN) * scale),
  );
  const sized = `<div style="min-width:${least}px;max-width:${most}px">${svgDocument(panel, label)}</div>`;
  return `<div class="picture" tabindex="0">${sized}</div>\n`;
}

function section({ number, file, line, id }: PicturePlace, words: string[], body: string): string {
  const source = [file, file && line && `line ${line}`, id].filter(Boolean).join(', ');
  const heading = `<h2><a href="#tree-${number}">${number}.</a> ${asText(source)}</h2>`;
  const sentence = `<p dir="auto">${asText(words.join(' '))}</p>`;
  return `<section id="tree-${number}">\n${heading}\n${sentence}\n${body}</section>\n`;
}

/** One sentence's trees, each with its brackets. */
export function treesInHtml(
  trees: readonly { tree: Tree; caption?: string }[],
  place: PicturePlace,
  options: DirectionOption,
): string {
  const parts = trees.map(({ tree, caption }) => {
    const panel = paint(sceneOf(displayTreeOf(tree, options), STYLE), {
      decorate: (markup, part, { source }) =>
        part === 'label' ? explained(markup, explainLabel(source)) : markup,
    });
    return (
      (caption ? `<h3>${asText(caption)}</h3>\n` : '') +
      picture(panel, `The tree of sentence ${place.number}`) +
      `<details><summary>Brackets</summary><code>${asText(toBrackets(tree))}</code></details>\n`
    );
  });
  const real = leaves(trees[0].tree).filter((leaf) => !isEmptyElement(leaf));
  return section(
    place,
    real.map(({ word }) => word),
    parts.join(''),
  );
}

export function arcsInHtml(
  words: readonly ArcWord[],
  place: PicturePlace,
  { direction }: DirectionOption,
): string {
  const panel = arcPanel(words, {
    direction,
    width: ARC_WIDTH,
    decorate(markup, part, word) {
      const { relation, upos } = words[word];
      if (part === 'word') return markup;
      return explained(
        markup,
        part === 'tag' ? explainUniversalTag(upos) : explainRelation(relation),
      );
    },
  });
  const body = picture(panel, `The dependencies of sentence ${place.number}`);
  return section(
    place,
    words.map(({ text }) => text),
    body,
  );
}
