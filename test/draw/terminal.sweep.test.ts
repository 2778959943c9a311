import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toTerminal } from '../../src/draw.js';
import { columns } from '../../src/draw/characters.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { leaf, leaves, phrase } from '../../src/tree/tree.js';
import { flat, nested, treesOf, WIDTHS } from './awkward.js';
import { fullOnly } from '../sweep.js';

const read = (brackets) => readTrees(brackets, { raw: true })[0];
const TREE = read('( (S (NP (DT The) (NN 猫)) (VP (VBD slept)) (. .)))');

test('a tree stands upright if it fits, and else lies on its side', () => {
  expect(toTerminal(TREE, { width: 15 }).split('\n')).toEqual([
    '        S',
    '   ┌────┴─┬───┐',
    '  NP     VP   │',
    ' ┌─┴─┐    │   │',
    'DT  NN   VBD  .',
    'The 猫  slept .',
  ]);
  expect(toTerminal(TREE, { width: 14 }).split('\n')).toEqual([
    'S─┬NP─┬DT The',
    '  │   └NN 猫',
    '  ├VP─VBD slept',
    '  └. .',
  ]);
});

test.each([...WIDTHS])('%s takes %i columns', (word, width) => expect(columns(word)).toBe(width));

/** Each run of characters on a line, with the columns that it takes. */
function runs(line) {
  return [...line.matchAll(/[^ ]+/g)].map(({ 0: run, index }) => {
    const start = columns(line.slice(0, index));
    return { text: run.replaceAll('\u200e', ''), start, end: start + columns(run) };
  });
}

test('every word is under its own tag, and every tag under an edge, in any script', () => {
  const property = fc.property(treesOf(fc.constantFrom(...WIDTHS.keys())), (tree) => {
    const lines = toTerminal(phrase('ROOT', [tree]), { direction: 'ltr' }).split('\n');
    const [tags, words] = lines.slice(-2).map(runs);
    expect(words.map(({ text }) => text)).toEqual(leaves(tree).map(({ word }) => word));
    expect(tags.map(({ text }) => text)).toEqual(leaves(tree).map(({ label }) => label));
    tags.forEach(({ start, end }, i) => {
      expect(Math.abs(start + end - words[i].start - words[i].end)).toBeLessThanOrEqual(1);
      expect(lines.at(-3)[(start + end) >> 1]).toMatch(/[│┌┐┬├┤┼]/);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('a right-to-left sentence starts on the right, and no terminal can swap its words', () => {
  const tree = read('(S (A שלום) (B עולם) (C .))');
  const [tags, words] = toTerminal(tree).split('\n').slice(-2);
  expect(tags.trim().split(/ +/)).toEqual(['C', 'B', 'A']);
  expect(words.split(/ +/)).toEqual(['.', '\u200eעולם\u200e', '\u200eשלום\u200e']);
  expect(toTerminal(tree, { direction: 'ltr' })).toMatch(/A +B +C/);
  expect(toTerminal(TREE, { direction: 'rtl' })).toMatch(/\. slept +猫 +The$/);
});

test('a word cannot command the terminal', () => {
  expect(toTerminal(leaf('X\n', '\x1b[2J\u202e\ud800'))).toMatch(
    /^ +X \n<U\+001B>\[2J<U\+202E><U\+D800>$/,
  );
});

test('confidence is shown where it is short of 100%', () => {
  const tree = { ...phrase('NP', [{ ...leaf('NN', 'x'), confidence: 0.999 }]), confidence: 0.534 };
  expect(toTerminal(tree, { width: 1 })).toBe('NP 53%─NN x');
});

test('a bare word, and a failed parse, are drawn', () => {
  expect(toTerminal(read('(S (N a) + (N b))'))).toBe('  S\n┌─┼─┐\nN │ N\na + b');
  expect(toTerminal(read('(ROOT)'))).toBe('ROOT');
});

fullOnly()('the limits of depth and size hold, and what is no tree is refused', () => {
  for (const width of [1, 1e6]) expect(toTerminal(nested(1000), { width })).toContain('deep');
  expect(() => toTerminal(nested(1001))).toThrow('more than 1000 levels');
  expect(toTerminal(flat(Array(49_999).fill('a')))).toContain('a a');
  expect(() => toTerminal(flat(Array(50_000).fill('a')))).toThrow('over 50000 nodes');
  for (const wrong of [null, '(S (X a))', { tree: 7 }, phrase('S', [7])]) {
    expect(() => toTerminal(wrong)).toThrow('a tree to draw must be');
  }
  expect(() => toTerminal(TREE, { wide: 3 })).toThrow('there is no option "wide"');
});
