import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomFrom } from '../../../src/base/random.js';
import { NEVER, toUnits } from '../../../src/search/exact/program.js';
import { splitGrammar } from '../../oracles/split-grammar.js';
import { boundingParts, randomModel } from './random-model.js';

/** Each a tolerance and a share for siblings. */
const LOOSENESS = [
  [0, 0],
  [0.02, 0.3],
  [1e9, 0],
  [0.3, 0.9],
];

/** For each true rule, how much less the cheapest way to apply it costs in the bounding grammar. */
function slacks(seed: number, scale: number, [tolerance, siblingShare]: number[]) {
  const model = randomModel(randomFrom(seed), (weight) => weight * scale);
  const { backbone, grammars } = model;
  const { grammar, rows, bounding } = boundingParts(model, { tolerance, siblingShare });
  const { offsets } = grammar;
  const { binaryShift, unaryShift } = grammar.record;
  const costs = new Map<string, number>();
  bounding.forEachRule((row, left, right, cost) => {
    const key = [row, left, right].join();
    costs.set(key, Math.min(cost, costs.get(key) ?? Infinity));
  });
  const cost = (...key) => costs.get(key.join()) ?? Infinity;
  const viaParents = (row, every, left, right, siblings = []) => {
    const bySibling = siblings.map((other) => cost(other, left, right) + cost(every, -1, other));
    const ofEvery = Math.min(cost(every, left, right), ...bySibling);
    return Math.min(cost(row, left, right), cost(row, -1, every) + ofEvery);
  };
  /** The rows that a top can be a child as, each with what that costs. */
  const asChild = (symbol, top) => [
    [top, 0],
    [rows.anyTops[symbol], cost(rows.anyTops[symbol], -1, top)],
  ];
  const found = splitGrammar(backbone, grammars[0].rules).rules.flatMap((entries, rule) =>
    entries.map(({ x, y, z, value }) => {
      const [a, b, c] = [backbone.parents[rule], backbone.lefts[rule], backbone.rights[rule]];
      const [parent, right] = [offsets[a] + x, offsets[c] + z];
      if (b < 0) {
        const bound = viaParents(rows.tops[parent], rows.everyTops[a], -1, rows.bottoms[right]);
        return unaryShift - Math.log(value) - bound;
      }
      const siblings = [...rows.bottoms.subarray(offsets[a], offsets[a + 1])];
      const via = (l, r) => viaParents(rows.bottoms[parent], rows.everyBottoms[a], l, r, siblings);
      const ways = asChild(b, rows.tops[offsets[b] + y]).flatMap(([l, lCost]) =>
        asChild(c, rows.tops[right]).map(([r, rCost]) => via(l, r) + lCost + rCost),
      );
      const bound = Math.min(...ways);
      return binaryShift - Math.log(value) - bound;
    }),
  );
  return { found, size: costs.size, cheapest: Math.min(...costs.values()) };
}

test('no rule costs more than it truly does, nor less than nothing, and covers are fewer', () => {
  const property = fc.property(fc.nat(), fc.constantFrom(0.01, 1, 20), (seed, scale) => {
    const [plain, ...covered] = LOOSENESS.map((looseness) => slacks(seed, scale, looseness));
    for (const { found, cheapest } of [plain, ...covered]) {
      expect(Math.min(...found, cheapest)).toBeGreaterThan(-1e-12);
    }
    expect(covered[1].size).toBeLessThan(plain.size);
  });
  fc.assert(property, { numRuns: 6, seed: 1 });
});

test('costs round down and saturate, and only an impossible one is too dear for 0 units', () => {
  expect([0.99, 1, 1e9, Infinity].map((cost) => toUnits(cost, 10))).toEqual([9, 10, NEVER, NEVER]);
  expect([1e9, Infinity].map((cost) => toUnits(cost, 0))).toEqual([0, NEVER]);
});
