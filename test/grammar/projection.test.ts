import { describe, expect, test } from 'vitest';
import { offsetsOf } from '../../src/grammar/backbone.js';
import { decodeRules } from '../../src/grammar/codes.js';
import { unsplitLevel } from '../../src/grammar/describe.js';
import { levelRules } from '../../src/grammar/model.js';
import { expectedCounts, mapBetween, projectLevels } from '../../src/grammar/projection.js';
import { randomFrom } from '../../src/base/random.js';
import { trainModel } from '../../src/train/train.js';
import { expectClose } from '../expect-close.js';
import { range } from '../oracles/dense-algebra.js';
import { raise } from '../oracles/hypergraph.js';
import { randomTrees } from '../oracles/random-trees.js';
import { sampleRules } from '../oracles/sampling.js';
import { splitGrammar } from '../oracles/split-grammar.js';

const [CYCLES, SAMPLES] = [3, 20_000];
const model = await trainModel(randomTrees(80, 1), { cycles: CYCLES, guide: 'none' });
const { backbone, hierarchy } = model;
const { parents, lefts, rights, tags } = backbone;
const final = decodeRules(backbone, model.grammars[0].rules);
const sampled = sampleRules(splitGrammar(backbone, final), SAMPLES, randomFrom(2));

/** What a substate of the final grammar is at a level, found by walking down the hierarchy. */
function project(level, symbol, x) {
  for (let l = CYCLES - 1; l >= level; l--) {
    const finer = hierarchy[l + 1]?.coarseSubstates ?? final.substates;
    x = hierarchy[l].map[offsetsOf(finer)[symbol] + x];
  }
  return x;
}

/** Counts for each tree agree with a sample's to within a generous sampling error. */
function expectSampled(expected, counts, rounding = 0) {
  expect([...counts.keys()].filter((key) => !expected.has(key))).toEqual([]);
  const wrong = [...expected].filter(([key, mean]) => {
    const error = 8 * Math.sqrt(mean / SAMPLES) + 3 / SAMPLES + rounding * mean;
    return !(Math.abs((counts.get(key) ?? 0) / SAMPLES - mean) < error);
  });
  expect(wrong).toEqual([]);
}

describe.each(range(CYCLES + 1))('G%i', (level) => {
  const stored = splitGrammar(backbone, decodeRules(backbone, levelRules(model, level)));

  test("has rules that sum to 1 for each phrase's substate", () => {
    const totals = [...stored.substates].map((count) => Array(count).fill(0));
    stored.rules.forEach((list, rule) =>
      list.forEach(({ x, value }) => (totals[parents[rule]][x] += value)),
    );
    const ones = totals.map((list, symbol) => list.map(() => Number(symbol >= tags)));
    expectClose(totals, ones);
  });

  test('is where mapBetween leads each substate of the final grammar', () => {
    const expected = [...final.substates].flatMap((count, symbol) =>
      range(count).map((x) => project(level, symbol, x)),
    );
    expect([...mapBetween(hierarchy, final.substates, CYCLES, level)]).toEqual(expected);
  });

  test('expects each rule as often as trees sampled from the final grammar have it', () => {
    const levels = projectLevels(backbone, final, model.grammars[0].expected, hierarchy);
    const blocks = levels[level] ?? final;
    const [often, offsets] = [expectedCounts(backbone, blocks), offsetsOf(blocks.substates)];
    const [expected, counts] = [new Map(), new Map()];
    splitGrammar(backbone, blocks).rules.forEach((list, rule) => {
      for (const { x, y, z, value } of list) {
        expected.set(`${rule} ${x} ${y} ${z}`, often[offsets[parents[rule]] + x] * value);
      }
    });
    for (const { rule, x, y, z, count } of sampled) {
      const left = lefts[rule] < 0 ? 0 : project(level, lefts[rule], y);
      const [parent, right] = [project(level, parents[rule], x), project(level, rights[rule], z)];
      raise(counts, `${rule} ${parent} ${left} ${right}`, count);
    }
    expectSampled(expected, counts);
    const isKept = (p) => (p > 1e-6 ? p : 0);
    const coded = decodeRules(backbone, levelRules(model, level)).values;
    expectClose(coded.map(isKept), blocks.values, { relative: 0.1 });
  });
});

describe('G-1', () => {
  const { backbone: collapsed, probabilities, symbols } = unsplitLevel(model, -1);

  test('has the tags, the root and one phrase, whose rules sum to 1', () => {
    const totals = collapsed.labels.map(() => 0);
    collapsed.parents.forEach((parent, rule) => (totals[parent] += probabilities[rule]));
    expectClose(totals, [...Array(tags).fill(0), 1, 1]);
  });

  test('gives each rule the share that it has in the sampled trees', () => {
    const [expected, counts, totals] = [new Map(), new Map(), new Map()];
    for (const { rule, count } of sampled) {
      const key = [parents, lefts, rights].map((list) => symbols[list[rule]] ?? -1);
      raise(counts, key.join(), count);
      raise(totals, key[0], count / SAMPLES);
    }
    collapsed.parents.forEach((parent, rule) => {
      const key = [parent, collapsed.lefts[rule], collapsed.rights[rule]];
      expected.set(key.join(), totals.get(parent) * probabilities[rule]);
    });
    expectSampled(expected, counts, 0.05);
  });
});
