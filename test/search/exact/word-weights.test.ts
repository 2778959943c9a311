import { expect, test } from 'vitest';
import { Vocabulary } from '../../../src/chart/words.js';
import { identityMap } from '../../../src/grammar/blocks.js';
import { SubstateScores } from '../../../src/grammar/substate-scores.js';
import { wordWeigher } from '../../../src/search/exact/word-weights.js';
import { trainModel } from '../../../src/train/train.js';
import { expectClose } from '../../expect-close.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomTrees } from '../../oracles/random-trees.js';

test('known and unknown words weigh what they do tag by tag', async () => {
  const model = await trainModel(randomTrees(30, 2), { cycles: 1, guide: 'none' });
  const { substates } = model.grammars[0].rules;
  const scores = new SubstateScores(model.lexicon, model.grammars[0]);
  const known = new TextDecoder().decode(model.lexicon.forms).split('\n');
  const weigh = wordWeigher(model);
  expect(Math.max(...substates.subarray(0, model.backbone.tags))).toBe(2);
  for (const { form } of new Vocabulary(model).read([...known, 'Unseen', `un${known[0]}`, '42'])) {
    const wanted = range(model.backbone.tags).flatMap((tag) =>
      [...scores.score(form.chain, tag, identityMap(substates)).subarray(0, substates[tag])].map(
        (ratio) => ratio * form.likelihoods[tag],
      ),
    );
    const weights = new Float64Array(wanted.length).fill(NaN);
    weigh(form, weights);
    expectClose([...weights], wanted, { absolute: 0, relative: 1e-12 });
  }
});
