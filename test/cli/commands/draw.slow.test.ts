import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readSvg } from '../../draw/read-svg.js';
import { scratchFolder } from '../../run-espalier.js';

const TREES = `( (S (NP-SBJ (-NONE- *)) (VP (VB Go))))
(NP (NN é) (NN <b>))
(UH Hello)
`;
const { run, path } = scratchFolder({ 'trees.mrg': TREES, 'kept.svg': 'kept' });
const svgIn = (name) => readSvg(readFileSync(path(name), 'utf8'));

test('trees are drawn as written, or cleaned, one after another', () => {
  expect(run(['draw', '--width', '1'], TREES).stdout).toBe(
    'S─┬NP-SBJ─-NONE- *\n  └VP─VB Go\n\nNP─┬NN é\n   └NN <b>\n\nUH Hello\n',
  );
  const { stdout } = run(['draw', 'trees.mrg', '--clean', '--trees', '1', '--width', '1']);
  expect(stdout).toBe('ROOT─S─VP─VB Go\n');
});

test("a file's ending picks the format, and one file holds every tree", () => {
  for (const name of ['all.svg', 'all.png', 'all.tex']) {
    expect(run(['draw', 'trees.mrg', '-o', name])).toMatchObject({ status: 0, stderr: '' });
  }
  expect(svgIn('all.svg').texts('word')).toEqual(['*', 'Go', 'é', '<b>', 'Hello']);
  expect(readFileSync(path('all.png'), 'latin1').slice(1, 4)).toBe('PNG');
  expect(readFileSync(path('all.tex'), 'utf8').match(/begin\{forest/g)).toHaveLength(3);
});

test('%d gives each tree a file with its number', () => {
  run(['draw', 'trees.mrg', '--trees', '2-9', '-o', 'tree-%02d.svg']);
  expect(existsSync(path('tree-01.svg'))).toBe(false);
  expect(svgIn('tree-03.svg').texts('word')).toEqual(['Hello']);
});

test('--text is a tree or a sentence, whose pruning can be drawn', () => {
  expect(run(['draw', '--text', '(UH Hi)']).stdout).toBe('UH\nHi\n');
  const { texts } = readSvg(run(['draw', '--pruning', '--text', '(It ran.)']).stdout);
  expect(texts('word').slice(0, 3)).toEqual(['(', 'It', 'ran']);
  expect(texts('caption').join()).toMatch(/^G−1: .*G0, X-bar: .*G5: .*Output/);
});

test('a PNG with boxes is written, with a message and status 1', () => {
  const { status, stderr } = run(['draw', '--text', '(X \u{d0000})', '-o', 'box.png']);
  expect([status, existsSync(path('box.png'))]).toEqual([1, true]);
  expect(stderr).toContain('U+D0000');
});

test.each([
  [['--trees', '2'], '(X a)', 1, 'the input has 1 tree'],
  [[], '(X a)\n(S (X a)', 1, 'standard input:2:1'],
  [[], '(X a)'.repeat(1001), 1, 'tree-%d.svg'],
  [['--standalone'], '(X a)', 2, '--standalone is for latex'],
  [['--pruning', '--output', 'latex'], '(X a)', 2, 'svg or png'],
  [['kept.svg'], '', 2, 'this is also an input'],
])('a run that fails (%j, case %#) says why, and leaves the file', (args, input, code, message) => {
  const { status, stderr } = run(['draw', '-o', 'kept.svg', ...args], input);
  expect([status, stderr]).toEqual([code, expect.stringContaining(message)]);
  expect(readFileSync(path('kept.svg'), 'utf8')).toBe('kept');
});

test('parse draws all its sentences in one SVG, with their confidence', () => {
  const text = 'It ran (far). Visiting relatives can be boring.';
  const { texts } = readSvg(
    run(['parse', '--text', text, '--output', 'svg', '--confidence']).stdout,
  );
  expect(texts('word').join(' ')).toBe('It ran ( far ) . Visiting relatives can be boring .');
  expect(texts('doubt').join()).toMatch(/\d%/);
});

test("parse numbers its files by line, and puts a sentence's alternatives together", () => {
  const args = ['parse', '--input', 'lines', '--kbest', '2', '-o', 'line-%d.svg'];
  expect(run(args, 'Go.\n\nSee (it).\n').status).toBe(0);
  expect(existsSync(path('line-2.svg'))).toBe(false);
  const { texts } = svgIn('line-3.svg');
  expect(texts('word').join(' ')).toBe('See ( it ) . See ( it ) .');
  expect(texts('caption').join()).toMatch(/^1\. score \S+,2\. score/);
});
