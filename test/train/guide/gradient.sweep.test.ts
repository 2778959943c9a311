import { expect, test } from 'vitest';
import { encodeVectors, writeVector } from '../../../src/guide/features.js';
import { rowOf } from '../../../src/train/guide/layout.js';
import { encodeCorpus, firstSpan } from '../../../src/train/corpus.js';
import { SENTENCES } from '../../../src/train/guide/tasks.js';
import { trainGuide } from '../../../src/train/guide/training.js';
import { randomFrom } from '../../../src/base/random.js';
import { soloTeam } from '../../../src/train/team.js';
import { EmbeddingsRecord } from '../../../src/wasm/generated/guide.js';
import { expectClose } from '../../expect-close.js';
import { readMatrix, readVector } from '../../kernels/heap-matrices.js';
import { add, dot, randomMatrix, range, sum } from '../../oracles/dense-algebra.js';
import { slope } from '../../oracles/finite-differences.js';
import { guideLoss, judge } from '../../oracles/guide-network.js';
import { randomTrees } from '../../oracles/random-trees.js';
import { sweepCases } from '../../sweep.js';

const corpus = encodeCorpus(randomTrees(40, 1, 10));
const VECTORS = encodeVectors({
  words: ['pear', 'wall', 'tie', 'the', 'old', 'fig'],
  dimensions: 5,
  values: Float32Array.from(randomMatrix(randomFrom(2), 6, 5).flat()),
});
/** By then no weight is still zero, and the rows hold what earlier batches left in them. */
const STEP = 8;

/** Trains up to STEP, and returns that step's batch, weights, dropout masks and gradients. */
function watchStep(settings, vectors) {
  const team = soloTeam();
  const { heap } = team;
  const { kernels } = heap;
  const [masks, gradients] = [new Map(), new Map()];
  const spies = {
    dropout(to, from, bytes, rate, seed) {
      const ones = heap.copy(new Float32Array(bytes / 4).fill(1));
      kernels.dropout(ones, ones, bytes, rate, seed);
      masks.set(to, readVector(heap, ones, bytes / 4));
      kernels.dropout(to, from, bytes, rate, seed);
    },
    updateEmbeddings(at, rate) {
      const { weights, bytes, gradients: from, used, count } = new EmbeddingsRecord(heap, at);
      for (const slot of range(count)) {
        const row = weights + heap.i32[used / 4 + slot] * bytes;
        readVector(heap, from + slot * bytes, bytes / 4).forEach((g, x) =>
          gradients.set(row + 4 * x, g),
        );
      }
      kernels.updateEmbeddings(at, rate);
    },
    adam(at, apart, bytes, ...rates) {
      readVector(heap, at + apart, bytes / 4).forEach((g, x) => gradients.set(at + 4 * x, g));
      kernels.adam(at, apart, bytes, ...rates);
    },
  };
  let job, features, stored, weights, batch;
  const watched = {
    ...team,
    begin(given) {
      team.begin((job = given));
      const { starts } = job.forms;
      features = corpus.forms.map((_, f) => [
        ...heap.i32.subarray(starts[f] / 4, starts[f + 1] / 4),
      ]);
    },
    run(phase, step, count) {
      if (step === STEP && phase === SENTENCES) {
        const { weights: at, bytes } = new EmbeddingsRecord(heap, job.embeddings);
        const rows = Math.max(...features.flat()) + 1;
        stored = [{ at, rows, columns: bytes / 4, stride: bytes }, ...job.layout.stored];
        weights = stored.map((matrix) => readMatrix(heap, matrix));
        batch = range(count).map((s) => [0, 1].map((x) => heap.i32[job.batch / 4 + 2 + 2 * s + x]));
        Object.assign(heap, { kernels: { ...kernels, ...spies } });
      }
      if (step <= STEP) team.run(phase, step, count);
    },
  };
  Array.from(trainGuide(watched, corpus, settings, vectors, 3));
  const masked = [job.layout.layers[0].input, ...job.layout.layers.map((layer) => layer.output)];
  return {
    job: {
      ...job,
      features,
      labels: heap.i32.slice(job.labels / 4, job.labels / 4 + corpus.starts.length),
      unaries: heap.i32.slice(job.unaries / 4, job.unaries / 4 + corpus.starts.length),
    },
    weights,
    gradients: stored.map((matrix) =>
      range(matrix.rows).map((r) =>
        range(matrix.columns).map((c) => gradients.get(rowOf(matrix, r) + 4 * c) ?? 0),
      ),
    ),
    sentences: batch.map(([tree, first]) => {
      const words = corpus.treeStarts[tree + 1] - corpus.treeStarts[tree];
      const maskOf = (matrix) =>
        range(words).map((t) => masks.get(rowOf(matrix, first)).slice((t * matrix.stride) / 4));
      return { tree, words, masks: masked.map(maskOf) };
    }),
  };
}

