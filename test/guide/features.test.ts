import { expect, test } from 'vitest';
import { encodeVectors, findVector, writeVector } from '../../src/guide/features.js';
import { randomFrom } from '../../src/base/random.js';
import { dot, randomMatrix, range, sum, transposed } from '../oracles/dense-algebra.js';

function correlation(...lists) {
  const [a, b] = lists.map((list) => list.map((value) => value - sum(list) / list.length));
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
}

test('coded vectors follow the given ones in each dimension, whatever its scale and mean', () => {
  const words = range(200).map((i) => `word${i}`);
  const given = randomMatrix(randomFrom(1), 200, 5).map((row) =>
    row.map((v, d) => (v + d) * 10 ** d),
  );
  const coded = encodeVectors({ words, dimensions: 5, values: Float32Array.from(given.flat()) });
  const found = words.map((word) => {
    const vector = new Float32Array(5);
    writeVector(coded, findVector(coded, word), vector, 0);
    return [...vector];
  });
  const columns = transposed(given);
  transposed(found).forEach((column, d) =>
    expect(correlation(column, columns[d])).toBeGreaterThan(0.98),
  );
});

test("a word takes its commonest case's vector, and a hyphenated one its last part's", () => {
  const words = ['Pear', 'pear', 'wall', 'sea-wall'];
  const coded = encodeVectors({ words, dimensions: 1, values: Float32Array.of(1, 9, 2, 3) });
  const valueOf = (word) => coded.values[findVector(coded, word)];
  expect(valueOf('pear')).toBeLessThan(valueOf('wall'));
  expect(valueOf('sea-wall')).toBeGreaterThan(valueOf('wall'));
  expect(valueOf('dry-stone-wall')).toBe(valueOf('wall'));
  expect(['fig', 'wall-', '-wall'].map((word) => findVector(coded, word))).toEqual([-1, -1, -1]);
});
