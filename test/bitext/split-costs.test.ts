import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SOURCE, TARGET } from '../../src/bitext/grammar.js';
import { decodeBitext } from '../../src/bitext/model-file.js';
import { splitCosts } from '../../src/bitext/parse/split-costs.js';
import { projectRules } from '../../src/bitext/project-rules.js';
import { learnModel } from '../../src/bitext/train/learn-model.js';
import { randomExamples } from './random-pairs.js';

const stored = readFileSync(new URL('../fixtures/bitext-version-1.espalier', import.meta.url));
const examples = randomExamples(60, 1);

describe.each([
  ['a stored model of version 1', decodeBitext(new Uint8Array(stored))],
  ['a two-stage model', await learnModel(examples)],
  ['a lexicalized model', await learnModel(examples, 'lexicalized')],
])('the split of %s', (_, { grammar, projections }) => {
  const shapes = [SOURCE, TARGET].map((side) => projectRules(grammar, side));
  const even = splitCosts(grammar, projections, 0.5);
  /** For each synchronous rule, what its two projections cost. */
  const sharesOf = (sides) =>
    Array.from(grammar.costs, (_, rule) =>
      sides.map(({ costs }, side) => costs[shapes[side].ruleOf[rule]] ?? 0),
    );

  test('numbers the rules as the model does', () => {
    projections.forEach(({ parents, lefts, rights }, side) =>
      expect(Array.from(parents, (parent, r) => [parent, lefts[r], rights[r]])).toEqual(
        shapes[side].rules,
      ),
    );
  });

  test.each([0, 0.5, 1])(
    "at %f changes no rule's estimate, and makes no cost negative",
    (share) => {
      const split = splitCosts(grammar, projections, share);
      const estimates = (sides) => sharesOf(sides).map(([source, target]) => source + target);
      expect(estimates(split)).toEqual(estimates(projections));
      expect(estimates(split).filter((estimate, rule) => estimate > grammar.costs[rule])).toEqual(
        [],
      );
      expect(Math.min(...sharesOf(split).flat())).toBeGreaterThanOrEqual(0);
    },
  );

  test('gives each side about half of the costs when it is even', () => {
    const [source, target] = [0, 1].map((side) =>
      sharesOf(even).reduce((sum, shares) => sum + shares[side], 0),
    );
    expect(Math.abs(source / (source + target) - 0.5)).toBeLessThan(0.15);
  });

  test('does not depend on the split before it', () => {
    for (const share of [0, 0.5, 1])
      expect(splitCosts(grammar, splitCosts(grammar, projections, share), 0.5)).toEqual(even);
  });
});
