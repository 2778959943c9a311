import { describe, expect, test } from 'vitest';
import { encodeModel } from '../../src/grammar/model-file.js';
import { trainModel } from '../../src/train/train.js';
import { randomTrees } from '../oracles/random-trees.js';
import { sweepCases } from '../sweep.js';

const [trees, dev] = [randomTrees(25, 1, 6), randomTrees(6, 2, 6)];

async function run(options, checkpoint?, given = trees) {
  const [saved, resumed] = [[], []];
  const model = await trainModel(given, {
    ...options,
    checkpoint: { load: async () => checkpoint, save: async (bytes) => void saved.push(bytes) },
    onResume: (isResumed) => resumed.push(isResumed),
  });
  return { bytes: Buffer.from(encodeModel(model)), saved, resumed };
}

const RUNS = [
  ['a guide', { cycles: 2, guide: 'small' }],
  ['development trees and two grammars', { cycles: 2, guide: 'none', dev, product: 2 }],
  ['the cycles left to development trees', { guide: 'small', dev, product: 2 }],
  ['no cycles', { cycles: 0, guide: 'small', product: 2 }],
];

test.each(sweepCases(RUNS, { few: [0] }))(
  'with %s, a run that goes on from any checkpoint ends with the same bytes',
  async (_, options) => {
    const whole = await run(options);
    expect(whole.resumed).toEqual([]);
    expect(whole.saved.length).toBeGreaterThan(2);
    for (const [index, checkpoint] of whole.saved.entries()) {
      const { bytes, resumed, saved } = await run(options, checkpoint);
      expect(resumed).toEqual([true]);
      expect(saved.length, 'the checkpoints still to come').toBe(whole.saved.length - index - 1);
      expect(bytes.equals(whole.bytes), `the model from checkpoint ${index}`).toBe(true);
    }
  },
);

describe('a checkpoint is ignored if it is', async () => {
  const options = { cycles: 1, guide: 'none' };
  const whole = await run(options);
  const first = async (...given) => (await run(...given)).saved[0];

  test.each([
    ['of other trees', () => first(options, undefined, trees.slice(1))],
    ['of another seed', () => first({ ...options, seed: 2 })],
    ['of another number of cycles', () => first({ ...options, cycles: 2 })],
    ['of a run with development trees', () => first({ ...options, dev })],
    ['cut short', () => whole.saved[0].slice(0, -4)],
    ['damaged', () => whole.saved[0].with(99, ~whole.saved[0][99])],
    ['a model', () => whole.bytes],
  ])('%s', async (_, checkpoint) => {
    const { bytes, resumed } = await run(options, await checkpoint());
    expect(resumed).toEqual([false]);
    expect(bytes.equals(whole.bytes)).toBe(true);
  });
});
