import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SurvivorRecord } from '../../../src/wasm/generated/exact.js';
import { randomFrom } from '../../../src/base/random.js';
import { BoundChart } from '../../../src/search/exact/bound-chart.js';
import { rangeOf } from '../../../src/search/exact/columns.js';
import { NEVER, storeProgram, toUnits } from '../../../src/search/exact/program.js';
import type { BoundRows } from '../../../src/search/exact/rows.js';
import { range } from '../../oracles/dense-algebra.js';
import { boundingParts, randomModel } from './random-model.js';

/** Plain least costs inside and outside each row, by [start][end][row], that never saturate. */
function plainCosts(rules, rows: BoundRows, words: Uint16Array[], goal: number) {
  const n = words.length;
  const [inside, outside] = [0, 1].map(() =>
    range(n).map(() => range(n + 1).map(() => new Float64Array(rows.count).fill(Infinity))),
  );
  const lower = (costs, row, cost) => cost < costs[row] && ((costs[row] = cost), true);
  const close = (step) => {
    while (rules.filter((rule) => rule.left < 0 && step(rule)).length > 0);
  };
  const binaries = rules.filter(({ left }) => left >= 0);
  const spans = range(n).flatMap((w) => range(n - w).map((i) => [i, i + w + 1]));
  words.forEach((costs, i) =>
    costs.forEach((cost, x) => (inside[i][i + 1][rows.bottoms[x]] = cost)),
  );
  for (const [i, j] of spans) {
    const cell = inside[i][j];
    for (let k = i + 1; k < j; k++) {
      for (const { row, left, right, cost } of binaries) {
        lower(cell, row, cost + inside[i][k][left] + inside[k][j][right]);
      }
    }
    close(({ row, right, cost }) => lower(cell, row, cost + cell[right]));
  }
  outside[0][n][goal] = 0;
  for (const [i, j] of spans.toReversed()) {
    const cell = outside[i][j];
    close(({ row, right, cost }) => lower(cell, right, cost + cell[row]));
    for (let k = i + 1; k < j; k++) {
      for (const { row, left, right, cost } of binaries) {
        lower(outside[i][k], left, cell[row] + cost + inside[k][j][right]);
        lower(outside[k][j], right, cell[row] + cost + inside[i][k][left]);
      }
    }
  }
  return { inside, outside, spans };
}

/** A random case after the inside pass, with what the kernels find and what plain code does. */
function boundCase(seed: number, count: number, units: number, unlikelyTag: number) {
  const random = randomFrom(seed);
  const model = randomModel(random);
  const { backbone } = model;
  const looseness = { tolerance: 0.02, siblingShare: 0.3 };
  const { heap, kernels, grammar, rows, bounding } = boundingParts(model, looseness);
  const rules = [];
  bounding.forEachRule((row, left, right, nats) =>
    rules.push({ row, left, right, cost: toUnits(nats, units) }),
  );
  // The kernel takes the log of the next number that ten bits of fraction can write.
  const weights = range(count).map(() =>
    range(rows.tagSubstates).map(() => (random() < 0.1 ? 0 : 2 ** -Math.floor(8 * random()))),
  );
  const words = weights.map((word) =>
    Uint16Array.from(word, (weight) =>
      toUnits(Math.log(Math.max(...word) / (weight * (1 + 2 ** -10))), units),
    ),
  );
  const goals = rangeOf(rows.tops, grammar.offsets, backbone.tags);
  const { inside, outside, spans } = plainCosts(rules, rows, words, goals[0]);

  const program = storeProgram(heap, kernels, rows, bounding, { units, unlikelyTag });
  const chart = new BoundChart(heap, kernels, rows, (word, at) => heap.f64.set(word, at / 8));
  chart.begin(count, () => {});
  const bound = chart.bound({ program, units }, weights, goals, () => {});
  const listed = (first, layer) => {
    const items = [];
    for (const item = new SurvivorRecord(heap, first); item.at; item.at = item.next) {
      items.push([2 * item.substate + layer, item.allowance]);
    }
    return items;
  };
  /** By span, the survivors with their allowances. */
  const survivors = (limit) => {
    chart.listSurvivors(goals, limit, () => true);
    const found = spans.map(([i, j]) => {
      const { bottoms, tops } = chart.spanAt(j - i, i);
      return [...listed(bottoms, 0), ...listed(tops, 1)];
    });
    const wanted = spans.map(([i, j]) =>
      range(rows.count)
        .filter((row) => rows.items[row] >= 0 && inside[i][j][row] + outside[i][j][row] < limit)
        .map((row) => [rows.items[row], limit - outside[i][j][row]])
        .sort(([a], [b]) => (a % 2) - (b % 2) || a - b),
    );
    return { found, wanted };
  };
  return { bound, plainBound: Math.min(NEVER, inside[0][count][goals[0]]), survivors };
}

test.each([
  [1, 64],
  [2, 64],
  [8, 3000],
  [11, 64],
  [19, 500],
])('over %i words in %i units, the kernels keep just the cheap items', (count, units) => {
  const property = fc.property(fc.nat(), (seed) => {
    const { bound, plainBound, survivors } = boundCase(seed, count, units, Infinity);
    expect(bound).toBe(plainBound);
    for (const margin of [4 * units, 1, 0]) {
      const { found, wanted } = survivors(Math.min(NEVER, bound + margin));
      expect(found).toEqual(wanted);
    }
  });
  fc.assert(property, { numRuns: 4, seed: 1 });
});

test('summaries of unlikely tags lower some bounds, and lose no item and no allowance', () => {
  let lowered = 0;
  const property = fc.property(fc.nat(), fc.constantFrom(3, 10), (seed, count) => {
    const { bound, plainBound, survivors } = boundCase(seed, count, 64, 0.5);
    expect(bound).toBeLessThanOrEqual(plainBound);
    if (bound < plainBound) lowered++;
    const { found, wanted } = survivors(Math.min(NEVER, plainBound + 128));
    const lost = wanted.flatMap((items, span) => {
      const kept = new Map(found[span]);
      return items.filter(([item, allowance]) => !(kept.get(item) >= allowance));
    });
    expect(lost).toEqual([]);
  });
  fc.assert(property, { numRuns: 8, seed: 1 });
  expect(lowered).toBeGreaterThan(0);
});
