/** What the Parse tab works out without a browser. */
import { expect, test } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { differencesOf } from '../../src/playground/parse/differences.js';
import { pastedTrees } from '../../src/playground/parse/pasted-trees.js';
import { sharedTrees } from '../../src/playground/worker/shares.js';

const treeOf = (brackets) => readTrees(brackets)[0];

test.each([
  [
    '(VP (VBD saw) (NP (NP (NNS men)) (PP (IN with) (NP (NNS hats)))))',
    '(VP (VBD saw) (NP (NNS men)) (PP (IN with) (NP (NNS hats))))',
    ['with hats attaches to “saw”, not to “men”'],
  ],
  [
    '(S (NP (JJ Visiting) (NNS aunts)) (VP (VBP bore)))',
    '(S (S (VP (VBG Visiting) (NP (NNS aunts)))) (VP (VBP bore)))',
    [
      'Visiting aunts is a clause (S), not a noun phrase (NP)',
      'Visiting is a gerund or present participle (VBG), not an adjective (JJ)',
      'Visiting aunts is also a verb phrase (VP)',
      'aunts forms a noun phrase (NP)',
    ],
  ],
  [
    '(NP (NML (JJ old) (NN oak)) (NN tree))',
    '(NP (JJ old) (NN oak) (NN tree))',
    ['old attaches to “tree”, not to “oak”'],
  ],
  [
    '(NP (NP (NNS cats)) (NNS dogs))',
    '(NP (NNS cats) (NNS dogs))',
    ['cats does not form a noun phrase (NP)'],
  ],
  ['(S (VP (VB Go)))', '(VP (VB Go))', ['Go is not also a clause (S)']],
  ['(A (B (x y)))', '(B (A (x y)))', ['y has its labels in another order']],
  ['(A (x y))', '(B (x y))', ['y is B, not A']],
])('%s against %s', (best, other, told) => {
  const differences = differencesOf(treeOf(best), treeOf(other));
  expect(differences.map(({ words, claim }) => `${words} ${claim}`)).toEqual(told);
  expect(differences.every(({ nodes }) => nodes.length > 0)).toBe(true);
});

test('another reading ranks above a tree that only stacks a label, and a doubled label is left out', () => {
  const candidates = [
    '(S (NP (N a)) (VP (V b) (N c)))',
    '(S (NP (NP (N a))) (VP (V b) (N c)))',
    '(S (ADVP (NP (N a))) (VP (V b) (N c)))',
    '(S (NP (N a) (N b)) (VP (V c)))',
  ].map((brackets, i) => ({ tree: treeOf(brackets), score: -1 - 3 * i }));
  const listed = sharedTrees(candidates);
  expect(listed.map(({ tree }) => tree)).toEqual([0, 3, 2].map((i) => candidates[i].tree));
  expect(listed.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1);
});

test.each([
  ['(S (S S) (NP (-NONE- *)) (N NP))\n( (N c))', [['S', 'NP'], ['c']], [6, 28, 38]],
  ['\\Tree [.S [.NP f(x) ] [.VP is ] ]', [['f(x)', 'is']], [15, 27]],
])('the words of %j are found where they stand, and not in its labels', (text, words, starts) => {
  const sentences = pastedTrees(text);
  expect(
    sentences.map(({ tokens }) => tokens.map(({ start, end }) => text.slice(start, end))),
  ).toEqual(words);
  expect(sentences.flatMap(({ tokens }) => tokens.map(({ start }) => start))).toEqual(starts);
  expect(sentences.at(-1).end).toBe(text.length);
});

test.each(['(It rained.) We left.', '[sic] and so on [1]', '(a) First (b) second'])(
  '%j is prose',
  (text) => {
    expect(pastedTrees(text)).toBeUndefined();
  },
);
