import { expect, test } from 'vitest';
import { offsetsOf } from '../../../src/grammar/backbone.js';
import { randomFrom } from '../../../src/base/random.js';
import { merge, split, unsplitCounts } from '../../../src/train/em/split-merge.js';
import { expectClose } from '../../expect-close.js';
import { range, sum } from '../../oracles/dense-algebra.js';
import { byEvent, randomEmCorpus } from './random-corpus.js';

const { emCorpus } = randomEmCorpus({ seed: 1, trees: 60, most: 1 });
const root = emCorpus.backbone.tags;
const random = randomFrom(2);
const halves = split(emCorpus, unsplitCounts(emCorpus), random);
const totals = (counts) => byEvent(emCorpus, counts).map(sum);

test('splitting with no noise halves every symbol but the root, and keeps its counts', () => {
  const even = split(emCorpus, unsplitCounts(emCorpus), () => 0.5);
  expect([...even.rules.substates]).toEqual(
    emCorpus.backbone.labels.map((_, s) => (s === root ? 1 : 2)),
  );
  expectClose(totals(even), emCorpus.frequencies);
  const kinds = byEvent(emCorpus, even).map((values) => new Set(values.filter((v) => v > 0)).size);
  expect(new Set(kinds)).toEqual(new Set([1]));
});

test('merging joins the pairs that lose least, keeps the counts and records the refinement', () => {
  const quarters = split(emCorpus, halves, random);
  const losses = [...quarters.rules.substates].map((n) => Float64Array.from(range(n >> 1), random));
  const { counts, refinement } = merge(emCorpus, quarters, losses);
  expectClose(totals(counts), totals(quarters), { relative: 0.02 });
  expect(refinement.coarseSubstates).toEqual(halves.rules.substates);
  const offsets = offsetsOf(counts.rules.substates);
  const byRefinements = { 1: [], 2: [] };
  losses.forEach((list, symbol) => {
    const map = refinement.map.subarray(offsets[symbol], offsets[symbol + 1]);
    list.forEach((loss, pair) => byRefinements[map.filter((x) => x === pair).length].push(loss));
  });
  const [merged, kept] = Object.values(byRefinements);
  expect(Math.min(merged.length, kept.length)).toBeGreaterThan(0);
  expect(Math.max(...merged)).toBeLessThan(Math.min(...kept));
});
