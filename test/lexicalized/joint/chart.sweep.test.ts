import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readTrees } from '../../../src/formats/read-trees.js';
import { DependencyChart } from '../../../src/lexicalized/dependency/chart.js';
import { headsOf } from '../../../src/lexicalized/head-words.js';
import { heuristicOf } from '../../../src/lexicalized/heuristics.js';
import { JointChart } from '../../../src/lexicalized/joint/chart.js';
import { JointScorer } from '../../../src/lexicalized/joint/model.js';
import { BOTTOM, PcfgChart, TOP } from '../../../src/lexicalized/pcfg/chart.js';
import { PcfgWords } from '../../../src/lexicalized/pcfg/words.js';
import { RuleIndex } from '../../../src/lexicalized/search/rule-index.js';
import { derivationCost } from '../../../src/lexicalized/search/sentence-costs.js';
import { trainLexicalized } from '../../../src/lexicalized/train.js';
import { ambiguousTreebank, plainEdges, WORDS } from '../../oracles/lexicalized.js';
import { sweepCases, sweepSize } from '../../sweep.js';

/** One chart for all the sentences of a model, so that what one leaves behind would show. */
function setUp(model) {
  const { pcfg } = model;
  const chart = new JointChart(new JointScorer(model.joint, pcfg));
  const [reader, phrases, rules] = [new PcfgWords(pcfg), new PcfgChart(pcfg), new RuleIndex(pcfg)];
  const heuristic = heuristicOf(model, 'learned');
  return (texts, beam) => {
    const words = reader.read(texts);
    if (phrases.inside(words) === Infinity) return null;
    phrases.outside(beam);
    const projected = heuristic.project(headsOf(words, pcfg.tagOf));
    const solve = (options) => {
      const { found, edges, stopped } = chart.solve(projected.costs, phrases, options);
      if (found) expect(derivationCost(found.derivation, rules, projected.costs)).toBe(found.cost);
      return { cost: found?.cost ?? Infinity, edges, stopped };
    };
    const outside = (layer, { state, start, end }) =>
      phrases.outsideCost(layer === 'bottom' ? BOTTOM : TOP, start, end, state);
    const plain = (keeps) => plainEdges(pcfg, projected.costs, keeps);
    return { projected, solve, outside, plain };
  };
}

const MODELS = [
  { pcfg: 'pa', seed: 1 },
  { pcfg: 'basic', seed: 2 },
  { pcfg: 'ling', seed: 3 },
];

describe.each(sweepCases(MODELS, { few: [0] }))('the chart over $pcfg', async ({ pcfg, seed }) => {
  const model = await trainLexicalized(ambiguousTreebank(16, seed), { type: 'joint', pcfg });
  const prepare = setUp(model);
  const words = fc.array(fc.constantFrom(...WORDS, 'unseen'), { minLength: 1, maxLength: 9 });
  const sentences = fc.sample(fc.noBias(words), { numRuns: sweepSize({ few: 5, all: 12 }), seed });

  test.each([Infinity, 3])('builds what plain CKY does within a PCFG beam of %f', (beam) => {
    let mostHeads = 0;
    for (const texts of sentences) {
      const own = prepare(texts, beam);
      if (!own) continue;
      const expected = own.plain((layer, edge) => own.outside(layer, edge) < Infinity);
      expect(own.solve({})).toEqual({ ...expected, stopped: null });
      mostHeads = Math.max(mostHeads, own.projected.costs.heads.all.length);
    }
    expect(mostHeads, 'more than a vector holds').toBeGreaterThan(8);
  });

  test('keeps the edges whose cost and estimate are within the bound', () => {
    const dependencies = new DependencyChart();
    const seen = { dropped: 0, trees: 0 };
    sentences.forEach((texts, i) => {
      const own = prepare(texts, Infinity);
      if (!own) return;
      const { deferred } = own.projected;
      dependencies.inside(own.projected.dependencies());
      dependencies.outside();
      const whole = own.solve({});
      const priority = (layer, edge, perWord) =>
        edge.cost +
        own.outside(layer, edge) +
        dependencies.outsideCost(edge.head, edge.start, edge.end) +
        deferred(edge.state, edge.head) +
        perWord * (texts.length - edge.end + edge.start);
      const [bound, perWord] = [(1 + (i % 4) / 8) * whole.cost, (i % 3) / 4];
      const strict = own.plain((layer, edge) => priority(layer, edge, perWord) <= bound);
      const lenient = own.plain((layer, edge) =>
        layer === 'asChild'
          ? own.outside(layer, edge) < Infinity
          : priority(layer, edge, perWord) <= bound,
      );
      // A bottom is tested as a child for its whole cell at once, which lies between the two.
      const { cost, edges } = own.solve({ limits: { dependencies, deferred, bound, perWord } });
      expect([lenient.cost <= cost, cost <= strict.cost]).toEqual([true, true]);
      expect([strict.edges <= edges, edges <= lenient.edges]).toEqual([true, true]);
      seen.dropped += whole.edges - lenient.edges;
      seen.trees += Number(cost < Infinity);
    });
    expect(seen.dropped).toBeGreaterThan(50);
    expect(seen.trees).toBeGreaterThan(0);
  });
});

describe('a sentence with more boundaries than one word of bits holds', async () => {
  const noun = (word) => `(NP (DT the) (NN ${word}))`;
  const near = (object) => `(PP (IN near) ${object})`;
  const trees = readTrees(
    [
      `(NP ${noun('pear')} ${near(`(NP ${noun('shed')} ${near(noun('wall'))})`)})`,
      `(NP (NP ${noun('wall')} ${near(noun('pear'))}) ${near(noun('shed'))})`,
    ]
      .map((tree) => `(ROOT ${tree})`)
      .join('\n'),
  );
  const prepare = setUp(await trainLexicalized(trees, { type: 'joint', pcfg: 'basic' }));
  const nouns = fc.sample(fc.constantFrom('pear', 'shed', 'wall'), { numRuns: 24, seed: 1 });
  const texts = nouns.flatMap((word) => ['near', 'the', word]).slice(1);

  test('gets what plain CKY gives', () => {
    const { solve, plain, outside } = prepare(texts, Infinity);
    const expected = plain((layer, edge) => outside(layer, edge) < Infinity);
    expect(expected.cost).toBeLessThan(Infinity);
    expect(solve({})).toEqual({ ...expected, stopped: null });
  });

  test.each([
    [{ maxItems: 100 }, 'items'],
    [{ maxMegabytes: 0.1 }, 'memory'],
    [{ maxSeconds: 1e-9 }, 'time'],
    [{ signal: { aborted: true } }, 'aborted'],
  ])('stops at %j', (budget, stopped) => {
    expect(prepare(texts, Infinity).solve(budget)).toMatchObject({ cost: Infinity, stopped });
  });
});
