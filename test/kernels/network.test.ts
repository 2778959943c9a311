import { expect, test } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { Layers } from '../../src/guide/layers.js';
import { stepsOf } from '../../src/guide/steps.js';
import { Heap } from '../../src/wasm/heap.js';
import { expectClose } from '../expect-close.js';
import { range } from '../oracles/dense-algebra.js';
import { readVector } from './heap-matrices.js';

const heap = new Heap();
const layers = new Layers(heap);
const { kernels } = layers;
const random = randomFrom(1);
const vector = (length, reach = 1) =>
  range(length).map(() => Math.fround(reach * (2 * random() - 1)));
const store = (rows) => heap.copy(Float32Array.from(rows.flat()));
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

function randomAffine(inputs, outputs, code = () => Math.round(254 * random()) - 127) {
  const codes = range(outputs).map(() => range(inputs).map(code));
  const [factors, biases] = [vector(outputs, 0.01), vector(outputs)];
  const stored = {
    values: Int8Array.from(codes.flat()),
    factors: Float32Array.from(factors),
    biases: Float32Array.from(biases),
  };
  return {
    layer: layers.loadAffine(stored),
    plain: (x) => codes.map((row, o) => dot(row, x) * factors[o] + biases[o]),
  };
}

test.each([
  [1, 8, 4],
  [2, 16, 40],
  [3, 24, 7],
  [4, 16, 8],
  [11, 136, 13],
])('affine multiplies %i rows of %i into %i', (rows, inputs, outputs) => {
  const { layer, plain } = randomAffine(inputs, outputs);
  const x = range(rows).map((r) => vector(inputs, r === 1 ? 0 : 2));
  const before = range(rows).map(() => vector(layer.outputs));
  for (const adds of [false, true]) {
    const to = store(before);
    layers.apply(layer, store(x), rows, to, { adds });
    x.forEach((row, r) => {
      const wanted = plain(row).map((y, o) => y + (adds ? before[r][o] : 0));
      expectClose(readVector(heap, to + r * layer.outputs * 4, outputs), wanted, {
        absolute: 2e-3,
      });
    });
  }
});

test('a row gives the same bits alone as among others', () => {
  const { layer } = randomAffine(40, 8);
  const x = range(5).map((r) => vector(40, 10 ** r));
  const [together, alone] = [heap.zeros(160), heap.zeros(160)];
  layers.apply(layer, store(x), 5, together);
  x.forEach((row, r) => layers.apply(layer, store([row]), 1, alone + 32 * r));
  expect(readVector(heap, alone, 40)).toEqual(readVector(heap, together, 40));
});

test.each([488, 496, 4096])('the largest sum of %i products does not overflow', (inputs) => {
  const { layer, plain } = randomAffine(inputs, 4, () => 127);
  const [x, to] = [Array(inputs).fill(3), heap.zeros(16)];
  layers.apply(layer, store([x]), 1, to);
  expectClose(readVector(heap, to, 4), plain(x), { relative: 1e-3 });
});

test.each([1, 7, 8, 19])('attention mixes the values of %i rows by each head', (rows) => {
  const [heads, size] = [3, 8];
  const x = range(rows).map(() => vector(3 * heads * size, 3));
  const part = (r, which, head) => x[r].slice((which * heads + head) * size).slice(0, size);
  const wanted = range(rows).flatMap((r) =>
    range(heads).flatMap((head) => {
      const weights = range(rows).map((k) =>
        Math.exp(dot(part(r, 0, head), part(k, 1, head)) / Math.sqrt(size)),
      );
      const sum = weights.reduce((a, b) => a + b);
      return range(size).map(
        (d) =>
          dot(
            weights,
            range(rows).map((k) => part(k, 2, head)[d]),
          ) / sum,
      );
    }),
  );
  const to = heap.zeros(wanted.length * 4);
  kernels.attend(to, store(x), rows, heads, size, store([vector((size + 1) * (rows + 8))]));
  expectClose(readVector(heap, to, wanted.length), wanted, { absolute: 1e-3 });
});

test('layerNorm centres and scales each row', () => {
  const [gains, biases, ...x] = range(5).map(() => vector(12, 4));
  const at = store(x);
  kernels.layerNorm(at, 3, 48, layers.loadNorm({ gains, biases }), 0.01);
  const wanted = x.flatMap((row) => {
    const centred = row.map((value) => value - row.reduce((a, b) => a + b) / 12);
    return centred.map(
      (value, c) => (gains[c] * value) / Math.sqrt(dot(centred, centred) / 12 + 0.01) + biases[c],
    );
  });
  expectClose(readVector(heap, at, 36), wanted, { absolute: 1e-4 });
});

test('gelu is x times the normal distribution up to x', () => {
  const x = [-30, 30, ...vector(38, 5)];
  const density = (t) => Math.exp((-t * t) / 2) / Math.sqrt(2 * Math.PI);
  const below = (v) =>
    range(2000).reduce((sum, i) => sum + (density(((i + 0.5) * v) / 2000) * v) / 2000, 0.5);
  const at = store([x]);
  kernels.gelu(at, 160);
  expectClose(
    readVector(heap, at, 40),
    x.map((v) => v * below(v)),
    { absolute: 1e-3 },
  );
});

test('relu keeps what is positive', () => {
  const x = vector(24);
  const at = store([x]);
  kernels.relu(at, 4 * 20);
  expect([...readVector(heap, at, 24)]).toEqual(x.map((v, i) => (i < 20 ? Math.max(v, 0) : v)));
});

test.each([1, -1])('recur runs an LSTM over several sentences in direction %i', (direction) => {
  const size = 8;
  const { layer, plain } = randomAffine(size, 4 * size);
  heap.kernels.clear(layer.biases, 16 * size);
  const biases = plain(Array(size).fill(0));
  const { sentences, starts, forms } = stepsOf([3, 7, 1, 5, 5, 2].map(range));
  const given = forms.map(() => vector(8 * size, 2));
  const [gates, states] = [store(given), heap.zeros(forms.length * size * 8)];
  kernels.recur(
    layer.at,
    layers.reserveQuantized(sentences.length, size),
    store(sentences.map(() => vector(size))),
    gates,
    states,
    heap.list(starts),
    starts.length - 1,
    direction < 0,
  );
  const logistic = (v) => 1 / (1 + Math.exp(-v));
  sentences.forEach((words, s) => {
    let [cell, state] = [Array(size).fill(0), Array(size).fill(0)];
    for (const word of direction > 0 ? words : words.toReversed()) {
      const row = starts[word] + s;
      const g = plain(state).map((v, o) => v - biases[o] + given[row][o]);
      cell = cell.map(
        (c, u) => logistic(g[u]) * Math.tanh(g[3 * size + u]) + logistic(g[size + u]) * c,
      );
      state = cell.map((c, u) => logistic(g[2 * size + u]) * Math.tanh(c));
      expectClose(readVector(heap, states + row * size * 8, size), state, { absolute: 1e-3 });
    }
  });
});
