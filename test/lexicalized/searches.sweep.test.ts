import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DependencyScorer } from '../../src/lexicalized/dependency/costs.js';
import { rootWord } from '../../src/lexicalized/dependency/model.js';
import { headNumber, headsOf } from '../../src/lexicalized/head-words.js';
import { heuristicOf } from '../../src/lexicalized/heuristics.js';
import { JointScorer } from '../../src/lexicalized/joint/model.js';
import { configurationsOf } from '../../src/lexicalized/learned/configurations.js';
import { LexicalizedParser } from '../../src/lexicalized/parser.js';
import { toTree } from '../../src/lexicalized/pcfg/pcfg.js';
import { PcfgWords } from '../../src/lexicalized/pcfg/words.js';
import { RuleIndex } from '../../src/lexicalized/search/rule-index.js';
import { LexicalizedSolver } from '../../src/lexicalized/solver.js';
import { trainLexicalized } from '../../src/lexicalized/train.js';
import { allDerivations, ambiguousTreebank, wordCosts, WORDS } from '../oracles/lexicalized.js';
import { sweepCases } from '../sweep.js';

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** The cost of a derivation whose words are the `chosen` heads. */
function costFunction(model, heads) {
  const { pcfg } = model;
  if (model.type === 'factored') {
    const costs = new DependencyScorer(model.dependencies).costsOf(heads);
    return (steps, chosen, parse) => {
      const states = steps.filter((step) => step < 0).map((step) => ~step);
      const words = chosen.map(
        (h, i) => heads.all[h].costs[heads.all[h].states.indexOf(states[i])],
      );
      const rules = steps.filter((step) => step >= 0).map((rule) => pcfg.costs[rule]);
      return sum([...words, ...rules, ...wordCosts(costs, { chosen, heads: parse.heads })]);
    };
  }
  const [scorer, rules] = [new JointScorer(model.joint, pcfg), new RuleIndex(pcfg)];
  return (steps, chosen) => {
    const words = chosen.map((head) => heads.all[head]);
    return sum(
      configurationsOf(steps, words, rules, rootWord(pcfg.tagLabels.length)).flatMap(
        ({ rule, head, side, state, dependent }) => [
          rule < 0 ? 0 : scorer.ruleCost(rule, head),
          dependent ? scorer.dependencyCost(head, side, state, dependent) : 0,
        ],
      ),
    );
  };
}

/** The least cost, and the parses that have it. */
function enumerate(model, texts) {
  const words = new PcfgWords(model.pcfg).read(texts);
  const heads = headsOf(words, model.pcfg.tagOf);
  const costOf = costFunction(model, heads);
  const states = words.map((word) => word.states);
  const all = allDerivations(model.pcfg, states).map((steps) => {
    const parse = toTree(model.pcfg, texts, steps);
    const chosen = steps.filter((step) => step < 0).map((step, i) => headNumber(heads, i, ~step));
    return { parse, cost: costOf(steps, chosen, parse) };
  });
  const cost = all.reduce((least, one) => Math.min(least, one.cost), Infinity);
  const best = all.filter((one) => one.cost === cost).map((one) => one.parse);
  return { texts, cost, best, count: all.length };
}

const OPTIMAL = [
  { search: 'astar' },
  { search: 'astar', hooks: true },
  { search: 'astar', heuristic: 'cfg' },
  { search: 'ucs' },
  { search: 'ucs', hooks: true },
  { search: 'hastar' },
  { search: 'hastar', hooks: true },
  { search: 'agenda-ctf', threshold: 200 },
  { search: 'exhaustive' },
  { search: 'astar', bounded: false },
];

const MODELS = [
  { type: 'factored', pcfg: 'basic', dependencies: 'val', seed: 1 },
  { type: 'factored', pcfg: 'pa', dependencies: 'basic', learnHeuristic: true, seed: 2 },
  { type: 'factored', pcfg: 'ling', dependencies: 'val', seed: 3 },
  { type: 'joint', pcfg: 'basic', seed: 4 },
  { type: 'joint', pcfg: 'pa', seed: 5 },
];

describe.each(sweepCases(MODELS, { few: [2, 4] }))('a $type model on $pcfg', async (options) => {
  const model = await trainLexicalized(ambiguousTreebank(16, options.seed), options);
  const words = fc.array(fc.constantFrom(...WORDS, 'unseen'), { minLength: 2, maxLength: 4 });
  const cases = fc
    .sample(words, { numRuns: 8, seed: options.seed })
    .map((texts) => enumerate(model, texts))
    .filter(({ count }) => count > 0);
  const parseAll = (search) => {
    const parser = new LexicalizedParser(model, {
      heuristic: 'admissible',
      maxItems: 1e5,
      ...search,
    });
    return cases.map(({ texts }) => parser.parse(texts));
  };

  test('has ambiguous sentences to search', () => {
    expect(cases.filter(({ count }) => count > 10).length).toBeGreaterThan(2);
  });

  test.each(OPTIMAL)('%j finds the best of all derivations', (search) => {
    parseAll(search).forEach(({ tree, heads, score, fallback }, i) => {
      expect({ score, fallback }).toEqual({ score: -cases[i].cost, fallback: null });
      expect(cases[i].best).toContainEqual({ tree, heads });
    });
  });

  test('pops fewer edges with each projection that it is given', () => {
    const [both, cfg, none] = [{}, { heuristic: 'cfg' }, { search: 'ucs' }].map((search) =>
      sum(parseAll(search).map(({ stats }) => stats.popped)),
    );
    expect(both).toBeLessThan(cfg);
    expect(cfg).toBeLessThan(none);
  });

  test.runIf(model.heuristic)(
    'a learned heuristic pops fewer edges if it may explore less slack',
    () => {
      const [narrow, wide] = [1, 1000].map((threshold) =>
        parseAll({ heuristic: 'learned', threshold }),
      );
      const popped = (parses) => sum(parses.map(({ stats }) => stats.popped));
      expect(popped(narrow)).toBeLessThan(popped(wide));
      narrow.forEach(({ score, fallback }, i) => {
        expect([-score >= cases[i].cost, fallback]).toEqual([true, null]);
      });
    },
  );

  test.runIf(model.heuristic)('the whole search takes the first tree that pops', () => {
    // Estimates that are far too high, and by chance, make the first tree a poor one.
    const ruleCosts = model.heuristic.ruleCosts.map((cost, rule) => cost + 4 * (rule % 2));
    const misled = { ...model, heuristic: { ...model.heuristic, ruleCosts } };
    const options = { heuristic: 'learned', threshold: Infinity };
    const [heuristic, reader] = [heuristicOf(misled, 'learned', false), new PcfgWords(model.pcfg)];
    const plain = new LexicalizedSolver(model.pcfg, heuristic, { search: 'astar', ...options });
    const parses = cases.map(({ texts }) => new LexicalizedParser(misled, options).parse(texts));
    const expected = cases.map(({ texts }) => {
      const { found, stats } = plain.solve(headsOf(reader.read(texts), model.pcfg.tagOf), {});
      return { score: -found.cost, stats };
    });
    expect(parses).toMatchObject(expected);
    expect(parses.some(({ score }, i) => -score > cases[i].cost)).toBe(true);
  });

  test.runIf(model.heuristic).each(['astar', 'hastar'])('%s, learned, finds them too', (search) => {
    const scores = parseAll({ search, heuristic: 'learned' }).map(({ score }) => -score);
    expect(scores).toEqual(cases.map(({ cost }) => cost));
  });
});
