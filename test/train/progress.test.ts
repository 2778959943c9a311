import { expect, test } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { trainModel } from '../../src/train/train.js';
import { toyTreebank } from '../toy-treebank.js';

test('the estimate of progress leaves room for scoring and tuning on the held-out trees', async () => {
  const [trees, dev] = [1, 2].map((seed) => readTrees(toyTreebank(30, seed)));
  const reports = [];
  await trainModel(trees, { cycles: 2, dev, onProgress: (report) => reports.push(report) });
  const fractions = reports.map(({ fraction }) => fraction);
  expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  expect(reports.find(({ stage }) => stage === 'cycle 1').fraction).toBeLessThan(0.4);
  expect(reports.find(({ stage }) => stage === 'tuning').fraction).toBeLessThan(0.9);
});
