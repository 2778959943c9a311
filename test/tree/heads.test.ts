import { describe, expect, test } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { binarize, unbinarize } from '../../src/tree/binarize.js';
import { readHeadRules } from '../../src/tree/head-rules.js';
import { HeadFinder } from '../../src/tree/heads.js';
import { leaf, phrase } from '../../src/tree/tree.js';
import { randomTrees } from '../oracles/random-trees.js';

/** `NP: DT NN` is an NP over those two labels. */
function flat(text) {
  const [label, children] = text.split(': ');
  return phrase(
    label,
    children.split(' ').map((tag) => leaf(tag, 'w')),
  );
}

test.each([
  ['S: NP VP .', 1],
  ['S-TPC: NP-SBJ VP-PRD', 1],
  ['VP: MD RB VP', 0],
  ['VP: VB VBD', 1],
  ['NP: DT NNS NN', 2],
  ['NP: DT NN NNS', 2],
  ['NP: NP POS', 1],
  ['NP: NP , NP', 0],
  ['NP: DT NML', 1],
  ['NML: JJ HYPH NN', 2],
  ['NP: NN , CC NN', 0],
  ['NP: CC NN', 1],
  ['PP: RB IN NP', 1],
  ['PP: PP CC PP', 0],
  ['PRN: -LRB- NP -RRB-', 1],
  ['FRAG: NP ADJP .', 1],
  ['FRAG: , .', 1],
  ['CAPTION: LST NP S', 2],
])('in English, %s has its head at %i', (text, head) => {
  expect(new HeadFinder().headChild(flat(text))).toBe(head);
});

test('each word depends on the head of the largest phrase that it does not head', () => {
  const [tree] = readTrees(
    '(S (NP (NN Factory) (NNS payrolls)) (VP (VBD fell) (PP (IN in) (NN May))) (. .))',
  );
  expect(new HeadFinder().dependencies(tree)).toEqual([2, 3, 0, 3, 4, 3]);
});

test('a phrase without words takes no part', () => {
  const tree = phrase('S', [phrase('VP', []), leaf('X', 'a'), leaf('NP', 'b')]);
  expect(new HeadFinder().dependencies(tree)).toEqual([2, 0]);
});

test('a label without a rule takes its leftmost child, and is reported once', () => {
  const reported = [];
  const finder = new HeadFinder(undefined, (label) => reported.push(label));
  const texts = ['IP: , NP VB', 'IP: NP VB', '__proto__: A B'];
  expect(texts.map(flat).map(finder.headChild)).toEqual([1, 0, 0]);
  expect(reported).toEqual(['IP', '__proto__']);
});

describe("a user's rules", () => {
  const text =
    '# Mine\r\nA left Y X\r\nB\tleft-any Y X\nC left Z\nC right #\n\n* right\n%punctuation P';
  const finder = new HeadFinder(readHeadRules(text));

  test.each([
    ['A: X Y Y', 1],
    ['B: W X Y', 1],
    ['C: # # Z Z', 2],
    ['C: # # X', 1],
    ['C: X X P', 1],
    ['S: NP VP X', 2],
  ])('give %s the head %i', (children, head) => {
    expect(finder.headChild(flat(children))).toBe(head);
    expect(finder.missing.size).toBe(0);
  });

  test.each([
    [
      'A left\n  B up X',
      'f:2:5: expected left, right, left-any or right-any after "B", but found "up"',
    ],
    ['A', /f:1:2: .* found nothing/],
    ['%skip X', 'f:1:1: expected %punctuation or %conjunctions'],
    ['# only this', 'f: there are no head rules'],
    ['A left\n'.repeat(150_000), 'at most 1000000 characters'],
  ])('are refused with the place of the fault: %#', (bad, message) => {
    expect(() => readHeadRules(bad, 'f')).toThrow(message);
  });
});

test('binarising from the heads can be undone, and keeps the dependencies', () => {
  const finder = new HeadFinder(readHeadRules('S left V\nNP right N\n* right-any D NP'));
  for (const tree of randomTrees(200, 1)) {
    const binary = binarize(tree, finder.headChild);
    expect(unbinarize(binary)).toEqual(tree);
    const heads = binary.words.map(() => 0);
    const stack = [];
    for (const { start, end, rightHeaded } of binary.spans) {
      const [head, dependent] =
        end - start === 1 ? [end] : stack.splice(-2)[rightHeaded ? 'reverse' : 'slice']();
      if (dependent) heads[dependent - 1] = head;
      stack.push(head);
    }
    expect(heads).toEqual(finder.dependencies(tree));
  }
});

test('a head takes its right siblings before its left ones', () => {
  const { spans } = binarize(flat('X: A B C D'), () => 2);
  const wide = spans.filter(({ start, end }) => end - start > 1);
  expect(wide.map(({ start, end, partial }) => [start, end, partial])).toEqual([
    [2, 4, true],
    [1, 4, true],
    [0, 4, false],
  ]);
});
