import { expect, test } from 'vitest';
import { toLatex } from '../../src/draw.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { leaf } from '../../src/tree/tree.js';
import { flat, nested } from './awkward.js';

test('a tree is a forest with its words on one tier', () => {
  const [tree] = readTrees('(S (NP (DT The) (NN dog)) + (VP (VBD ran)))', { raw: true });
  expect(toLatex(tree)).toBe(String.raw`\begin{forest}
  for tree={parent anchor=south, child anchor=north},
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
