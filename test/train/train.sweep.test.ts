import { describe, expect, test } from 'vitest';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { decodeModel, encodeModel } from '../../src/grammar/model-file.js';
import { trainModel } from '../../src/train/train.js';
import { leaves } from '../../src/tree/tree.js';
import { range } from '../oracles/dense-algebra.js';
import { randomTrees } from '../oracles/random-trees.js';
import { sweepCases } from '../sweep.js';

const wordsOf = (tree) => leaves(tree).map(({ word }) => word);

test.each(sweepCases([1, 2], { few: [0] }))(
  'development trees stop training at the best cycle (%i)',
  async (seed) => {
    const trees = randomTrees(30, seed);
    // These are training trees too, so that splitting gains for some cycles.
    const options = { dev: trees.slice(0, 8), guide: 'none' };
    const reported = [];
    const model = await trainModel(trees, { ...options, onCycle: ({ f1 }) => reported.push(f1) });
    const { cycles, devF1 } = model.training;
    expect(devF1).toEqual(reported);
    expect(devF1).toHaveLength(cycles + 1);
    expect(devF1.slice(0, -1)).toEqual([...new Set(devF1.slice(0, -1))].sort((a, b) => a - b));
    expect(devF1[cycles]).toBeLessThan(devF1[cycles - 1] + 0.5);
    expect(model.grammars).toEqual((await trainModel(trees, { ...options, cycles })).grammars);
  },
);

test('the seed alone decides the model, and the grammars of a product differ', async () => {
  const train = (seed) => trainModel(randomTrees(20, 1), { cycles: 1, product: 2, seed });
  const [first, again, other] = [await train(1), await train(1), await train(2)];
  expect(Buffer.compare(encodeModel(first), encodeModel(again))).toBe(0);
  expect(other.grammars[0]).not.toEqual(first.grammars[0]);
  expect(other.guide.embeddings.factors).not.toEqual(first.guide.embeddings.factors);
  expect(first.grammars[1]).not.toEqual(first.grammars[0]);
});

const flat = range(70).map((i) => `(T${i % 3} w${i})`);

const TREEBANKS = [
  ['a single word', '(ROOT (UH Hello))'],
  ['only unary trees', '(ROOT (S (VP (VB Go)))) (ROOT (VP (S (VP (VBG Going))))) (ROOT (NN Pear))'],
  ["no unary rule but the root's", '(ROOT (S (NP (DT The) (NN pear)) (VBD fell)))'],
  ['no unary rule at all', '(ROOT (NN Pears) (VBD fell))'],
  ['names of properties', '(ROOT (__proto__ (constructor __proto__) (__proto__ toString)))'],
  ['bare words', '(ROOT (S (N a) + (N b)))'],
  ['a nested ROOT', '(ROOT (S (VB Say) (ROOT (UH yes) (ROOT (NN sir)))))'],
  ['labels like those of binarising', '(ROOT (NP (@NP (A a) (NP_1 b)) (NP c) (NP*SB (D d))))'],
  ['a very flat tree', `(ROOT (X ${flat.join(' ')}))`],
];
const OPTIONS = [
  { guide: 'none', cycles: 0, product: 2 },
  { guide: 'none', cycles: 1, product: 1 },
  { guide: 'none', cycles: 2, product: 2 },
  { guide: 'small', cycles: 0, product: 1 },
  { guide: 'small', cycles: 3, product: 2 },
  { guide: 'large', cycles: 1, product: 2 },
];

describe.each(TREEBANKS)('a treebank with %s', (name, text) => {
  const trees = readTrees(text);
  // In a short sweep, the treebanks take the options in turn.
  const few = [TREEBANKS.findIndex(([other]) => other === name) % OPTIONS.length];

  test.each(sweepCases(OPTIONS, { few }))(
    'trains and parses with guide $guide, $cycles cycles, product $product',
    async (options) => {
      const model = decodeModel(encodeModel(await trainModel(trees, options)));
      for (const objective of ['max-rule-product', 'viterbi']) {
        const parser = new SentenceParser(model, { objective });
        for (const gold of trees) {
          const { tree, fallback } = parser.parse(
            wordsOf(gold),
            leaves(gold).map(({ label }) => label),
          );
          expect([toBrackets(tree), fallback]).toEqual([toBrackets(gold), null]);
        }
        for (const words of [['new'], ['three', 'new', 'words']]) {
          const { tree, score } = parser.parse(words);
          expect([tree.label, wordsOf(tree), Number.isFinite(score)]).toEqual([
            'ROOT',
            words,
            true,
          ]);
        }
      }
    },
  );
});
