import { test } from 'vitest';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { add, randomMatrix, times, transposed } from '../oracles/dense-algebra.js';
import { readMatrix, storeMatrix } from './heap-matrices.js';

const heap = new Heap();
const random = randomFrom(1);

test.each([
  ['as it is', false],
  ['transposed', true],
])('multiply adds A B to just its part of C, with A given %s', (_, isTransposed) => {
  for (const rows of [1, 2, 3, 4, 5, 6, 7, 8, 11]) {
    for (const depth of [1, 2, 3, 4, 5, 10, 19]) {
      const columns = 16 * (1 + ((rows + depth) % 3));
      const a = randomMatrix(random, rows, depth);
      const b = randomMatrix(random, depth, columns);
      const c = randomMatrix(random, rows + 1, columns + 4);
      const [x, y, z] = [isTransposed ? transposed(a) : a, b, c].map((m) => storeMatrix(heap, m));
      const steps = isTransposed ? [4, x.stride] : [x.stride, 4];
      heap.kernels.multiply(z.at, z.stride, x.at, ...steps, y.at, y.stride, rows, depth, columns);
      expectClose(
        readMatrix(heap, z),
        c.map((row, r) => (r < rows ? add(row, [...times(a[r], b), 0, 0, 0, 0]) : row)),
        { what: `values for ${rows} x ${depth} x ${columns}` },
      );
    }
  }
});

test.each([
  [4, 4],
  [4, 20],
  [36, 8],
])('transpose turns a %i x %i matrix over', (rows, columns) => {
  const matrix = randomMatrix(random, rows, columns);
  const from = storeMatrix(heap, matrix);
  const to = storeMatrix(heap, randomMatrix(random, columns, rows));
  heap.kernels.transpose(to.at, to.stride, from.at, from.stride, rows, columns);
  expectClose(readMatrix(heap, to), transposed(matrix), { absolute: 0, relative: 0 });
});
