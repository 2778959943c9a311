import { expect, test } from 'vitest';
import { Vocabulary } from '../../../src/chart/words.js';
import { identityMap } from '../../../src/grammar/blocks.js';
import { SubstateScores } from '../../../src/grammar/substate-scores.js';
import { wordWeigher } from '../../../src/search/exact/word-weights.js';
import { trainModel } from '../../../src/train/train.js';
import { link } from '../../../src/wasm/generated/exact.js';
import { Heap } from '../../../src/wasm/heap.js';
import { expectClose } from '../../expect-close.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomTrees } from '../../oracles/random-trees.js';

test('known and unknown words weigh what they do tag by tag, and nothing outside a given tag', async () => {
  const model = await trainModel(randomTrees(30, 2), { cycles: 1, guide: 'none' });
  const { substates } = model.grammars[0].rules;
  const scores = new SubstateScores(model.lexicon, model.grammars[0]);
  const known = new TextDecoder().decode(model.lexicon.forms).split('\n');
  const heap = new Heap();
  const weigh = wordWeigher(heap, link(heap.memory), model);
  const at = heap.reserve(8 * model.grammars[0].expected.length);
  expect(Math.max(...substates.subarray(0, model.backbone.tags))).toBe(2);
  const words = new Vocabulary(model).read([...known, 'Unseen', `un${known[0]}`, '42']);
  // Forms with one number share a place in the cache.
  const clashing = words.map(({ form }) => ({ form: { ...form, number: 0 }, tag: -1 }));
  const tagged = words.map(({ form }, i) => ({ form, tag: i % model.backbone.tags }));
  for (const word of [...tagged, ...words, ...clashing]) {
    const { chain, likelihoods } = word.form;
    const wanted = range(model.backbone.tags).flatMap((tag) =>
      [...scores.score(chain, tag, identityMap(substates)).subarray(0, substates[tag])].map(
        (ratio) => (word.tag < 0 || word.tag === tag ? ratio * likelihoods[tag] : 0),
      ),
    );
    const weights = heap.f64.subarray(at / 8, at / 8 + wanted.length).fill(NaN);
    weigh(word, at);
    expectClose([...weights], wanted, { absolute: 0, relative: 1e-12 });
  }
});
