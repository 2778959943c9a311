import { expect, test } from 'vitest';
import { offsetsOf } from '../../src/grammar/backbone.js';
import { decodeRules } from '../../src/grammar/codes.js';
import { relaxLevels } from '../../src/grammar/relaxation.js';
import { trainModel } from '../../src/train/train.js';
import { range } from '../oracles/dense-algebra.js';
import { randomTrees } from '../oracles/random-trees.js';
import { splitGrammar } from '../oracles/split-grammar.js';

const { backbone, hierarchy, grammars } = await trainModel(randomTrees(40, 1), {
  cycles: 3,
  guide: 'none',
});
const target = decodeRules(backbone, grammars[0].rules);
const offsets = offsetsOf(target.substates);

/** The heaviest weight of each rule and combination of substates, after `project`. */
function heaviest(blocks, project = (_symbol, x) => x) {
  const { parents, lefts, rights } = backbone;
  const weights = {};
  splitGrammar(backbone, blocks).rules.forEach((entries, rule) => {
    for (const { x, y, z, value } of entries) {
      const left = lefts[rule] < 0 ? 0 : project(lefts[rule], y);
      const key = [rule, project(parents[rule], x), left, project(rights[rule], z)].join();
      weights[key] = Math.max(weights[key] ?? 0, value);
    }
  });
  return weights;
}

test.each([[[0, 1, 2, 3]], [[2, 0, 2]], [[1]]])(
  'at levels %j, each rule and word weighs as much as the heaviest of its class',
  (levels) => {
    const relaxations = relaxLevels(backbone, target, hierarchy, levels);
    expect(relaxations.map(({ level }) => level)).toEqual([...new Set(levels)].sort());
    for (const relaxation of relaxations) {
      const { level, rules, map } = relaxation;
      const project = (symbol, x) => map[offsets[symbol] + x];
      expect(rules.substates).toEqual(hierarchy[level]?.coarseSubstates ?? target.substates);
      expect(heaviest(rules)).toEqual(heaviest(target, project));
      for (const tag of range(backbone.tags)) {
        const scores = range(target.substates[tag]).map((x) => 1 + Math.sin(tag + 5 * x));
        const wanted = range(rules.substates[tag]).map((coarse) =>
          Math.max(...scores.filter((_, x) => project(tag, x) === coarse)),
        );
        expect([...relaxation.word(tag, scores)].slice(0, wanted.length)).toEqual(wanted);
      }
    }
  },
);

test.each([-1, 4, 1.5, NaN])('level %d is refused', (level) => {
  expect(() => relaxLevels(backbone, target, hierarchy, [0, level])).toThrow(
    `the grammar has levels 0 to 3, not ${level}`,
  );
});
