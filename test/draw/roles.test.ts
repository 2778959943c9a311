import { expect, test } from 'vitest';
import { readTrees } from '../../src/browser.js';
import { toArcs, toLatex, toSvg, toTerminal } from '../../src/draw-browser.js';
import { readSvg } from './read-svg.js';

const treeOf = (brackets) => readTrees(brackets, { raw: true })[0];
const PASSIVE = '(S (NP-1 (PRP It)) (VP (VBN sold) (NP (-NONE- *-1))))';

test('a line runs from a trace to its antecedent in each format', () => {
  const tree = treeOf(PASSIVE);
  expect(toTerminal(tree).split('\n').slice(-3)).toEqual([
    ' It   sold    *-1',
    '  ▲            │',
    '  └────────────┘',
  ]);
  expect(readSvg(toSvg(tree)).ofClass('edge trace')).toHaveLength(1);
  expect(toLatex(tree)).toMatch(
    /\{NP-1\},name=link1.*\{\*-1\},name=link2.*\\draw.*\(link2\b.*\(link1\b/s,
  );
});

test.each(['*-2', '*-', '*-x'])('the trace %s has no line', (trace) => {
  const tree = treeOf(PASSIVE.replace('*-1', trace));
  expect(toTerminal(tree)).not.toContain('▲');
  expect(readSvg(toSvg(tree)).ofClass('edge trace')).toEqual([]);
});

test('arcs join real words, which stay text', () => {
  const tree = treeOf('(S (NP-SBJ (NNP <R&D>)) (VP (VBD paid) (NP (-NONE- *)) (NP (CD 5%))))');
  const { texts, ofClass } = readSvg(toArcs(tree));
  expect(texts('word')).toEqual(['<R&D>', 'paid', '5%']);
  expect(texts('relation').sort()).toEqual(['nsubj', 'obj', 'root']);
  expect(ofClass('edge')).toHaveLength(3);
  expect(readSvg(toArcs(tree, { direction: 'rtl' })).texts('word')[0]).toBe('5%');
  const latex = toArcs(tree, { output: 'latex', standalone: true });
  expect(latex).toContain(String.raw`{\textless{}R\char38{}D\textgreater{}} \& paid \& {5\%} \\`);
  expect(latex).toMatch(
    /usepackage\{tikz-dependency\}.*depedge\[.*?\]\{2\}\{1\}\{nsubj\}.*deproot\[.*?\]\{2\}/s,
  );
});
