import { expect, onTestFinished, test, vi } from 'vitest';
import { readTrees } from '../../src/browser.js';
import { MAX_EXHAUSTIVE_WORDS, SentenceParser } from '../../src/latent/sentence-parser.js';
import { ExhaustiveParser } from '../../src/search/exhaustive-parser.js';
import { trainModel } from '../../src/train/train.js';
import { toyTreebank } from '../toy-treebank.js';

const VITERBI = { objective: 'viterbi' };
const WORDS = 'the old gardener stood near a wall .'.split(' ');
const model = await trainModel(readTrees(toyTreebank(40)), { cycles: 1, guide: 'none' });
const chart = new SentenceParser(model, { search: 'exhaustive' });
const parser = new ExhaustiveParser(model, chart);

/** Checks the parse against the chart's, and says whether it needed the chart. */
function usesChart(texts, tags, inference) {
  const wanted = chart.parse(texts, tags, inference);
  const spy = vi.spyOn(chart, 'parse');
  onTestFinished(() => spy.mockRestore());
  const found = parser.parse(texts, tags, inference);
  expect(found).toEqual({ ...wanted, score: expect.closeTo(wanted.score, 3) });
  return spy.mock.calls.length > 0;
}

test.each([
  ['a sentence', WORDS, []],
  ['given tags', 'the wall pear fell .'.split(' '), [undefined, 'JJ']],
])("the best derivation of %s is the chart's, and needs no chart", (_, texts, tags) => {
  expect(usesChart(texts, tags, { ...VITERBI, constraints: {}, confidence: false })).toBe(false);
});

test("a sentence with no derivation gets the chart's fallback", () => {
  expect(usesChart(['the', 'the'], ['DT', 'DT'], VITERBI)).toBe(true);
});

test('a long sentence is split as the chart splits it, also if a part has no derivation', () => {
  const repeated = (words) =>
    Array(Math.ceil((MAX_EXHAUSTIVE_WORDS + 1) / words.length))
      .fill(words)
      .flat();
  expect(usesChart(repeated(WORDS), [], VITERBI)).toBe(true);
  const part = ['they', 'liked', 'a', 'pear', ...Array(10).fill(['near', 'a', 'wall']).flat(), '.'];
  const [found, wanted] = [parser, chart].map((one) => one.parse(repeated(part), [], VITERBI));
  expect([found.fallback, found.score]).toEqual(['split', expect.closeTo(wanted.score, 2)]);
});

test.each([
  { objective: undefined },
  { kbest: 2 },
  { samples: 1 },
  { confidence: true },
  { probabilities: true },
  { substates: true },
  { constraints: { forbid: [{ start: 0, end: 3 }] } },
])('%j comes from the chart', (more) => {
  expect(usesChart(WORDS, [], { ...VITERBI, ...more })).toBe(true);
});
