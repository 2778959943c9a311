import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFrom } from '../../../src/base/random.js';
import { BoundingGrammar } from '../../../src/search/exact/bounding-grammar.js';
import { ColumnGrammar } from '../../../src/search/exact/columns.js';
import { NEVER, toUnits } from '../../../src/search/exact/program.js';
import { BoundRows } from '../../../src/search/exact/rows.js';
import { splitGrammar } from '../../oracles/split-grammar.js';
import { randomModel } from './random-model.js';

/** For each true rule, how much less the cheapest way to apply it costs in the bounding grammar. */
function slacks(seed: number, scale: number, tolerance: number) {
  const { backbone, grammars } = randomModel(randomFrom(seed), (weight) => weight * scale);
  const grammar = new ColumnGrammar(backbone, grammars[0].rules);
  const { offsets, binaryShift, unaryShift } = grammar;
  const rows = new BoundRows(grammar);
  const costs = new Map<string, number>();
  new BoundingGrammar(grammar, rows, grammars[0].expected, tolerance).forEachRule(
    (row, left, right, cost) => {
      const key = [row, left, right].join();
      costs.set(key, Math.min(cost, costs.get(key) ?? Infinity));
    },
  );
  const cost = (...key) => costs.get(key.join()) ?? Infinity;
  const viaParents = (row, every, left, right) =>
    Math.min(cost(row, left, right), cost(row, -1, every) + cost(every, left, right));
  const found = splitGrammar(backbone, grammars[0].rules).rules.flatMap((entries, rule) =>
    entries.map(({ x, y, z, value }) => {
      const [a, b, c] = [backbone.parents[rule], backbone.lefts[rule], backbone.rights[rule]];
      const [parent, right] = [offsets[a] + x, offsets[c] + z];
      if (b < 0) {
        const bound = viaParents(rows.tops[parent], rows.everyTops[a], -1, rows.bottoms[right]);
        return unaryShift - Math.log(value) - bound;
      }
      const via = (l, r) => viaParents(rows.bottoms[parent], rows.everyBottoms[a], l, r);
      const [l, r] = [rows.tops[offsets[b] + y], rows.tops[right]];
      const [anyL, anyR] = [rows.anyTops[b], rows.anyTops[c]];
      const bound = Math.min(via(l, r), via(anyL, anyR) + cost(anyL, -1, l) + cost(anyR, -1, r));
      return binaryShift - Math.log(value) - bound;
    }),
  );
  return { found, size: costs.size, cheapest: Math.min(...costs.values()) };
}

test('no rule costs more than it truly does, nor less than nothing, and covers are fewer', () => {
  const property = fc.property(fc.nat(), fc.constantFrom(0.01, 1, 20), (seed, scale) => {
    const [plain, ...covered] = [0, 0.02, 1e9].map((tolerance) => slacks(seed, scale, tolerance));
    for (const { found, cheapest } of [plain, ...covered]) {
      expect(Math.min(...found, cheapest)).toBeGreaterThan(-1e-12);
    }
    expect(covered[1].size).toBeLessThan(plain.size);
  });
  fc.assert(property, { numRuns: 15, seed: 1 });
});

test('costs round down and saturate, and only an impossible one is too dear for 0 units', () => {
  expect([0.99, 1, 1e9, Infinity].map((cost) => toUnits(cost, 10))).toEqual([9, 10, NEVER, NEVER]);
  expect([1e9, Infinity].map((cost) => toUnits(cost, 0))).toEqual([0, NEVER]);
});
