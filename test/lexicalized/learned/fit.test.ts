import { expect, test } from 'vitest';
import { fitHeuristic, RECIPES } from '../../../src/lexicalized/learned/fit.js';
import { featuresOf, learnedCost } from '../../../src/lexicalized/learned/heuristic.js';
import { fitTargetOf } from '../../../src/lexicalized/learned/target.js';
import { jointCase } from '../joint-case.js';

const { pcfg, joint, rules, occurrences, scorer } = await jointCase(30, 8);
const target = fitTargetOf({ pcfg, joint }, occurrences, 1);

test('no novel configuration has a word as the head child of a rule for another tag', () => {
  const novel = target.configurations.slice(target.observed);
  const overWords = novel.filter(({ rule }) => rule >= 0 && rules.headChild(rule) < rules.root);
  expect(overWords.length).toBeGreaterThan(10);
  expect(overWords.map(({ rule }) => pcfg.tagOf[rules.headChild(rule)])).toEqual(
    overWords.map(({ head }) => head.tag),
  );
});

test("equation 8 as written has the paper's features, and no negative weight", () => {
  const { features, weights, ruleCosts } = fitHeuristic(target, RECIPES.published);
  const expected = target.configurations.flatMap(({ head, side, dependent }) => {
    if (!dependent) return [];
    const [bias, tags, , , words] = featuresOf(head, side, dependent);
    return [bias, tags, words];
  });
  expect(new Set(features)).toEqual(new Set(expected));
  expect(Math.min(...weights, ...ruleCosts)).toBe(0);
});

test('at its optimum the gaps balance the overestimates, which count ten times', () => {
  const heuristic = fitHeuristic(target, RECIPES.published);
  const pulls = target.configurations.map(({ rule, head, side, state, dependent }) => {
    let gap = rule < 0 ? 0 : scorer.ruleCost(rule, head) - heuristic.ruleCosts[rule];
    if (dependent) {
      gap += scorer.dependencyCost(head, side, state, dependent);
      gap -= learnedCost(heuristic, head, side, dependent);
    }
    return gap < 0 ? 10 * gap : gap;
  });
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  const [gaps, overestimates] = [1, -1].map((sign) => sum(pulls.filter((pull) => sign * pull > 0)));
  // Rounding the weights down to the grid tips the balance a little toward the gaps.
  expect(gaps / -overestimates).toBeGreaterThan(1);
  expect(gaps / -overestimates).toBeLessThan(1.5);
});
