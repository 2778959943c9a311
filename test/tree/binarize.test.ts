import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { binarize, unbinarize } from '../../src/tree/binarize.js';
import { leaf, leaves, phrase } from '../../src/tree/tree.js';

/** Few labels, for tags and phrases alike, so that loops and cycles of unaries are common. */
const label = fc.constantFrom('NP', '@NP', 'NP_1', 'NP*SB', 'S', 'ROOT', '__proto__', '');
const { tree } = fc.letrec((tie) => ({
  tree: fc.oneof(
    { maxDepth: 5 },
    fc.tuple(label, fc.string({ minLength: 1 })).map(([tag, word]) => leaf(tag, word)),
    fc.tuple(label, tie('tree')).map(([name, child]) => phrase(name, [child])),
    fc
      .tuple(label, fc.array(tie('tree'), { minLength: 2, maxLength: 5 }))
      .map(([name, children]) => phrase(name, children)),
  ),
}));
const forAllTrees = (check) => fc.assert(fc.property(tree, check), { seed: 1, numRuns: 300 });

test('binarising a tree and undoing it is the identity', () => {
  forAllTrees((given) => void expect(unbinarize(binarize(given))).toEqual(given));
});

test('the spans form one binary tree over the words, children first', () => {
  forAllTrees((given) => {
    const { words, spans } = binarize(given);
    expect(words).toEqual(leaves(given).map(({ word }) => word));
    const stack = [];
    for (const { start, end } of spans) {
      if (end - start > 1) {
        const [left, right] = stack.splice(-2);
        expect([left.start, left.end, right.end]).toEqual([start, right.start, end]);
      }
      stack.push({ start, end });
    }
    expect(stack).toEqual([{ start: 0, end: words.length }]);
  });
});

test('children are joined from the left, and a unary cycle is kept above what branches', () => {
  const [given] = readTrees('(S (VP (S (@NP a) (NP (NP b)) (NP_1 c))))', { raw: true });
  expect(binarize(given).spans.map(Object.values)).toEqual([
    [0, 1, '@NP', false, []],
    [1, 2, 'NP', false, ['NP']],
    [0, 2, 'S', true, []],
    [2, 3, 'NP_1', false, []],
    [0, 3, 'S', false, ['S', 'VP']],
  ]);
});
