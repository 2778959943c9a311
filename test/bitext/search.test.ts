import { describe, expect, test } from 'vitest';
import { COST_STEP, NOTHING, SOURCE, TARGET } from '../../src/bitext/grammar.js';
import { LeafModel } from '../../src/bitext/parse/leaves.js';
import { leafCount } from '../../src/bitext/model-file.js';
import { readDerivation } from '../../src/bitext/parse/read-derivation.js';
import { BispanSearch, HEURISTICS } from '../../src/bitext/parse/search.js';
import { TerminalIndex } from '../../src/bitext/parse/terminals.js';
import { learnModel } from '../../src/bitext/train/learn-model.js';
import { randomFrom } from '../../src/base/random.js';
import { leaves as leavesOfTree } from '../../src/tree/tree.js';
import { allBispans } from '../oracles/bispans.js';
import { randomExamples } from './random-pairs.js';

const BUDGET = { maxMegabytes: 32 };

/** Any leaves at any costs, where the model's own would favour the true links. */
function randomLeaves({ grammar }, lengths, random) {
  const places = (symbol, bit, length) =>
    grammar.sides[symbol] & bit ? [...Array(length).keys()] : [NOTHING];
  const costAt = (at) => (at === NOTHING ? 0 : Math.floor(random() * 8000) * COST_STEP);
  return Array.from({ length: leafCount(grammar) - 1 }, (_, leaf) => leaf + 1)
    .flatMap((symbol) =>
      places(symbol, SOURCE, lengths[0]).flatMap((i) =>
        places(symbol, TARGET, lengths[1]).map((k) => ({
          symbol,
          positions: [i, k],
          costs: [i, k].map(costAt),
        })),
      ),
    )
    .filter(() => random() < 0.6);
}

const cases = [];
function addCase(model, search, pair, leaves) {
  const lengths = [pair.source.length, pair.target.length];
  const run = (heuristic, budget = BUDGET) => search.run(leaves, lengths, heuristic, budget);
  cases.push({
    model,
    search,
    pair,
    leaves,
    lengths,
    run,
    truth: allBispans(model.grammar, leaves, lengths),
  });
}
for (let seed = 1; seed <= 4; seed++) {
  const examples = randomExamples(8 * seed, seed, 4);
  const model = await learnModel(examples, 'lexicalized');
  const search = new BispanSearch(model);
  const terminals = new TerminalIndex(model.grammar, model.lexicon.terminals);
  for (const pair of [...examples.slice(0, 3), ...randomExamples(2, seed + 100, 4)])
    addCase(model, search, pair, terminals.leavesOf(pair));
}
for (let seed = 1; seed <= 12; seed++) {
  const model = await learnModel(randomExamples(3 * seed, seed));
  const search = new BispanSearch(model);
  const lexicon = new LeafModel(model.lexicon, leafCount(model.grammar) / 2);
  const random = randomFrom(seed);
  randomExamples(8, seed + 100, 4).forEach((pair, p) => {
    const lengths = [pair.source.length, pair.target.length];
    addCase(
      model,
      search,
      pair,
      p % 2 ? lexicon.leavesOf(pair) : randomLeaves(model, lengths, random),
    );
  });
}
const parsable = cases.filter(({ truth }) => truth.cost < Infinity);

test('the cases have pairs with and without a parse', () => {
  expect(parsable.length).toBeGreaterThan(60);
  expect(parsable.length).toBeLessThan(cases.length);
  expect(parsable.filter(({ model }) => model.lexicon.terminals).length).toBeGreaterThan(10);
});

describe.each(Object.keys(HEURISTICS))('the heuristic `%s`', (heuristic) => {
  test('finds the cost of the full dynamic program, and improves no popped item', () => {
    for (const { run, truth } of cases) {
      const { best, stopped, violations } = run(heuristic);
      expect([best?.cost ?? Infinity, stopped, violations]).toEqual([truth.cost, null, 0]);
    }
  });

  test("never exceeds an item's true outside cost", () => {
    let [estimated, checked] = [0, 0];
    for (const { run, search, truth } of parsable) {
      run(heuristic);
      const estimates = truth.items.map(({ symbol, bispan }) => search.estimate(symbol, bispan));
      expect(truth.items.filter(({ outside }, i) => !(estimates[i] <= outside))).toEqual([]);
      estimated += estimates.filter((estimate) => estimate > 0).length;
      checked += estimates.length;
    }
    expect(checked).toBeGreaterThan(5000);
    if (heuristic !== 'none') expect(estimated).toBeGreaterThan(300);
  });
});

test('each bound that is added saves work', () => {
  const popped = (heuristic) => parsable.reduce((sum, { run }) => sum + run(heuristic).popped, 0);
  for (const chain of ['none source factored both', 'none target factored', 'none lexical both']) {
    const totals = chain.split(' ').map(popped);
    totals.slice(1).forEach((total, i) => expect(total, chain).toBeLessThan(totals[i]));
  }
});

test("a derivation costs what is reported, and its trees have the pair's words in order", () => {
  for (const { model, pair, leaves, lengths, run } of parsable) {
    const { cost, derivation } = run('both').best;
    const costOf = ({ symbol, rule, starts, children }) => {
      if (children.length > 0)
        return children.reduce((sum, child) => sum + costOf(child), model.grammar.costs[rule]);
      const place = starts.map((at, side) => (at > lengths[side] ? NOTHING : at));
      const { costs } = leaves.find(
        (leaf) => leaf.symbol === symbol && `${leaf.positions}` === `${place}`,
      );
      return costs[0] + costs[1];
    };
    expect(costOf(derivation)).toBe(cost);
    const trees = readDerivation(model.grammar, derivation, pair);
    const [source, target] = [trees.source, trees.target].map(leavesOfTree);
    expect([source, target].map((side) => side.map(({ word }) => word))).toEqual([
      pair.source,
      pair.target,
    ]);
    for (const [i, k] of trees.links) expect(target[k].label).toBe(source[i].label);
  }
});

test.each([
  ['items', { maxItems: 2 }],
  ['memory', { maxMegabytes: 0.001 }],
  ['time', { maxSeconds: 1e-9 }],
  ['aborted', { signal: AbortSignal.abort() }],
])('a search stops for %s, and the next is unharmed', (stopped, budget) => {
  const { run, truth } = parsable.at(-1);
  expect(run('none', { ...BUDGET, ...budget })).toMatchObject({ best: null, stopped });
  expect(run('none').best.cost).toBe(truth.cost);
});
