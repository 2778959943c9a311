/** What the Parse tab works out without a browser. */
import { expect, test } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { sentenceOf } from '../../src/playground/page/wording.js';
import { differencesOf, differencesOfEach } from '../../src/playground/parse/differences.js';
import { pastedTrees } from '../../src/playground/parse/pasted-trees.js';
import { withRoles } from '../../src/playground/tree/roles.js';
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
  [
    '(VP (VBD tried) (S (VP (TO to) (VP (VB go)))) (, ,) (ADVP (RB sadly)))',
    '(VP (VBD tried) (S (VP (TO to) (VP (VB go))) (, ,) (ADVP (RB sadly))))',
    ['sadly attaches to “go”, not to “tried”'],
  ],
  [
    '(NP (NP (NNS men)) (PP (IN near) (NP (NNS men))) (PP (IN in) (NP (NNS hats))))',
    '(NP (NP (NNS men)) (PP (IN near) (NP (NP (NNS men)) (PP (IN in) (NP (NNS hats))))))',
    ['in hats attaches to the second “men”, not to the first “men”'],
  ],
  [
    '(NP (NP (NP (NNS jars)) (PP (IN of) (NP (NN jam)))) (CC and) (NP (NN honey)))',
    '(NP (NP (NNS jars)) (PP (IN of) (NP (NP (NN jam)) (CC and) (NP (NN honey)))))',
    ['honey is conjoined with “jam”, not with “jars”'],
  ],
  ['(S (VP (VB Go)))', '(VP (VB Go))', ['Go is not also a clause (S)']],
  ['(A (B (x y)))', '(B (A (x y)))', ['y has its labels in another order']],
  ['(Y (x y))', '(Z (x y))', ['y is Z, not Y']],
])('%s against %s', (best, other, told) => {
  const differences = differencesOf(treeOf(best), treeOf(other));
  expect(differences.map(({ words, claim }) => `${words} ${claim}`)).toEqual(told);
  expect(differences.every(({ nodes }) => nodes.length > 0)).toBe(true);
});

test('no two alternatives open with the same difference', () => {
  const [men, hats] = ['(NP (NNS men))', '(PP (IN in) (NP (NNS hats)))'];
  const trees = [
    `(VP (VBD saw) (NP ${men} ${hats}) (RB then))`,
    `(VP (VBD saw) ${men} ${hats} (RB then))`,
    `(VP (VBD saw) ${men} ${hats} (NN then))`,
    `(VP (VP (VBD saw) ${men}) ${hats} (RB then))`,
  ].map(treeOf);
  const lists = differencesOfEach(trees).map((list) => list.map(({ words }) => words));
  expect(lists).toEqual([[], ['in hats'], ['then', 'in hats'], ['saw men', 'in hats']]);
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
  const { sentences } = pastedTrees(text);
  expect(
    sentences.map(({ tokens }) => tokens.map(({ start, end }) => text.slice(start, end))),
  ).toEqual(words);
  expect(sentences.flatMap(({ tokens }) => tokens.map(({ start }) => start))).toEqual(starts);
  expect(sentences.at(-1).end).toBe(text.length);
});

test.each([
  ['[S [NP cats] [VP purr', ['(S (NP cats) (VP purr))'], 'lacks 2 closing "]"'],
  ['[S [NP cats] [VP [V', ['(S (NP cats))'], 'lacks 3 closing "]"'],
  ['(S (NP (N cats)) (', ['(S (NP (N cats)))'], 'lacks 2 closing ")"'],
  ['[S [NP cats]]]', [], 'this "]" closes nothing'],
])('%j is drawn as far as it goes, and its fault is told', (text, trees, cause) => {
  const { sentences, fault } = pastedTrees(text);
  expect(sentences.map(({ trees: [{ tree }] }) => toBrackets(tree))).toEqual(trees);
  expect(fault.reason).toContain(cause);
});

test.each([
  [{ functionTags: false, traces: true }, '(S (NP-1 (N a)) (NP=1 (N b)))'],
  [{ functionTags: true, traces: false }, '(S (NP-SBJ (N a)) (NP-SBJ (N b)))'],
])('the index of a gapped phrase goes with the traces: %j', (roles, brackets) => {
  const [tree] = readTrees('(S (NP-SBJ-1 (N a)) (NP-SBJ=1 (N b)))', { raw: true });
  expect(toBrackets(withRoles(tree, roles))).toBe(brackets);
});

test.each([
  ['a.mrg:3:7: no word', 'Line 3, column 7: no word.'],
  ['a.mrg: this file is empty', 'This file is empty.'],
  ['b.mrg:3: is it gzipped?', 'b.mrg:3: is it gzipped?'],
])('beside a.mrg, %j is told as %j', (message, sentence) => {
  expect(sentenceOf({ message }, 'a.mrg')).toBe(sentence);
});

test.each([
  '(It rained.) We left.',
  '(A note that is not closed',
  '[sic] and so on [1]',
  '(a) First (b) second',
])('%j is prose', (text) => {
  expect(pastedTrees(text)).toBeUndefined();
});
