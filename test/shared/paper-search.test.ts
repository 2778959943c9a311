/** The search that the benchmark `levels` measures. */
import { expect, test } from 'vitest';
import { PaperSearch, wholeSchedule } from '../../bench/parts/coarse-to-fine/paper-search.js';
import { exhaustiveSchedule } from '../../src/chart/schedules.js';
import { Vocabulary } from '../../src/chart/words.js';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { trainModel } from '../../src/train/train.js';
import { randomTrees } from '../oracles/random-trees.js';

async function caseOf(cycles) {
  const model = await trainModel(randomTrees(60, 1), { cycles, guide: 'none' });
  const texts = new TextDecoder().decode(model.lexicon.forms).split('\n').slice(0, 7);
  return { model, texts, search: new PaperSearch(model) };
}

test('with wide beams, every pass from G-1 on leaves the unpruned tree', async () => {
  const { model, texts, search } = await caseOf(2);
  const { tree, score } = new SentenceParser(model, { search: 'exhaustive' }).parse(texts);
  for (const schedule of [exhaustiveSchedule(0, 1), wholeSchedule(2, 30)]) {
    const { candidates } = search.parserFor(schedule)(texts);
    expect(candidates).toEqual([{ tree, score: expect.closeTo(score, 3) }]);
  }
});

test('the items of an unpruned pass are those that the rules can build', async () => {
  const { model, texts, search } = await caseOf(0);
  const { parents, lefts, rights } = model.backbone;
  const words = new Vocabulary(model).read(texts);
  const tops = texts.map(() => []);
  let items = 0;
  for (let j = 1; j <= words.length; j++) {
    for (let i = j - 1; i >= 0; i--) {
      const joins = (r) =>
        tops[i].some((left, k) => left.has(lefts[r]) && tops[k][j].has(rights[r]));
      const { likelihoods } = words[i].form;
      const tags = [...likelihoods.keys()].filter((tag) => likelihoods[tag] > 0);
      const bottoms = new Set(j - i > 1 ? parents.filter((_, r) => joins(r)) : tags);
      const raised = new Set(parents.filter((_, r) => lefts[r] < 0 && bottoms.has(rights[r])));
      tops[i][j] = new Set([...bottoms, ...raised]);
      items += bottoms.size + raised.size;
    }
  }
  search.parserFor(exhaustiveSchedule(0, 1))(texts);
  expect(search.items).toBe(items);
  expect(items).toBeGreaterThan(50);
});