function sentenceLoss(job, [embeddings, ...matrices], { tree, words, masks }) {
  const { shape } = job.layout;
  const positions = range(words).map((t) => corpus.treeStarts[tree] + t);
  const input = positions.map((word) => {
    const form = corpus.words[word];
    const isHidden = job.rates.wordDropout > 0 && job.forms.counts[form] > 0;
    const shown = job.features[form].slice(isHidden ? 1 : 0);
    const vector = job.forms.vectors[form];
    const given = new Float32Array(shape.vector);
    if (vector >= 0) writeVector(job.vectors, vector, given, 0);
    return [...add(Array(shape.embedding).fill(0), ...shown.map((r) => embeddings[r])), ...given];
  });
  const spans = range(2 * words - 1)
    .map((s) => firstSpan(corpus, tree) + s)
    .map((s) => ({
      start: corpus.starts[s],
      end: corpus.ends[s],
      label: job.labels[s],
      unary: job.unaries[s],
    }));
  const tags = positions.map((word) => corpus.tags[word]);
  return guideLoss(judge(shape, matrices, input, masks), tags, spans);
}

const NETWORKS = [
  ['one layer', { layers: 1 }, {}, null],
  ['one layer and word vectors', { layers: 1, hidden: 32 }, {}, VECTORS],
  ['two layers', { layers: 2, span: 32 }, {}, null],
  ['two layers, word vectors and dropout', { layers: 2, embedding: 32 }, { dropout: 0.3 }, VECTORS],
  ['every word hidden', { layers: 1 }, { wordDropout: 1e30 }, null],
];

test.each(sweepCases(NETWORKS, { few: [3] }))(
  'the gradients with %s are those of finite differences',
  (_, shape, dropouts, vectors) => {
    const rates = {
      dropout: 0,
      wordDropout: 0,
      learning: 0.01,
      headLearning: 0.01,
      momentum: 0.9,
      embeddingLearning: 0.02,
      decay: 0.1,
    };
    const sizes = { embedding: 16, hidden: 16, span: 16, epochs: 2, batchRows: 25, ...shape };
    const settings = { ...sizes, rates: { ...rates, ...dropouts } };
    const { job, weights, gradients, sentences } = watchStep(settings, vectors);
    expect(sentences.length).toBeGreaterThan(1);
    const random = randomFrom(4);
    weights.forEach((matrix, m) => {
      const loss = (moved) =>
        sum(sentences.map((s) => sentenceLoss(job, weights.with(m, moved), s)));
      const found = gradients[m].flat();
      const size = Math.sqrt(dot(found, found));
      expect(size).toBeGreaterThan(0.01);
      // Along the gradient a wrong size shows best, and along a random direction a missing part.
      const along = gradients[m].map((row) => row.map((value) => value / size));
      for (const direction of [along, randomMatrix(random, matrix.length, matrix[0].length)]) {
        expectClose(dot(found, direction.flat()), slope(loss, matrix, direction), {
          absolute: 1e-3 * size,
          what: `slopes of matrix ${m}`,
        });
      }
    });
  },
);
