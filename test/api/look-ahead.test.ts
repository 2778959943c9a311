import { expect, test, vi } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { LstmEncoder } from '../../src/guide/lstm.js';
import { loadParser } from '../../src/index.js';

const WORDS = 'the old gardener planted a tree and she watered it in spring , .'.split(' ');

const parser = await loadParser(undefined, { preset: 'fast' });

test('sentences that are read together get exactly what each gets alone', () => {
  const random = randomFrom(1);
  const line = (length) =>
    Array.from({ length }, () => WORDS[Math.floor(random() * WORDS.length)]).join(' ');
  const lengths = [...Array.from({ length: 70 }, () => Math.floor(20 * random())), 260, 3, 3];
  const lines = lengths.map(line);
  const options = { input: 'tokens', functionTags: true };
  const results = (text) =>
    parser.parse(`${text}\n`, options).map(({ brackets, score }) => [brackets, score]);
  const readAhead = vi.spyOn(LstmEncoder.prototype, 'readAhead');
  try {
    expect(results(lines.join('\n'))).toEqual(lines.flatMap(results));
    expect(readAhead.mock.calls.length).toBeGreaterThan(1);
  } finally {
    readAhead.mockRestore();
  }
});

test('the first faulty sentence is the one that is reported', () => {
  function tokenizer(text) {
    if (text === 'second') throw new Error('the tokenizer failed');
    return [{ start: 0, end: 99 }];
  }
  const parse = (text) => () => parser.parse(text, { input: 'lines', tokenizer });
  expect(parse('second\nfirst')).toThrow('the tokenizer failed');
  expect(parse('first\nsecond')).toThrow('input:1');
});
