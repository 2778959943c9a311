import { expect, test } from 'vitest';
import { worthiestClass } from '../../src/roles/joined-tags.js';

const TAGS = [[], ['LOC'], ['LOC', 'CLR'], ['DIR']];
const choose = (...probabilities) =>
  TAGS[worthiestClass(Float32Array.from(probabilities, Math.log), TAGS)];

test('a tag that several classes share is given, though none of them is the likeliest', () => {
  expect(choose(0.4, 0.3, 0.29, 0.01)).toEqual(['LOC']);
});

test('doubtful rivals are left off, though one of them is the likeliest class', () => {
  expect(choose(0.3, 0.36, 0.01, 0.33)).toEqual([]);
});

test('two likely tags are both given', () => {
  expect(choose(0.1, 0.2, 0.69, 0.01)).toEqual(['LOC', 'CLR']);
});
