import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SentenceParser } from '../../../src/latent/sentence-parser.js';
import { Vocabulary } from '../../../src/chart/words.js';
import { randomFrom } from '../../../src/base/random.js';
import { ExactSearch } from '../../../src/search/exact/exact-search.js';
import { EVERY_RULE, LAST_TIER, TIERS } from '../../../src/search/exact/tiers.js';
import { trainModel } from '../../../src/train/train.js';
import { expectClose } from '../../expect-close.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomTrees } from '../../oracles/random-trees.js';
import { bestScore, chartEdges } from '../../oracles/reference-chart.js';
import { splitGrammar, stepsOf } from '../../oracles/split-grammar.js';
import { emissionsOf, randomModel, randomWords } from './random-model.js';
import { sweepSize } from '../../sweep.js';

const EXACTLY = { absolute: 1e-9, relative: 0 };
const tier = (changes) => ({ ...TIERS[1], ...changes });

const BOUNDS = {
  usual: TIERS.slice(0, -1),
  'covering nothing': EVERY_RULE,
  'covering some rules': [tier({ tolerance: 0.02 })],
  'letting siblings build each other': [tier({ tolerance: 0, siblingShare: 0.9 })],
  'summing up most tags': [tier({ tolerance: 0.02, siblingShare: 0.5, unlikelyTag: 0.3 })],
  'covering every rule': [tier({ tolerance: 1e9 })],
  'rounded to four nats': [tier({ units: 0.25 })],
  'saturating at three nats': [tier({ units: 20_000 })],
  'given up when crowded': [tier({ tolerance: 1, maxItemsPerSpan: 1 }), tier({ units: 7 })],
};

const WEIGHTS = {
  'ordinary weights': (weight) => weight,
  'many ties': (weight) => (weight < 0.1 ? 0.25 : 0.5),
  'near ties': (weight) => 0.5 + weight * 1e-4,
  'weights above 1': (weight) => weight * 20,
  'weights that underflow 32 bits together': (weight) => weight ** 14,
};

test.each(Object.entries(WEIGHTS))('with %s, any bounds give the best derivation', (_, weigh) => {
  const outcomes = new Set();
  const property = fc.property(fc.nat(), (seed) => {
    const random = randomFrom(seed);
    const model = randomModel(random, weigh);
    const grammar = splitGrammar(model.backbone, model.grammars[0].rules);
    const searches = Object.values(BOUNDS).map(
      (tiers) => new ExactSearch(model, [...tiers, LAST_TIER]),
    );
    for (const count of [1, 2, 3, 4]) {
      const words = randomWords(random, count, weigh);
      const goal = model.backbone.tags + Number(random() < 0.3);
      const emissions = emissionsOf(model, words);
      const edges = chartEdges(grammar, { goal, emissions, weight: () => 1 });
      const best = bestScore(edges);
      outcomes.add(best > -Infinity);
      const trees = new Map();
      searches.forEach((search, s) => {
        const found = search.search(words, goal);
        const what = `scores with bounds ${Object.keys(BOUNDS)[s]}`;
        expectClose(found?.score ?? -Infinity, best, { ...EXACTLY, what });
        if (found) trees.set(JSON.stringify(found.spans), stepsOf(found.spans));
      });
      for (const steps of trees.values()) expectClose(bestScore(edges, steps), best, EXACTLY);
    }
  });
  fc.assert(property, { numRuns: sweepSize({ few: 3, all: 10 }), seed: 1 });
  expect([...outcomes].sort(), 'whether sentences had a parse').toEqual([false, true]);
});

describe('with a trained grammar', async () => {
  const model = await trainModel(randomTrees(60, 1), { cycles: 2, guide: 'none' });
  const root = model.backbone.tags;
  const search = new ExactSearch(model);
  const known = new TextDecoder().decode(model.lexicon.forms).split('\n');
  const textsOf = (count) => range(count).map((i) => known[(i * i + count) % known.length]);
  const wordsOf = (count) => new Vocabulary(model).read(textsOf(count));

  test.each([8, 9, 17, 70])('%i words score as in the unpruned chart', (count) => {
    const exhaustive = new SentenceParser(model, { search: 'exhaustive', objective: 'viterbi' });
    const { score, fallback } = exhaustive.parse(textsOf(count));
    expect(fallback).toBeNull();
    expectClose(search.search(wordsOf(count), root)!.score, score, { relative: 1e-6 });
  });

  test('the bounds discard nearly every item', () => {
    const { pushed, popped } = search.search(wordsOf(20), root)!.stats;
    const items = 2 * ((20 * 21) / 2) * model.grammars[0].expected.length;
    expect(popped).toBeGreaterThanOrEqual(2 * (2 * 20 - 1));
    expect(popped).toBeLessThanOrEqual(pushed);
    expect(pushed).toBeLessThan(items / 5);
  });

  test('a stop at any check leaves the search fit for the next sentence', () => {
    const words = wordsOf(5);
    let checks = 0;
    const whole = search.search(words, root, () => void checks++);
    expect(checks).toBeGreaterThan(2 * words.length);
    for (const last of range(checks)) {
      let left = last;
      const check = () => {
        if (left-- === 0) throw new Error('stop');
      };
      expect(() => search.search(words, root, check)).toThrow('stop');
      expect(search.search(words, root)).toEqual(whole);
    }
  });

  test('memory is asked for before it is taken', () => {
    const check = (_items, bytes) => {
      if (bytes > 2 ** 32) throw new Error('refused');
    };
    expect(() => search.search(wordsOf(20_000), root, check)).toThrow('refused');
  });
});
