import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BOTTOM, PcfgChart, TOP } from '../../../src/lexicalized/pcfg/chart.js';
import { UNITS } from '../../../src/lexicalized/pcfg/pcfg.js';
import { randomFrom } from '../../../src/base/random.js';
import { range } from '../../oracles/dense-algebra.js';
import { GOAL, MAX, insideScores, outsideScores } from '../../oracles/hypergraph.js';
import { randomBackbone } from '../../oracles/random-grammar.js';
import { bottomName, chartEdges, topName } from '../../oracles/reference-chart.js';

/** Sparse, so that many states have no score over many spans. */
function randomCase(seed, lengths) {
  const random = randomFrom(seed);
  const draw = () => Math.floor(4 * UNITS * random()) / UNITS;
  const backbone = randomBackbone(random, 4, 4, 0.04);
  const word = () => {
    const states = range(backbone.tags).filter((tag) => tag === 0 || random() < 0.4);
    return { states, costs: states.map(draw) };
  };
  const pcfg = { backbone, costs: Float32Array.from(backbone.parents, draw) };
  return { pcfg, sentences: lengths.map((length) => range(length).map(word)) };
}

function referenceCosts({ backbone, costs }, words) {
  const rules = [...costs].map((cost) => [{ x: 0, y: 0, z: 0, value: Math.exp(-cost) }]);
  const emissions = words.map(({ states, costs }) =>
    range(backbone.tags).map((tag) => [Math.exp(-(costs[states.indexOf(tag)] ?? Infinity))]),
  );
  const edges = chartEdges(
    { backbone, substates: backbone.labels.map(() => 1), rules },
    { goal: backbone.tags, emissions, weight: () => 1 },
  );
  const inside = insideScores(edges, MAX);
  const outside = outsideScores(edges, inside, MAX);
  const cost = (scores, name) =>
    Math.abs(Math.round(Math.log(scores.get(name) ?? 0) * UNITS)) / UNITS;
  const items = range(words.length).flatMap((i) =>
    range(words.length - i).flatMap((width) =>
      backbone.labels.flatMap((_, state) =>
        [BOTTOM, TOP].map((layer) => {
          const name = `${[bottomName, topName][layer](i, i + width + 1, state)}/0`;
          return [[layer, i, i + width + 1, state], cost(inside, name), cost(outside, name)];
        }),
      ),
    ),
  );
  return { best: cost(inside, GOAL), items };
}

function costOf(derivation, { costs }, words) {
  const rest = [...words];
  return derivation.reduce((sum, node) => {
    if (node >= 0) return sum + costs[node];
    const word = rest.shift();
    return sum + word.costs[word.states.indexOf(~node)];
  }, 0);
}

test('inside and outside costs are exactly the plain ones, within any beam', () => {
  let parsed = 0;
  const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 20 }), (seed, length) => {
    const { pcfg, sentences } = randomCase(seed, [length, 3]);
    const chart = new PcfgChart(pcfg);
    for (const words of sentences) {
      const { best, items } = referenceCosts(pcfg, words);
      expect(chart.inside(words)).toBe(best);
      expect(items.filter(([item, inside]) => chart.insideCost(...item) !== inside)).toEqual([]);
      if (best === Infinity) continue;
      parsed++;
      expect(costOf(chart.best(), pcfg, words)).toBe(best);
      for (const beam of [2, 0, Infinity]) {
        chart.outside(beam);
        const isKept = (total) => total < Infinity && total <= best + beam;
        const wrong = items.filter(
          ([item, inside, outside]) =>
            chart.outsideCost(...item) !== (isKept(inside + outside) ? outside : Infinity),
        );
        expect(wrong).toEqual([]);
        const kept = items.filter(([, inside, outside]) => isKept(inside + outside));
        const survivors = [...chart.survivors()].flatMap((survives, state) =>
          survives ? state : [],
        );
        expect(new Set(survivors)).toEqual(new Set(kept.map(([item]) => item.at(-1))));
      }
    }
  });
  fc.assert(property, { seed: 1, numRuns: 12 });
  expect(parsed).toBeGreaterThan(12);
});

test('a chart whose rules were given other costs is as one that was made with them', () => {
  let parsed = 0;
  for (const seed of range(6)) {
    const { pcfg, sentences } = randomCase(seed, [5, 10]);
    const chart = new PcfgChart(pcfg);
    const random = randomFrom(seed + 100);
    for (const words of sentences) {
      const costs = pcfg.costs.map((cost) => (random() < 0.5 ? cost : Math.floor(6 * random())));
      chart.setCosts(costs);
      const { best, items } = referenceCosts({ ...pcfg, costs }, words);
      expect(chart.inside(words)).toBe(best);
      if (best === Infinity) continue;
      parsed++;
      expect(costOf(chart.best(), { costs }, words)).toBe(best);
      chart.outside();
      const used = items.filter(([, inside]) => inside < Infinity);
      expect(used.filter(([item, , outside]) => chart.outsideCost(...item) !== outside)).toEqual(
        [],
      );
    }
  }
  expect(parsed).toBeGreaterThan(3);
});
