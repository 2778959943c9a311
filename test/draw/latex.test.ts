import { expect, test } from 'vitest';
import { toArcs, toLatex } from '../../src/draw.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { leaf } from '../../src/tree/tree.js';
import { flat, nested } from './awkward.js';

test('a tree is a forest with its words on one tier', () => {
  const [tree] = readTrees('(S (NP (DT The) (NN dog)) + (VP (VBD ran)))', { raw: true });
  expect(toLatex(tree)).toBe(String.raw`\begin{forest}
  for tree={parent anchor=south, child anchor=north, text height=1.6ex, text depth=.4ex},
  where n children=0{tier=word}{}
  [S
    [NP [DT [The]] [NN [dog]]]
    [{+}]
    [VP [VBD [ran]]]]
\end{forest}
`);
  expect(toLatex(nested(1000))).toContain('[X [deep]]');
});

test.each([
  ['<script>', String.raw`{\textless{}script\textgreater{}}`],
  ['&', String.raw`{\&}`],
  [']]>', String.raw`{]]\textgreater{}}`],
  ['PRP$', String.raw`{PRP\$}`],
  ['50%', String.raw`{50\%}`],
  ['\\input{a_#}', String.raw`{\textbackslash{}input\{a\_\#\}}`],
  ['^^41~', String.raw`{\textasciicircum{}\textasciicircum{}41\textasciitilde{}}`],
  ['a,b=c', '{a,b=c}'],
  ['---', '{-{}-{}-}'],
  ['a\n\nb', '{a  b}'],
])('%j stays text, as a word and as a label', (text, written) => {
  expect(toLatex(leaf(text, text))).toContain(`  [${written} [${written}]]\n`);
});

test('a whole document has every tree, and names fonts for the scripts that TeX lacks', () => {
  const trees = [flat(['café', '猫']), flat(['שלום', 'سلام'])];
  const latex = toLatex(trees, { standalone: true });
  expect(latex).toMatch(/^\\documentclass.*(\\begin\{forest\}.*){2}\\end\{document\}\n$/s);
  expect(latex).toContain('[café [café]]');
  expect(latex).toContain(String.raw`[{\fontspec{Noto Sans CJK SC}{猫}}]`);
  expect(latex).toContain(String.raw`[{\fontspec{DejaVu Sans}[Script=Arabic]{سلام}}]`);
  expect(latex.match(/reversed/g)).toHaveLength(1);
  expect(toLatex(trees)).not.toContain('fontspec');
});

test('pdfLaTeX gets accents composed, and is told when it cannot set a letter', () => {
  const latex = toLatex(flat(['cafe\u0301', 'ħin']), { standalone: true });
  expect(latex).toContain('[caf\u00e9]');
  expect(latex).toContain(String.raw`[{\fontspec{DejaVu Sans}{ħin}}]`);
  expect(latex).toContain(String.raw`\def\fontspec{\errmessage{Compile this file with XeLaTeX}}`);
});

test('the lines of traces run below the words, a longer one below a shorter', () => {
  const text = '(S (WH-1 (W what)) (NP-2 (N he)) (NP (-NONE- *-2)) (NP (-NONE- *T*-1)))';
  expect(toLatex(readTrees(text, { raw: true })).match(/\\draw.*/g)).toEqual([
    String.raw`\draw[->,dashed] (link2.south) -- ++(0,-2ex) -| (link1 |- link2.south);`,
    String.raw`\draw[->,dashed] (link4.south) -- ++(0,-3ex) -| (link3 |- link4.south);`,
  ]);
});

test('an arc rises by the arcs under it, the root above all, and its label has room', () => {
  const [tree] = readTrees('(S (NP (PRP$ My) (NN ox)) (VP (VBD ate) (NP (DT a) (NN fig))))');
  const latex = toArcs(tree, { output: 'latex' });
  expect(latex.match(/(?<=edge height=)\d+/g)).toEqual(['3', '3', '9', '3', '6']);
  expect(latex).toMatch(/My \\&\[[\d.]+em\] ox/);
});
