import { expect, test } from 'vitest';
import { randomFrom } from '../../../src/base/random.js';
import { layOutNetwork, rowOf } from '../../../src/train/guide/layout.js';
import { packWeights, Products } from '../../../src/train/guide/products.js';
import { Heap } from '../../../src/wasm/heap.js';
import { expectClose } from '../../expect-close.js';
import { readMatrix } from '../../kernels/heap-matrices.js';
import { add, randomMatrix, times, transposed } from '../../oracles/dense-algebra.js';

const ROWS = 45;
const SHAPE = { embedding: 16, vector: 0, hidden: 16, layers: 1, span: 16 };

test.each([
  ['all rows at once', 1 << 16],
  ['only some rows at a time', 4096],
])('a linear map has its three products, with room to pack %s', (_, room) => {
  const heap = new Heap();
  const map = layOutNetwork(heap, { ...SHAPE, tags: 32, labels: 1, unaries: 1 }, ROWS).toTags;
  const scratch = heap.zeros(room + 4096);
  const products = new Products(heap, [scratch, scratch + room]);
  const random = randomFrom(1);
  const [weights, [bias], input] = [map.weights, map.bias, map.input].map((matrix) => {
    const rows = randomMatrix(random, matrix.rows, matrix.columns, 0.5);
    rows.forEach((row, r) => heap.f32.set(row, rowOf(matrix, r) / 4));
    return rows;
  });
  const check = (matrix, at, rows) =>
    expectClose(readMatrix(heap, { ...matrix, at }), rows, { absolute: 3e-3 });
  packWeights(heap, map);

  products.forward(map, 0, ROWS);
  const output = input.map((row) => add(bias, times(row, weights)));
  check(map.output, map.output.at, output);

  // The output stands in for its own gradient.
  products.backward(map, 0, ROWS);
  check(
    map.input,
    map.input.gradients,
    output.map((row) => times(row, transposed(weights))),
  );
  products.addGradients(map, 0, ROWS);
  check(
    map.weights,
    map.weights.at + map.weights.apart,
    transposed(input).map((column) => times(column, output)),
  );
  check(map.bias, map.bias.at + map.bias.apart, [add(...output)]);
  expect(heap.u8.subarray(scratch + room, scratch + room + 4096).some(Boolean)).toBe(false);
});
