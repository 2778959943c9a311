import { test } from 'vitest';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { add, randomMatrix, range, times, transposed } from '../oracles/dense-algebra.js';
import { packMatrix, readMatrix, readVector, storeMatrix } from './heap-matrices.js';

const heap = new Heap();
const random = randomFrom(1);

/** The lines of `a` and `b` are their rows, whichever way each is packed. */
function multiply(c, start, a, b, [aLines, bLines]) {
  const pack = (matrix, lines) =>
    packMatrix(heap, lines === 'rows' ? matrix : transposed(matrix), lines);
  const [x, y] = [pack(a, aLines), pack(b, bLines)];
  const sizes = [a.length, a[0].length, b.length];
  heap.kernels.multiply(c.at, c.stride, start.at, start.stride, x, y, ...sizes);
  return readMatrix(heap, c);
}
const zeros = (rows, columns) => storeMatrix(heap, randomMatrix(random, rows, columns, 0));

test.each([
  { lines: ['rows', 'columns'], counts: [1, 2, 3, 4, 5, 6, 7, 19], depths: [8, 24] },
  { lines: ['rows', 'rows'], counts: [1, 18], depths: [8, 64] },
  { lines: ['columns', 'columns'], counts: [16, 32], depths: [1, 2, 3, 19] },
])('multiply adds the products of $lines to just its part of a matrix', (sizes) => {
  for (const rows of sizes.counts) {
    for (const depth of sizes.depths) {
      const columns = 16 * (1 + ((rows + depth) % 3));
      const [a, b] = [rows, columns].map((lines) => randomMatrix(random, lines, depth));
      const c = randomMatrix(random, rows + 1, columns + 4);
      const stored = storeMatrix(heap, c);
      expectClose(
        multiply(stored, stored, a, b, sizes.lines),
        c.map((row, r) => (r < rows ? add(row, [...times(a[r], transposed(b)), 0, 0, 0, 0]) : row)),
        { absolute: 2e-4 * depth ** 0.5 + 2e-5 * depth, what: `values for ${rows} x ${depth}` },
      );
    }
  }
});

test('a bias replaces what the result held', () => {
  const [a, b, [bias], old] = [
    [5, 8],
    [16, 8],
    [1, 16],
    [5, 16],
  ].map((size) => randomMatrix(random, ...size));
  const start = { ...storeMatrix(heap, [bias]), stride: 0 };
  expectClose(
    multiply(storeMatrix(heap, old), start, a, b, ['rows', 'rows']),
    a.map((row) => add(bias, times(row, transposed(b)))),
    { absolute: 5e-4 },
  );
});

test.each(['rows', 'columns'])(
  'lines from %s keep their own scales, and never overflow',
  (lines) => {
    for (const depth of [8, 512, 1024]) {
      // Every value is its line's largest, which gives the largest sums.
      const values = range(16).map((i) => (i === 0 ? 0 : (-7) ** (i - 8)));
      const a = values.map((value) => Array(depth).fill(value));
      const c = zeros(16, 16);
      expectClose(
        multiply(c, c, a, a, [lines, lines]),
        values.map((x) => values.map((y) => depth * x * y)),
        { absolute: 0, relative: 1e-5 },
      );
    }
  },
);

test.each([1, 6])('addRows adds the sum of %i rows', (rows) => {
  const [first, ...matrix] = randomMatrix(random, rows + 1, 36);
  const [to, from] = [[first], matrix].map((m) => storeMatrix(heap, m));
  heap.kernels.addRows(to.at, from.at, from.stride, rows, 32);
  expectClose(readVector(heap, to.at, 36), [add(first, ...matrix).slice(0, 32), first.slice(32)]);
});
