/** The bundled model on long sentences, and on many. */
import { expect, test } from 'vitest';
import { loadParser } from '../../src/index.js';
import { leaves } from '../../src/tree/tree.js';

const parser = await loadParser();

test('a tree has all the tokens at lengths around the round numbers where limits lie', () => {
  const clause = 'the dog saw a cat and'.split(' ');
  for (const length of [8, 16, 32, 64, 100, 128, 200, 256].flatMap((n) => [n - 1, n, n + 1])) {
    const words = Array.from({ length }, (_, i) => clause[i % clause.length]);
    expect(leaves(parser.parseTokens(words).tree).map(({ word }) => word)).toEqual(words);
  }
});

test('a result is the same after 10,000 calls, which take no more memory outside the heap', () => {
  const first = parser.parse('It rained.');
  const before = process.memoryUsage().external;
  for (let i = 0; i < 10_000; i++) parser.parseTokens([`word${i}`, 'fell']);
  expect(process.memoryUsage().external - before).toBeLessThan(40e6);
  expect(parser.parse('It rained.')).toEqual(first);
});
