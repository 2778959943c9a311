import { describe, expect, test } from 'vitest';
import { Heap } from '../../src/wasm/heap.js';
import { randomFrom } from '../../src/base/random.js';
import { expectClose } from '../expect-close.js';
import { randomMatrix } from '../oracles/dense-algebra.js';
import { readVector } from './heap-matrices.js';
import { MixtureRecord, TermRecord } from '../../src/wasm/generated/em.js';
import { storeRecord, storeRecords } from '../../src/wasm/records.js';

const heap = new Heap();
const { kernels } = heap;
const store = (values) => heap.copy(Float32Array.from(values));

describe.each([0, 4, 20])('on %i floats, and no further', (count) => {
  const [old, from, third] = randomMatrix(randomFrom(count), 3, count + 4);
  const bytes = Int8Array.from(from, (value, i) => [-128, 127][i] ?? value * 127);
  const divisor = third.map((value) => value + 2);

  const mix = (to, by) => {
    const terms = storeRecords(heap, TermRecord, [
      { vector: store(from), weight: 0.25 },
      { vector: store(third), weight: 3 },
    ]);
    const mixture = storeRecord(heap, MixtureRecord, {
      target: to,
      bytes: count * 4,
      from: terms[0],
      to: terms[1],
      divisor: by,
    }).at;
    kernels.mixVectors(mixture, mixture + 20);
  };

  test.each([
    ['clear writes zeros', (to) => kernels.clear(to, count * 4), () => 0],
    ['scale multiplies', (to) => kernels.scale(to, store(from), 3, count * 4), (i) => 3 * from[i]],
    [
      'addScaled adds a multiple',
      (to) => kernels.addScaled(to, store(from), -2, count * 4),
      (i) => old[i] - 2 * from[i],
    ],
    [
      'addBytes adds a multiple of signed bytes',
      (to) => kernels.addBytes(to, heap.copy(bytes), 0.5, count * 4),
      (i) => old[i] + 0.5 * bytes[i],
    ],
    ['mixVectors sums its terms', (to) => mix(to, 0), (i) => from[i] / 4 + 3 * third[i]],
    [
      'mixVectors divides the sum',
      (to) => mix(to, store(divisor)),
      (i) => (from[i] / 4 + 3 * third[i]) / divisor[i],
    ],
  ])('%s', (_, run, result) => {
    const to = store(old);
    run(to);
    const expected = old.map((value, i) => (i < count ? result(i) : value));
    expectClose(readVector(heap, to, old.length), expected);
  });
});

test('the heap keeps its contents as it grows, and refuses to pass 4 GB', () => {
  const at = store([1, 2, 3]);
  const far = heap.reserve(heap.u8.length * 2);
  expect(heap.u8.length).toBeGreaterThanOrEqual(heap.top);
  expect(far).toBeGreaterThanOrEqual(at + 12);
  expect(readVector(heap, at, 3)).toEqual([1, 2, 3]);
  expect(() => heap.reserve(2 ** 32)).toThrow(expect.objectContaining({ code: 'too-large' }));
});
