import { expect, test } from 'vitest';
import { spellingOf } from '../../src/grammar/word-forms.js';
import { encodeVectors, guideWord, writeVector } from '../../src/guide/features.js';
import { SpanScorer } from '../../src/guide/span-scorer.js';
import { Heap } from '../../src/wasm/heap.js';
import { encodeCorpus } from '../../src/train/corpus.js';
import { guideSettings } from '../../src/train/guide/settings.js';
import { trainGuide } from '../../src/train/guide/training.js';
import { soloTeam } from '../../src/train/team.js';
import { expectClose } from '../expect-close.js';
import { readVector, rowAt } from '../kernels/heap-matrices.js';
import { add, range } from '../oracles/dense-algebra.js';
import { judge } from '../oracles/guide-network.js';
import { randomTrees } from '../oracles/random-trees.js';

const values = Float32Array.of(1, 0, -2, 3, 1, 0, -1, 2, 2);
const VECTORS = encodeVectors({ words: ['pear', 'quince', 'the'], dimensions: 3, values });

function train(layers, vectors) {
  const { rates } = guideSettings('small', 1, null);
  const settings = { embedding: 16, hidden: 16, span: 32, layers, epochs: 3, batchRows: 40, rates };
  const steps = trainGuide(soloTeam(), encodeCorpus(randomTrees(50, 1)), settings, vectors, 1);
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}

function decode({ factors, values }) {
  const columns = values.length / factors.length;
  return [...factors].map((factor, r) =>
    range(columns).map((c) => factor * values[r * columns + c]),
  );
}

test.each([
  ['one layer', 1, null],
  ['two layers and word vectors', 2, VECTORS],
])('a stored guide with %s scores as the plain network does', (_, layers, vectors) => {
  const guide = train(layers, vectors);
  const { shape } = guide;
  const embeddings = decode(guide.embeddings);
  const heap = new Heap();
  const scorer = new SpanScorer(heap, guide, 10);
  // The longest comes first, and leaves its rows behind for the others.
  for (const text of ['The old quince tied a pear wall 猫 ivy fig', 'fig', 'prune the pears']) {
    const words = text.split(' ').map((word) => guideWord(guide, spellingOf(word)));
    const input = words.map(({ features, vector }) => {
      const given = new Float32Array(shape.vector);
      if (vector >= 0) writeVector(vectors, vector, given, 0);
      const rows = features.filter((row) => row >= 0).map((row) => embeddings[row]);
      return [...add(Array(shape.embedding).fill(0), ...rows), ...given];
    });
    const expected = judge(shape, guide.matrices.map(decode), input);
    const check = (found, wanted) => expectClose(found, wanted, { absolute: 2e-3 });
    const n = words.length;
    const spans = range(n).flatMap((i) => range(n - i).map((width) => [i, i + width + 1]));
    const odds = scorer.read(text.split(' '));
    expected.tags.forEach((tags, i) =>
      check(readVector(heap, rowAt(scorer.tagScores, i), shape.tags), tags),
    );
    scorer.label(heap.list(spans.flat()), spans.length);
    spans.forEach(([i, j], s) => {
      const { label, unary } = expected.labels(i, j);
      check(
        readVector(heap, rowAt(scorer.labelScores, s) + 4 * shape.labels, shape.unaries),
        unary,
      );
      if (j - i === 1) return;
      check(readVector(heap, rowAt(scorer.labelScores, s), shape.labels), label);
      if (j - i < n) check(heap.f32[odds / 4 + i * (n + 1) + j], expected.odds(i, j));
    });
  }
  expect(guide.matrices.filter((matrix) => matrix.values.every((code) => code === 0))).toEqual([]);
});
