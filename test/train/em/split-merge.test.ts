import { expect, test } from 'vitest';
import { offsetsOf } from '../../../src/grammar/backbone.js';
import { randomFrom } from '../../../src/base/random.js';
import { merge, split, unsplitCounts } from '../../../src/train/em/split-merge.js';
import { expectClose } from '../../expect-close.js';
import { range, sum } from '../../oracles/dense-algebra.js';
import { byEvent, randomMaterial } from './random-corpus.js';

const { material } = randomMaterial({ seed: 1, trees: 60, most: 1 });
const root = material.backbone.tags;
const random = randomFrom(2);
const halves = split(material, unsplitCounts(material), random);
const totals = (counts) => byEvent(material, counts).map(sum);

test('splitting with no noise halves every symbol but the root, and keeps its counts', () => {
  const even = split(material, unsplitCounts(material), () => 0.5);
  expect([...even.rules.substates]).toEqual(
    material.backbone.labels.map((_, s) => (s === root ? 1 : 2)),
  );
  expectClose(totals(even), material.frequencies);
  const kinds = byEvent(material, even).map((values) => new Set(values.filter((v) => v > 0)).size);
  expect(new Set(kinds)).toEqual(new Set([1]));
});

test('merging joins the pairs that lose least, keeps the counts and records the refinement', () => {
  const quarters = split(material, halves, random);
  const losses = [...quarters.rules.substates].map((n) => Float64Array.from(range(n >> 1), random));
  const { counts, refinement } = merge(material, quarters, losses);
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
