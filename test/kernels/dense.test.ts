import { describe, expect, test } from 'vitest';
import { Chart } from '../../src/chart/sparse/chart.js';
import { DensePass } from '../../src/chart/first/dense-pass.js';
import { collapsePhrases } from '../../src/grammar/projection.js';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { range } from '../oracles/dense-algebra.js';
import { MAX, marginals } from '../oracles/hypergraph.js';
import { randomBackbone } from '../oracles/random-grammar.js';
import { bottomName, chartEdges, itemOf, topName } from '../oracles/reference-chart.js';
import { ItemRecord } from '../../src/wasm/generated/chart.js';

const heap = new Heap();

/** Every score is a whole number of nats, which 16-bit logs hold with no rounding. */
function randomCase(level, length) {
  const random = randomFrom(100 * length + level);
  const draw = () => Math.exp(-Math.floor(9 * random()));
  const backbone = randomBackbone(random, 3, 3, 0.2);
  const symbols = Int32Array.from(backbone.labels.keys());
  const xBar = { backbone, symbols, probabilities: Float32Array.from(backbone.parents, draw) };
  const shape =
    level === 0
      ? xBar
      : collapsePhrases(
          xBar,
          symbols.map(() => 1),
        );
  const grammar = { ...shape, probabilities: shape.probabilities.map(draw) };
  const words = range(length).map((i) => ({
    form: { likelihoods: Float32Array.from(range(3), draw) },
    tag: i % 5 === 3 ? 0 : -1,
  }));
  return { backbone, grammar, words };
}

function maxMarginals({ backbone, probabilities }, words) {
  const rules = [...probabilities].map((value) => [{ x: 0, y: 0, z: 0, value }]);
  const emissions = words.map(({ form, tag }) =>
    [...form.likelihoods].map((value, t) => [tag < 0 || t === tag ? value : 0]),
  );
  const edges = chartEdges(
    { backbone, substates: backbone.labels.map(() => 1), rules },
    { goal: backbone.tags, emissions, weight: () => 1 },
  );
  return marginals(edges, ({ head }) => itemOf(head), MAX);
}

describe.each([0, -1])('the dense pass with G%i', (level) => {
  test.each([1, 2, 3, 7, 8, 9, 10, 17])(
    'keeps the items within the beam, on %i words',
    (length) => {
      const { backbone, grammar, words } = randomCase(level, length);
      const reference = maxMarginals(grammar, words);
      const dense = new DensePass(heap, grammar);
      const chart = new Chart(heap, backbone, length);
      for (const beam of [0, 3, 8, Infinity]) {
        const margins = [];
        dense.score(words);
        expect(dense.fill(chart, backbone.tags, beam, margins)).toBe(true);
        const [found, expected] = [{}, {}];
        for (const [i, j] of range(length).flatMap((i) =>
          range(length - i).map((w) => [i, i + w + 1]),
        )) {
          [bottomName, topName].forEach((name, layer) => {
            chart.forEachItem(i, j, (item, symbol, id) => {
              if (new ItemRecord(heap, item)[['bottomWeight', 'unaryWeight'][layer]] === 0) return;
              found[name(i, j, symbol)] = margins[2 * id + layer];
            });
            grammar.symbols.forEach((coarse, symbol) => {
              const margin = Math.log(reference.get(name(i, j, coarse)));
              const hasLayer = name === bottomName || symbol >= backbone.tags;
              if (hasLayer && margin > -beam - 0.5) expected[name(i, j, symbol)] = margin;
            });
          });
        }
        const names = Object.keys(expected).sort();
        expect(Object.keys(found).sort()).toEqual(names);
        expectClose(...[found, expected].map((side) => names.map((name) => side[name])));
      }
    },
  );
});
