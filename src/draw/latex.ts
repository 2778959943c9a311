/** A tree for LaTeX's `forest` package, and a document that holds such trees a page each. */
import type { Tree } from '../tree/tree.js';
import {
  descendantsOf,
  displayTreeOf,
  heading,
  type DirectionOption,
  type DisplayNode,
  type Link,
} from './display-tree.js';
import { levelsOf } from './wires.js';

/** The options of `toLatex`. */
export interface LatexOptions extends DirectionOption {
  /** Writes a whole document, with a page for each tree. */
  standalone?: boolean;
}

/** A character that the font lacks stops the run, where TeX would leave it out without a word. */
const opening = (
  environment: string,
  name: string,
): string => String.raw`\documentclass[border=8pt,multi=${environment}]{standalone}
\usepackage{iftex}
\iftutex\usepackage{fontspec}\else
  \usepackage[T1]{fontenc}\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
  \protected\def\fontspec{\errmessage{Compile this file with XeLaTeX}}
\fi
\usepackage{${name}}
\tracinglostchars=3
\begin{document}

`;
export const LATEX_OPENING = opening('forest', 'forest');
export const LATEX_ARCS_OPENING = opening('dependency', 'tikz-dependency');
export const LATEX_CLOSING = '\\end{document}\n';

const COMMANDS: Record<string, string> = {
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': '\\texttt{\\char34}',
  '\u00a0': '~',
};

/** For the scripts that TeX's own fonts lack, in a whole document. It then needs XeLaTeX. */
const FONTS: [RegExp, string][] = [
  [
    /[\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Hang}\u3000-\u30ff\uff00-\uffef]/u,
    '{Noto Sans CJK SC}',
  ],
  [/\p{scx=Arabic}(?<=[\u0600-\u08ff\ufb50-\ufefc])/u, '{DejaVu Sans}[Script=Arabic]'],
  [/\p{sc=Hebrew}/u, '{DejaVu Sans}[Script=Hebrew]'],
  [/[^ -\u017f–—‘’“”„…€•™]|[ĦħĸĿŀŉŦŧſ]/u, '{DejaVu Sans}'],
];

function escapeLatex(text: string): string {
  return (
    text
      .replace(/[\\^~<>|"\u00a0{}$&#%_]/g, (mark) => COMMANDS[mark] ?? `\\${mark}`)
      // These pairs would become other marks. Penn's doubled quotes are meant to.
      .replace(/-(?=-)|,(?=,)|[!?](?=`)/g, '$&{}')
  );
}

/** Braces hide from `forest` the commas, equals signs and brackets that it would read. */
export function latexContent(written: string, { standalone }: LatexOptions): string {
  // pdfLaTeX knows no combining accents.
  const text = written.normalize();
  const font = standalone && FONTS.find(([script]) => script.test(text))?.[1];
  if (font) return `{\\fontspec${font}{${escapeLatex(text)}}}`;
  return /^[\p{L}\d]*$/u.test(text) ? text : `{${escapeLatex(text)}}`;
}

/** Each runs below the words, so that it crosses no text, and points up at its antecedent. */
function traceLines(top: DisplayNode, links: Link[], names: Map<DisplayNode, string>): string[] {
  const wordsOf = (display: DisplayNode): DisplayNode[] =>
    descendantsOf(display).filter(({ word }) => word !== undefined);
  const places = new Map(wordsOf(top).map((word, i) => [word, i]));
  const wires = links.map(({ trace, antecedent }) => {
    const [from, words] = [places.get(trace)!, wordsOf(antecedent)];
    const [first, last] = [words[0], words.at(-1)!].map((word) => places.get(word) ?? from);
    return { from, to: first < from ? first : last };
  });
  return levelsOf(wires).map((level, i) => {
    const [trace, antecedent] = [names.get(links[i].trace), names.get(links[i].antecedent)];
    return `  \\draw[->,dashed] (${trace}.south) -- ++(0,-${level + 1}ex) -| (${antecedent} |- ${trace}.south);`;
  });
}

export function drawForest(tree: Tree, options: LatexOptions): string {
  const { top, mirrored, links } = displayTreeOf(tree, options);
  const linked = new Set(links.flatMap(({ trace, antecedent }) => [antecedent, trace]));
  const names = new Map([...linked].map((display, i) => [display, `link${i + 1}`]));
  const write = (display: DisplayNode, indent: string): string => {
    const { word, children } = display;
    const name = names.has(display) ? `,name=${names.get(display)}` : '';
    let text = '[' + latexContent(heading(display), options) + (word === undefined ? name : '');
    if (word !== undefined) {
      const leaf = `[${latexContent(word, options)}${name}]`;
      return text === '[' ? leaf : `${text} ${leaf}]`;
    }
    const gap = children.every((child) => child.word !== undefined) ? ' ' : `\n${indent}  `;
    for (const child of children) text += gap + write(child, `${indent}  `);
    return text + ']';
  };
  return [
    '\\begin{forest}',
    `  for tree={parent anchor=south, child anchor=north, text height=1.6ex, text depth=.4ex${mirrored ? ', reversed' : ''}},`,
    '  where n children=0{tier=word}{}',
    `  ${write(top, '  ')}`,
    ...traceLines(top, links, names),
    '\\end{forest}\n',
  ].join('\n');
}
