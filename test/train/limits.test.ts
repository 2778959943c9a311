import { expect, test } from 'vitest';
import { MAX_LABELS } from '../../src/train/corpus.js';
import { MAX_TRAINING_WORDS } from '../../src/train/held-out.js';
import { trainModel } from '../../src/train/train.js';
import { leaf, phrase } from '../../src/tree/tree.js';

const rootOver = (count, tagOf) =>
  phrase(
    'ROOT',
    Array.from({ length: count }, (_, i) => leaf(tagOf(i), 'pear')),
  );

test('a tree of the most words trains, and a longer one is refused by its number', async () => {
  const longest = rootOver(MAX_TRAINING_WORDS, () => 'NN');
  const model = await trainModel([longest], { cycles: 1, guide: 'none' });
  expect(model.training.words).toBe(MAX_TRAINING_WORDS);
  const trees = [longest, rootOver(MAX_TRAINING_WORDS + 1, () => 'NN')];
  await expect(trainModel(trees)).rejects.toMatchObject({ code: 'too-large', place: { index: 1 } });
});

test('too many distinct tags are refused', async () => {
  const trees = [0, 1].map((t) => rootOver(MAX_LABELS / 2 + 1, (i) => `T${t}.${i}`));
  await expect(trainModel(trees)).rejects.toThrow(/different tags/);
});
