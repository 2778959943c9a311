import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { offsetsOf } from '../../../src/grammar/backbone.js';
import { DependencyChart } from '../../../src/lexicalized/dependency/chart.js';
import { randomFrom } from '../../../src/base/random.js';
import { range } from '../../oracles/dense-algebra.js';
import { product, projectiveTrees, wordCosts, yieldOf } from '../../oracles/lexicalized.js';

const chart = new DependencyChart();
const TREES = range(6).map(projectiveTrees);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Some are negative, as a learned heuristic's are. */
function randomCosts(tagCounts, seed) {
  const random = randomFrom(seed);
  const table = (size) => new Float32Array(size).map(() => Math.floor(random() * 256 - 32) / 32);
  const all = tagCounts.flatMap((tags, position) => range(tags).map(() => ({ position })));
  const { length } = all;
  return {
    heads: { all, firsts: [...offsetsOf(tagCounts)] },
    attachments: table(length * length * 4),
    stops: table(length * 8),
    roots: table(length),
  };
}

function forSmallSentences(check) {
  const tagCounts = fc.array(fc.integer({ min: 1, max: 2 }), { minLength: 1, maxLength: 5 });
  const property = fc.property(tagCounts, fc.nat(), (counts, seed) => {
    const costs = randomCosts(counts, seed);
    const choices = counts.map((tags, i) => range(tags).map((tag) => costs.heads.firsts[i] + tag));
    const trees = product([product(choices), TREES[counts.length]]).map(([chosen, heads]) => {
      const byWord = wordCosts(costs, { chosen, heads });
      return { chosen, heads, byWord, cost: sum(byWord) };
    });
    check(costs, trees, chart.inside(costs));
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
}

describe('the dependency pass', () => {
  test('finds the cost of the best of all projective trees', () => {
    forSmallSentences((_, trees, best) => {
      expect(best).toBe(Math.min(...trees.map((tree) => tree.cost)));
    });
  });

  test('gives the exact cost of the best tree around an attached dependent', () => {
    forSmallSentences((_, trees) => {
      chart.outside();
      const least = new Map();
      for (const { chosen, heads, byWord, cost } of trees) {
        heads.forEach((head, word) => {
          const under = yieldOf(heads, word);
          const key = `${chosen[head - 1]} ${under[0]} ${under.at(-1) + 1}`;
          const around = cost - sum(under.map((w) => byWord[w]));
          if (head > 0) least.set(key, Math.min(around, least.get(key) ?? Infinity));
        });
      }
      for (const [key, cost] of least) {
        expect(chart.attachedCost(...key.split(' ').map(Number))).toBe(cost);
      }
    });
  });

  test('never overestimates a constituent, and is tight on the best tree', () => {
    forSmallSentences((_, trees, best) => {
      chart.outside();
      for (const { chosen, heads, byWord, cost } of trees) {
        const totals = heads.map((_, word) => {
          const under = yieldOf(heads, word);
          const inside = sum(under.map((w) => byWord[w])) - byWord[word];
          return inside + chart.outsideCost(chosen[word], under[0], under.at(-1) + 1);
        });
        if (Math.max(...totals) > cost) expect.fail(`${totals} exceed ${cost}`);
        if (cost === best) expect(new Set(totals)).toEqual(new Set([best]));
      }
    });
  });

  test('reads back a tree of the cost that it found, at lengths that use every bin', () => {
    const tagCounts = fc.array(fc.integer({ min: 1, max: 3 }), {
      minLength: 1,
      maxLength: 30,
      size: 'max',
    });
    const property = fc.property(tagCounts, fc.nat(), (counts, seed) => {
      const costs = randomCosts(counts, seed);
      const best = chart.inside(costs);
      expect(sum(wordCosts(costs, chart.best()))).toBe(best);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });
});
