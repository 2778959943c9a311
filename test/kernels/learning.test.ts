import { describe, expect, test } from 'vitest';
import { Heap } from '../../src/wasm/heap.js';
import { mix, randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { logSoftmax, randomMatrix, range } from '../oracles/dense-algebra.js';
import { readVector } from './heap-matrices.js';

const heap = new Heap();
const { kernels } = heap;
const store = (values) => heap.copy(Float32Array.from(values));

describe.each([
  { count: 1, reach: 1 },
  { count: 7, reach: 3 },
  { count: 45, reach: 12 },
  { count: 6, reach: 200 },
])('over $count classes with scores up to $reach', ({ count, reach }) => {
  const [scores] = randomMatrix(randomFrom(count), 1, count + 1, reach);
  const logs = logSoftmax(scores.slice(0, count));

  test('logSoftmax gives log probabilities', () => {
    const at = store(scores);
    kernels.logSoftmax(at, count);
    expectClose(readVector(heap, at, count + 1), [logs, scores[count]]);
  });

  test.each([0, 5])(
    'softmaxGradients gives the probabilities, less 1 for the right class, then %i zeros',
    (spare) => {
      const golds = [count >> 1, -1, count - 1];
      const rows = randomMatrix(randomFrom(count), golds.length, count + spare + 3, reach);
      const [at, stride] = [store(rows.flat()), rows[0].length * 4];
      kernels.softmaxGradients(at, stride, rows.length, count, count + spare, heap.list(golds));
      const expected = rows.map((row, r) => [
        logSoftmax(row.slice(0, count)).map((log, x) =>
          golds[r] < 0 ? 0 : Math.exp(log) - Number(x === golds[r]),
        ),
        Array(spare).fill(0),
        row.slice(count + spare),
      ]);
      expectClose(readVector(heap, at, rows.flat().length), expected);
    },
  );
});

describe('dropout', () => {
  const [values] = randomMatrix(randomFrom(1), 1, 8000);
  const drop = (rate, seed) => {
    const to = heap.reserve(values.length * 4);
    kernels.dropout(to, store(values), values.length * 4, rate, mix(seed, 0));
    return readVector(heap, to, values.length);
  };
  const share = (holds) => range(values.length).filter(holds).length / values.length;

  test.each([0, 0.15, 0.5])('zeroes a share %f of the values and scales up the rest', (rate) => {
    const found = drop(rate, 1);
    const zeroed = share((i) => found[i] === 0);
    expectClose(zeroed, rate, { absolute: 0, relative: 0.1 });
    const expected = values.map((value, i) => (found[i] === 0 ? 0 : value / (1 - rate)));
    expectClose(found, expected);
  });

  test('repeats its mask for one seed, and is independent between seeds and neighbours', () => {
    const [first, second] = [drop(0.5, 1), drop(0.5, 2)];
    expect(drop(0.5, 1)).toEqual(first);
    const both = [second, first.slice(1), first.slice(4)].map((other) =>
      share((i) => first[i] === 0 && other[i] === 0),
    );
    expectClose(both, [0.25, 0.25, 0.25], { absolute: 0.025 });
  });
});

test.each([
  [0.9, 0.5],
  [0, 0],
])('Adam with momentum %f and decay %f follows its recurrence', (momentum, decay) => {
  const [size, rate, memory, floor] = [8, 0.05, 0.99, 1e-4];
  const [start, ...gradients] = randomMatrix(randomFrom(2), 6, size);
  const at = heap.zeros(4 * size * 4);
  heap.f32.set(start, at / 4);
  let [weights, means, squares] = [start, start.map(() => 0), start.map(() => 0)];
  for (const gradient of gradients) {
    heap.f32.set(gradient, at / 4 + size);
    kernels.adam(at, size * 4, size * 4, rate, momentum, decay);
    means = means.map((mean, x) => momentum * mean + (1 - momentum) * gradient[x]);
    squares = squares.map((square, x) => memory * square + (1 - memory) * gradient[x] ** 2);
    weights = weights.map(
      (w, x) => w - rate * (decay * w + means[x] / (squares[x] ** 0.5 + floor)),
    );
    expectClose(readVector(heap, at, 4 * size), [weights, start.map(() => 0), means, squares]);
  }
});
