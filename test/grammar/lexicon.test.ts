import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Vocabulary } from '../../src/chart/words.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { offsetsOf } from '../../src/grammar/backbone.js';
import { identityMap } from '../../src/grammar/blocks.js';
import { chainKeys, findChain, mixRows, tagProbabilities } from '../../src/grammar/lexicon.js';
import { mapBetween } from '../../src/grammar/projection.js';
import { SubstateScores } from '../../src/grammar/substate-scores.js';
import { spellingOf } from '../../src/grammar/word-forms.js';
import { trainModel } from '../../src/train/train.js';
import { expectClose } from '../expect-close.js';
import { dot, range, sum } from '../oracles/dense-algebra.js';
import { toyTreebank } from '../toy-treebank.js';

const model = await trainModel(readTrees(toyTreebank(100)), { cycles: 2, guide: 'none' });
const { lexicon, backbone, hierarchy } = model;
const [grammar] = model.grammars;
const { substates } = grammar.rules;
const scores = new SubstateScores(lexicon, grammar);
const chainOf = (form) => findChain(lexicon, chainKeys(form, spellingOf(form)));
const ratiosOf = (form, tag, map = identityMap(substates), count = substates[tag]) => [
  ...scores.score(chainOf(form), tag, map).subarray(0, count),
];

const anyWord = fc.oneof(
  fc.constantFrom(
    'the',
    'The',
    'PEAR',
    'slept',
    '.',
    'pears',
    '__proto__',
    '\ud800',
    '\u0301',
    '猫',
  ),
  fc.string({ minLength: 1 }),
  fc.string({ minLength: 1, unit: 'binary' }),
);
const forAllWords = (check) => fc.assert(fc.property(anyWord, check), { seed: 1, numRuns: 100 });

test('P(tag | word) sums to 1', () => {
  forAllWords((word) => expectClose(sum(tagProbabilities(lexicon, chainOf(word))), 1));
});

test('no word is impossible under any substate of any tag', () => {
  const vocabulary = new Vocabulary(model);
  forAllWords((word) => {
    const { likelihoods } = vocabulary.read(['the', word])[1].form;
    const all = range(backbone.tags).flatMap((tag) =>
      ratiosOf(word, tag).map((ratio) => ratio * likelihoods[tag]),
    );
    expect(all.filter((score) => !(score > 0 && score < Infinity))).toEqual([]);
  });
});

test("a word's rows and the smoothing share all the weight of its substates", () => {
  forAllWords((word) => {
    const totals = range(backbone.tags).map((tag) => {
      let total = lexicon.smoothing;
      mixRows(lexicon, chainOf(word), tag, 0, (_, weight) => (total += weight));
      return total;
    });
    expectClose(totals, Array(backbone.tags).fill(1));
  });
});

test("a coarser substate's score is the mean of its refinements', by their frequency", () => {
  const offsets = offsetsOf(substates);
  const map = mapBetween(hierarchy, substates, 2, 1);
  forAllWords((word) => {
    for (const tag of range(backbone.tags)) {
      const [fine, count] = [ratiosOf(word, tag), hierarchy[1].coarseSubstates[tag]];
      const means = range(count).map((coarse) => {
        const often = fine
          .map((_, x) => offsets[tag] + x)
          .map((x) => (map[x] === coarse ? grammar.expected[x] : 0));
        return dot(fine, often) / sum(often);
      });
      // A lone substate scores exactly 1, from which the rounded codes of its refinements stray.
      expectClose(ratiosOf(word, tag, map, count), means, { relative: count > 1 ? 1e-4 : 0.05 });
    }
  });
});

test.each([
  ['pear', 'NN'],
  ['Pear', 'NN'],
  ['moved', 'VBD'],
])('%s is likeliest to be %s', (word, tag) => {
  const probabilities = tagProbabilities(lexicon, chainOf(word));
  expect(backbone.labels[probabilities.indexOf(Math.max(...probabilities))]).toBe(tag);
});
