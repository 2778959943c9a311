import { describe, expect, test } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { range, sum } from './dense-algebra.js';
import { derivations } from './enumeration.js';
import { MAX, SUM, goalScore, marginals, raise } from './hypergraph.js';
import * as random from './random-grammar.js';
import { bestScore, chartEdges, maxRuleEdges } from './reference-chart.js';
import { splitGrammar } from './split-grammar.js';

const EXACT = { absolute: 1e-12, relative: 1e-9 };
const largest = (values) => values.reduce((a, b) => Math.max(a, b));

/** By step or layer: the derivations that use it, as a share of them all. */
function shares(all, kind, plus) {
  const total = all.map(({ weight }) => weight).reduce((a, b) => plus(a, b));
  const found = new Map();
  for (const one of all) for (const key of one[kind]) raise(found, key, one.weight / total, plus);
  return found;
}

describe.each([
  { seed: 1, words: 1, most: 6, density: 0.6 },
  { seed: 2, words: 2, most: 3, density: 0.4 },
  { seed: 3, words: 2, most: 5, density: 0.2 },
  { seed: 4, words: 3, most: 2, density: 0.15 },
  { seed: 5, words: 3, most: 1, density: 0.35 },
  { seed: 6, words: 4, most: 1, density: 0.1 },
])('on $words words with up to $most substates', ({ seed, words, most, density }) => {
  const next = randomFrom(seed);
  const backbone = random.randomBackbone(next, 2, 2, density);
  const weight = random.randomWeights(next, backbone, words);
  const cases = range(2).map(() => {
    const substates = random.randomSubstates(next, backbone, most);
    const grammar = splitGrammar(backbone, random.randomCounts(next, backbone, substates));
    const emissions = random.randomEmissions(next, substates, words);
    const sentence = { goal: backbone.tags, weight, emissions };
    return { all: derivations(grammar, sentence), edges: chartEdges(grammar, sentence) };
  });
  const [{ all, edges }] = cases;

  test('the reference sums and maximises over exactly the derivations', () => {
    const weights = all.map((derivation) => derivation.weight);
    expect(all.length).toBeGreaterThan(3);
    expectClose(goalScore(edges, SUM), sum(weights), EXACT);
    expectClose(goalScore(edges, MAX), largest(weights), EXACT);
  });

  test('its posteriors and max-marginals are those of the derivations', () => {
    for (const plus of [SUM, MAX]) {
      for (const kind of ['step', 'layer']) {
        const expected = shares(all, `${kind}s`, plus);
        const found = marginals(edges, (edge) => edge[kind], plus);
        expect([...found.keys()].sort()).toEqual([...expected.keys()].sort());
        const inOrder = [...expected.keys()].map((key) => found.get(key));
        expectClose(inOrder, expected.values(), EXACT);
      }
    }
  });

  test.each([1, 2])('its max-rule score with %i grammars is the best of any tree', (count) => {
    const used = cases.slice(0, count);
    const posteriors = used.map((one) => shares(one.all, 'steps', SUM));
    const scores = all.map(({ steps }) =>
      sum(posteriors.flatMap((found) => steps.map((step) => Math.log(found.get(step) ?? 0)))),
    );
    const graph = maxRuleEdges(used.map((one) => one.edges));
    expectClose(bestScore(graph), largest(scores), EXACT);
    expectClose(bestScore(graph, new Set(all[0].steps)), scores[0], EXACT);
  });
});
