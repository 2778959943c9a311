import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { randomFrom } from '../../../src/base/random.js';
import { solve } from '../../../src/search.js';
import { range } from '../../oracles/dense-algebra.js';
import { sweepSize } from '../../sweep.js';

const SEARCHES = ['ucs', 'astar', 'hastar'];
const SMALL = { maxMegabytes: 4 };

/** Rules are `{from, item, cost}`, and an axiom has nothing in `from`. */
function problemOf(rules, goals, projections = []) {
  return {
    axioms: rules.filter(({ from }) => from.length === 0),
    rules: (item) =>
      rules.filter(({ from }) => from[0] === item).map((r) => ({ ...r, with: r.from.slice(1) })),
    isGoal: (item) => goals.includes(item),
    projections,
  };
}

function cheapest(rules, goals) {
  const best = new Map();
  const weight = (item) => best.get(item) ?? Infinity;
  for (let round = 0; round < 25; round++) {
    for (const { from, item, cost } of rules) {
      best.set(
        item,
        Math.min(
          weight(item),
          from.reduce((sum, a) => sum + weight(a), cost),
        ),
      );
    }
  }
  return Math.min(...goals.map(weight));
}

/** With cycles, ties and costs of 0. */
function randomRules(random) {
  const below = (limit) => Math.floor(random() * limit);
  return range(20 + below(80)).map((r) => ({
    from: range(r < 3 ? 0 : 1 + below(1.6)).map(() => below(24)),
    item: below(24),
    cost: below(5) * 0.7,
  }));
}

/** Each of `maps` takes an equal share of each cost, and has the next of `deeper` as its own. */
function project(rules, goals, maps, deeper = []) {
  return maps.map((map) => {
    const coarse = rules.map(({ from, item, cost }) => ({
      from: from.map(map),
      item: map(item),
      cost: cost / maps.length,
    }));
    const ends = goals.map(map);
    return { map, problem: problemOf(coarse, ends, project(coarse, ends, deeper)) };
  });
}

const half = (item) => item >> 1;
const PROJECTIONS = {
  none: [[]],
  one: [[half]],
  nested: [[half], [half]],
  factored: [[half, (item) => item % 7]],
  'factored and nested': [
    [half, (item) => item % 9],
    [half, (item) => item % 3],
  ],
};

