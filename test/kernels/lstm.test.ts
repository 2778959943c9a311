import { describe, test } from 'vitest';
import { rowOf } from '../../src/train/guide/layout.js';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { dot, randomMatrix, range } from '../oracles/dense-algebra.js';
import { gradient } from '../oracles/finite-differences.js';
import { lstm } from '../oracles/guide-network.js';
import { packMatrix, readMatrix, storeMatrix } from './heap-matrices.js';

const heap = new Heap();
const SIZE = 16;
const scratch = heap.reserve(4096);

describe.each([
  { name: 'over one word', words: 1, sign: 1, reach: 2 },
  { name: 'forward', words: 5, sign: 1, reach: 2 },
  { name: 'backward', words: 4, sign: -1, reach: 2 },
  { name: 'with saturated gates', words: 4, sign: 1, reach: 30 },
])('an LSTM that runs $name', ({ words, sign, reach }) => {
  const random = randomFrom(words);
  const inputs = randomMatrix(random, words, 4 * SIZE, reach);
  const recurrent = randomMatrix(random, SIZE, 4 * SIZE, 0.5);
  const inOrder = (rows) => (sign > 0 ? rows : rows.toReversed());
  const zeros = (columns) => Array(columns).fill(0);
  const store = (rows) =>
    storeMatrix(heap, [zeros(rows[0].length), ...inOrder(rows), zeros(rows[0].length)]);
  const read = (matrix) => inOrder(readMatrix(heap, matrix).slice(1, -1));
  const walk = (matrix) => [rowOf(matrix, sign > 0 ? 1 : words), sign * matrix.stride];

  function forward() {
    const gates = store(inputs);
    const [cells, states] = range(2).map(() => store(inputs.map(() => zeros(SIZE))));
    const packed = packMatrix(heap, recurrent, 'columns');
    const shared = [...walk(gates), walk(cells)[0]];
    heap.kernels.lstmForward(...shared, ...walk(states), packed, SIZE, words, scratch);
    return { gates, states, shared };
  }

  test('has the states of the plain one', () => {
    expectClose(read(forward().states), lstm(inputs, recurrent), { absolute: 5e-4 });
  });

  test('passes back the gradients of finite differences', () => {
    const { gates, shared } = forward();
    const above = randomMatrix(random, words, SIZE);
    const packed = packMatrix(heap, recurrent, 'rows');
    heap.kernels.lstmBackward(...shared, ...walk(store(above)), packed, SIZE, words, scratch);
    const loss = (moved) => dot(lstm(moved, recurrent).flat(), above.flat());
    expectClose(read(gates), gradient(loss, inputs), { absolute: 1e-3 });
  });
});
