import { expect, test } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { EmbeddingsRecord } from '../../src/wasm/generated/guide.js';
import { Heap } from '../../src/wasm/heap.js';
import { storeRecord } from '../../src/wasm/records.js';
import { expectClose } from '../expect-close.js';
import { add, dot, randomMatrix, range } from '../oracles/dense-algebra.js';
import { readVector } from './heap-matrices.js';

const heap = new Heap();
const { kernels } = heap;
const [ROWS, SIZE] = [6, 32];
const random = randomFrom(1);
const store = (values) => heap.copy(Float32Array.from(values));
const listOf = (rows) => [heap.list(rows), heap.top];
const zeros = () => Array(SIZE).fill(0);

function storeTable(matrix) {
  return storeRecord(heap, EmbeddingsRecord, {
    weights: store(matrix.flat()),
    bytes: SIZE * 4,
    variances: heap.zeros(ROWS * 4),
    gradientOf: heap.zeros(ROWS * 4),
    gradients: heap.reserve(ROWS * SIZE * 4),
    used: heap.reserve(ROWS * 4),
  });
}

test.each([[[]], [[3]], [[5, 0, 2, 5]]])('the rows %j are summed', (rows) => {
  const matrix = randomMatrix(random, ROWS, SIZE);
  const to = store(matrix[0]);
  kernels.sumEmbeddings(storeTable(matrix).at, ...listOf(rows), to);
  expectClose(readVector(heap, to, SIZE), add(zeros(), ...rows.map((row) => matrix[row])));
});

test('each step moves just the rows that it used, as in row-wise RMSProp', () => {
  const [rate, memory, floor] = [0.05, 0.99, 1e-4];
  const matrix = randomMatrix(random, ROWS, SIZE);
  const table = storeTable(matrix);
  const variances = matrix.map(() => 0);
  for (let step = 0; step < 5; step++) {
    const gradients = new Map();
    for (const gradient of randomMatrix(random, 2, SIZE)) {
      const rows = range(2).map(() => Math.floor(random() * ROWS));
      kernels.addEmbeddingGradient(table.at, ...listOf(rows), store(gradient));
      for (const row of rows) gradients.set(row, add(gradients.get(row) ?? zeros(), gradient));
    }
    expect(table.count).toBe(gradients.size);
    kernels.updateEmbeddings(table.at, rate);
    for (const [row, gradient] of gradients) {
      variances[row] = memory * variances[row] + ((1 - memory) * dot(gradient, gradient)) / SIZE;
      const factor = rate / (variances[row] ** 0.5 + floor);
      matrix[row] = matrix[row].map((weight, x) => weight - factor * gradient[x]);
    }
    expectClose(readVector(heap, table.weights, ROWS * SIZE), matrix);
  }
});
