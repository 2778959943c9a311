import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readVectors } from '../../../src/node/model/read-vectors.js';
import { scratchFolder } from '../../run-espalier.js';

const file = scratchFolder().path('vectors.txt');
function read(text) {
  writeFileSync(file, text);
  return readVectors(file);
}

test.each([
  ['plain', 'the 0.5 -1\n. . . 2e0 3\n'],
  ['with a header, CRLF and trailing spaces', '\ufeff2 2\r\nthe 0.5 -1 \r\n\r\n. . .\t2 3'],
])('reads vectors: %s', async (_, text) => {
  const values = Float32Array.of(0.5, -1, 2, 3);
  expect(await read(text)).toEqual({ words: ['the', '. . .'], dimensions: 2, values });
});

test('stops at the words that training uses', async () => {
  const { words } = await read('a 1\n'.repeat(120_000) + 'not a vector');
  expect(words).toHaveLength(120_000);
});

test.each([
  ['a 1 2\nb 1\n', ':2: expected a word and 2 numbers as on the first line, found 1'],
  ['a 1 2\nb 1 2 3\n', ':2: expected a word and 2 numbers as on the first line, found 3'],
  ['a 1 2\nb 1 0,5\n', ':2: "0,5" is not a finite number'],
  ['a\n', ':1: expected a word and 1 to 1024 numbers'],
  ['\n', ': it holds no vectors'],
])('refuses %j', async (text, message) => {
  await expect(read(text)).rejects.toThrow(file + message);
});
