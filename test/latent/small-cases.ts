/** Small seeded models, each with a sentence whose trees can all be listed. */
import { trainModel } from '../../src/train/train.js';
import { leaves } from '../../src/tree/tree.js';
import { allTrees } from '../oracles/all-trees.js';
import { randomTrees } from '../oracles/random-trees.js';

async function smallCase({ seed, words, cycles, guide = 'none' }) {
  const treebank = randomTrees(14, seed, 4);
  const model = await trainModel(treebank, { cycles, guide, seed });
  const sentences = treebank.map((tree) => leaves(tree).map(({ word }) => word));
  const texts = sentences.find(({ length }) => length >= words).slice(0, words);
  return { seed, model, texts, ...allTrees(model, texts) };
}

export const SMALL_CASES = [];
for (const settings of [
  { seed: 1, words: 1, cycles: 2 },
  { seed: 2, words: 2, cycles: 3 },
  { seed: 3, words: 3, cycles: 3 },
  { seed: 4, words: 3, cycles: 0 },
  { seed: 5, words: 4, cycles: 2, guide: 'small' },
]) {
  SMALL_CASES.push(await smallCase(settings));
}

/** Plans that prune nothing that matters. The second goes through G1 and its stored edges. */
export const LOSSLESS = {
  unpruned: () => [{ search: 'exhaustive', guide: false }, {}],
  'stored edges': ({ hierarchy }) => {
    const passes = [1, 2]
      .filter((level) => level < hierarchy.length)
      .map((level) => ({ level, beam: 50 }));
    return [{ guide: false }, { first: 0, beam: 200, passes, productBeam: 50 }];
  },
};