const line = (cost = 1, goal = 3) => ({
  axioms: [{ item: 0, cost: 0 }],
  rules: (item) => (item < goal ? [{ item: item + 1, cost, label: `to ${item + 1}` }] : []),
  isGoal: (item) => item === goal,
});
const faultOf = (problem, options) => {
  try {
    return solve(problem, { ...SMALL, ...options });
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
};

describe.each(SEARCHES)('%s', (search) => {
  it.each(Object.entries(PROJECTIONS))('finds the cheapest derivation: %s', (_, [maps, deeper]) => {
    const outcomes = new Set();
    const property = fc.property(fc.nat(), (seed) => {
      const [rules, goals] = [randomRules(randomFrom(seed)), [22, 23]];
      const problem = problemOf(rules, goals, project(rules, goals, maps, deeper));
      const { cost, steps } = solve(problem, { search, ...SMALL });
      outcomes.add(cost < Infinity);
      expect(cost).toBeCloseTo(cheapest(rules, goals), 9);
      expect(cheapest(steps, goals)).toBeCloseTo(cost, 9);
      for (const step of steps) expect(rules).toContainEqual(step);
    });
    fc.assert(property, { seed: 1, numRuns: sweepSize({ few: 6, all: 25 }) });
    expect(outcomes.size).toBe(2);
  });

  it('names a negative cost', () => {
    expect(faultOf(line(-1), { search })).toBe('negative-cost: the rule from 0 to 1 costs -1');
  });

  it.each([
    [{ maxItems: 50 }, /^over-budget.*items/],
    [{ maxMegabytes: 0.5 }, /^over-budget.*memory/],
    [{ maxSeconds: 0.001, maxMegabytes: 64 }, /^over-budget.*time/],
    [{ signal: AbortSignal.abort() }, /^aborted/],
  ])('ends an endless search with the budget %o', (budget, fault) => {
    expect(faultOf(line(1, Infinity), { search, ...budget })).toMatch(fault);
  });
});

describe.each(['astar', 'hastar'])('%s refuses a projection', (search) => {
  const same = (problem) => ({ map: (item) => item, problem });
  it.each([
    [
      'that costs more',
      [same(line(2))],
      'the rule from 0 to 1 costs 1, but its projections cost 2',
    ],
    ['whose sum costs more', [same(line(1)), same(line(0.5))], 'its projections cost 1.5'],
    ['that lacks a rule', [{ map: (item) => item * 2, problem: line(0, 6) }], 'lacks it'],
    ['that loses the goal', [same(line(1, 4))], 'the goal 3 maps to 3, which is no goal'],
  ])('%s', (_, projections, reason) => {
    expect(faultOf({ ...line(), projections }, { search })).toMatch(
      RegExp(`^not-a-rel.*${reason}`),
    );
  });
});

describe.each(['astar', 'hastar'])('%s, kept away from a rule by its projection', (search) => {
  const routes = (last) => [
    { from: [], item: 0, cost: 0 },
    { from: [0], item: 1, cost: 1 },
    { from: [0], item: 3, cost: 5 },
    { from: [1], item: 2, cost: 1 },
    ...(last === undefined ? [] : [{ from: [2], item: 3, cost: last }]),
  ];
  const misled = (last) =>
    problemOf(routes(1), [3], [{ map: (item) => item, problem: problemOf(routes(last), [3]) }]);

  it.each([
    [9, 'its projections cost 9'],
    [undefined, 'a projection lacks it'],
  ])('still refuses it: %s', (last, fault) => {
    expect(faultOf(misled(last), { search })).toBe(
      `not-a-relaxation: the rule from 2 to 3 costs 1, but ${fault}`,
    );
    expect(solve(misled(last), { search, verify: 0, ...SMALL }).cost).toBe(5);
  });

  it('finds a fault that is far away only when told to verify everything', () => {
    const broken = { ...line(1, 2000), rules: (at) => (at < 1500 ? line(1, 2000).rules(at) : []) };
    const problem = { ...line(1, 2000), projections: [{ map: (at) => at, problem: broken }] };
    expect(solve(problem, { search }).cost).toBe(Infinity);
    expect(() => solve(problem, { search, verify: Infinity })).toThrow('from 1500 to 1501');
  });

  it('never refuses a true relaxation, wherever the check stops', () => {
    const [maps, deeper] = PROJECTIONS['factored and nested'];
    const property = fc.property(fc.nat(), fc.nat(60), (seed, verify) => {
      const rules = randomRules(randomFrom(seed));
      const problem = problemOf(rules, [23], project(rules, [23], maps, deeper));
      const { cost } = solve(problem, { search, verify, ...SMALL });
      expect(cost).toBeCloseTo(cheapest(rules, [23]), 9);
    });
    fc.assert(property, { seed: 1, numRuns: sweepSize({ few: 5, all: 30 }) });
  });
});

describe('solve', () => {
  it('gives the steps of a long path in order, with their labels', () => {
    const { cost, steps } = solve(line(2, 30_000));
    expect([cost, steps.length]).toEqual([60_000, 30_001]);
    expect(steps[1]).toEqual({ item: 1, cost: 2, from: [0], label: 'to 1' });
  });

  it('pops less with a projection for each axis, which need not be finite for hastar', () => {
    const axis = { ...line(1, Infinity), isGoal: (at) => at === 30 };
    const grid = {
      axioms: [{ item: [0, 0], cost: 0 }],
      rules: ([x, y]) =>
        [
          [x + 1, y],
          [x, y + 1],
        ].map((item) => ({ item, cost: 1 })),
      isGoal: ([x, y]) => x === 30 && y === 30,
      projections: [0, 1].map((a) => ({ map: (item) => item[a], problem: axis })),
    };
    const [plain, factored] = ['ucs', 'hastar'].map((search) => solve(grid, { search, ...SMALL }));
    expect([plain.cost, factored.cost]).toEqual([60, 60]);
    expect(factored.stats.popped).toBeLessThan(plain.stats.popped / 5);
  });

  it('stays optimal with a heuristic that is admissible but not consistent', () => {
    const property = fc.property(fc.nat(), (seed) => {
      const random = randomFrom(seed);
      const rules = randomRules(random).map((rule) => ({ ...rule, from: rule.from.slice(0, 1) }));
      const moves = rules.filter(({ from }) => from.length > 0);
      const rest = (item) => cheapest([...moves, { from: [], item, cost: 0 }], [23]);
      const heuristic = (item) => (item % 2 ? rest(item) : 0);
      const { cost } = solve(problemOf(rules, [23]), { heuristic, ...SMALL });
      expect(cost).toBeCloseTo(cheapest(rules, [23]), 9);
    });
    fc.assert(property, { seed: 1, numRuns: sweepSize({ few: 8, all: 40 }) });
  });

  const cyclic = line();
  cyclic.projections = [{ map: (item) => item, problem: cyclic }];
  it.each([
    [null, /^bad-option: the problem must be/],
    [{ ...line(), isGoal: 3 }, /^bad-option: "isGoal"/],
    [{ ...line(), rules: () => undefined }, /^bad-problem: "rules" must/],
    [{ ...line(), rules: () => [1] }, /^bad-problem: an axiom or a rule/],
    [{ ...line(), axioms: [{ cost: 0 }] }, /^bad-problem: an item is missing/],
    [{ ...line(), axioms: [{ item: [new Set()], cost: 0 }] }, /^bad-problem.*"key"/],
    [line(NaN), /^bad-problem.*costs NaN/],
    [cyclic, /^too-large/],
  ])('says what is wrong with a malformed problem %#', (problem, fault) => {
    expect(faultOf(problem)).toMatch(fault);
  });
});
