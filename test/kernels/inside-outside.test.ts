import { describe, expect, test } from 'vitest';
import { storeMap } from '../../src/chart/sparse/pass.js';
import { paddedBytes } from '../../src/wasm/heap.js';
import { expectClose } from '../expect-close.js';
import { range, sum } from '../oracles/dense-algebra.js';
import { MAX, SUM, goalScore, marginals } from '../oracles/hypergraph.js';
import { layerPosteriors } from '../oracles/reference-chart.js';
import { CHART_CASES, randomChart } from './random-chart.js';
import { ItemRecord } from '../../src/wasm/generated/chart.js';

const LOG = { absolute: 1e-4, relative: 1e-7 };

/** Every layer that either side knows has the same posterior on both. */
function expectPosteriors({ kernels, layers }, pass, expected, absolute = 1e-7) {
  const alive = layers();
  const names = [...new Set([...alive.keys(), ...expected.keys()])];
  const found = names
    .map((name) => alive.get(name))
    .map((place) => (place ? kernels.posterior(pass.at, place.item, place.layer) : 0));
  const wanted = names.map((name) => expected.get(name) ?? 0);
  expectClose(found, wanted, { absolute, what: 'posteriors' });
}

describe.each(CHART_CASES)('on $words words with up to $most substates', (settings) => {
  test.each([
    ['sums the derivations', false, SUM],
    ['finds the weight of the best derivation', true, MAX],
  ])('the inside pass %s', (_, best, plus) => {
    const { chart, goal, addGrammar } = randomChart(settings);
    const { pass, inside, edges } = addGrammar();
    expect(inside(best)).toBe(true);
    expectClose(pass.goalScore(chart, goal).score, Math.log(goalScore(edges(), plus)), LOG);
  });

  test.each([
    ['every posterior', 0, 1e-7],
    ['nearly every posterior when it passes over unlikely substates', 1e-6, 1e-3],
  ])('the outside pass gives %s', (_, least, tolerance) => {
    const setting = randomChart(settings);
    const { pass, inside, edges } = setting.addGrammar();
    inside(false);
    setting.kernels.outside(setting.chart.at, pass.at, least);
    expectPosteriors(setting, pass, layerPosteriors(edges()), tolerance);
  });

  test('pruning leaves just the layers above the threshold, and their room is measured', () => {
    const { kernels, chart, addGrammar, layers } = randomChart(settings);
    const { pass, inside, edges } = addGrammar();
    inside(false);
    kernels.outside(chart.at, pass.at, 0);
    const left = kernels.prune(chart.at, pass.at, 0.05);
    const likely = [...layerPosteriors(edges())].filter(([, posterior]) => posterior > 0.05);
    expect([...layers().keys()].sort()).toEqual(likely.map(([name]) => name).sort());
    const items = new Map([...layers().values()].map(({ item, symbol }) => [item, symbol]));
    expect(left).toBe(items.size);
    const bytes = [...items.values()].map((symbol) => 5 * paddedBytes(pass.substates[symbol]));
    expect(kernels.measure(chart.at, pass.at)).toBe(sum(bytes));
  });

  test('a finer pass opens only the refinements of likely substates', () => {
    const [threshold, least] = [0.002, 0.01];
    const setting = randomChart(settings);
    const { kernels, chart, goal, addGrammar } = setting;
    const fine = addGrammar();
    const coarse = addGrammar(fine.pass.substates.map((count) => (count + 1) >> 1));
    const map = [...fine.pass.substates].flatMap((count) => range(count).map((x) => x >> 1));
    const maps = storeMap(chart.heap, fine.pass.substates, Uint8Array.from(map));
    coarse.inside(false);
    kernels.outside(chart.at, coarse.pass.at, 0);
    kernels.prune(chart.at, coarse.pass.at, threshold);
    expect(fine.inside(false, { coarse: coarse.pass, maps, least })).toBe(true);
    kernels.outside(chart.at, fine.pass.at, 0);

    const likely = marginals(coarse.edges(), ({ layer, x }) => layer && `${layer} ${x}`);
    const edges = fine.edges((layer, x) => likely.get(`${layer} ${x >> 1}`) > least);
    expectClose(fine.pass.goalScore(chart, goal).score, Math.log(goalScore(edges, SUM)), LOG);
    expectPosteriors(setting, fine.pass, layerPosteriors(edges));
  });
});

test('the goal is gone from a chart in which nothing builds it', () => {
  const { heap, chart, addGrammar } = randomChart(CHART_CASES[3]);
  expect(chart.goal()).not.toBe(0);
  chart.forEachItem(2, 3, (item) =>
    Object.assign(new ItemRecord(heap, item), { bottomWeight: 0, unaryWeight: 0 }),
  );
  expect(addGrammar().inside(false)).toBe(false);
  expect(chart.goal()).toBe(0);
});
