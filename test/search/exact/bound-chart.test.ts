import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Heap } from '../../../src/wasm/heap.js';
import { randomFrom } from '../../../src/base/random.js';
import { BoundChart } from '../../../src/search/exact/bound-chart.js';
import { BoundingGrammar } from '../../../src/search/exact/bounding-grammar.js';
import { ColumnGrammar, rangeOf } from '../../../src/search/exact/columns.js';
import { NEVER, storeProgram, toUnits } from '../../../src/search/exact/program.js';
import { BoundRows } from '../../../src/search/exact/rows.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomModel } from './random-model.js';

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

test.each([
  [1, 64],
  [2, 64],
  [8, 3000],
  [11, 64],
  [19, 500],
])('over %i words in %i units, the kernels keep just the cheap items', (count, units) => {
  const property = fc.property(fc.nat(), (seed) => {
    const random = randomFrom(seed);
    const { backbone, grammars } = randomModel(random);
    const grammar = new ColumnGrammar(backbone, grammars[0].rules);
    const rows = new BoundRows(grammar);
    const bounding = new BoundingGrammar(grammar, rows, grammars[0].expected, 0.02);
    const rules = [];
    bounding.forEachRule((row, left, right, nats) =>
      rules.push({ row, left, right, cost: toUnits(nats, units) }),
    );
    const words = range(count).map(() =>
      new Uint16Array(grammar.offsets[backbone.tags]).map(() =>
        random() < 0.1 ? NEVER : 5 * units * random(),
      ),
    );
    const goals = rangeOf(rows.tops, grammar.offsets, backbone.tags);
    const { inside, outside, spans } = plainCosts(rules, rows, words, goals[0]);

    const heap = new Heap();
    const program = storeProgram(heap, rows, bounding, units);
    const chart = new BoundChart(heap, rows);
    chart.begin(count, () => {});
    const bound = chart.bound(program, words, goals, () => {});
    expect(bound).toBe(Math.min(NEVER, inside[0][count][goals[0]]));
    for (const margin of [4 * units, 1, 0]) {
      const limit = Math.min(NEVER, bound + margin);
      const survivors = chart.survivors(goals, limit, () => true)!;
      const found = spans.map(([i, j]) =>
        (survivors[j - i][i] ?? []).map(({ item, allowance }) => [item, allowance]),
      );
      const wanted = spans.map(([i, j]) =>
        range(rows.count)
          .filter((row) => rows.items[row] >= 0 && inside[i][j][row] + outside[i][j][row] < limit)
          .map((row) => [rows.items[row], limit - outside[i][j][row]]),
      );
      expect(found).toEqual(wanted);
    }
  });
  fc.assert(property, { numRuns: 4, seed: 1 });
});
