import { expect, test } from 'vitest';
import { readPairLine } from '../../src/bitext/pair-line.js';
import { wordsOf } from '../../src/bitext/pair.js';
import { readPairs } from '../../src/bitext.js';
import { scratchFiles } from '../scratch-files.js';
import { expectResultOrTypedError } from '../edited-text.js';

const wordsOfLine = (line, options) => {
  const { source, target } = wordsOf(readPairLine(line, options));
  return `${source.join(' ')} | ${target.join(' ')}`;
};

test.each([
  ["Don't go!\t¡No te vayas!", "Do n't go ! | ¡ No te vayas !"],
  ["The water?\t¿L'eau?", "The water ? | ¿ L' eau ?"],
  ['Go. ||| Ve.', 'Go . | Ve .'],
  ['1276\tGo.\t2481\tVe.', 'Go . | Ve .'],
  ['Go.\tVe.\tCC-BY 2.0 Attribution: somebody', 'Go . | Ve .'],
  ['"Say ""hi"""\t"Di ""hola"""', 'Say " hi " | Di " hola "'],
  ['Go now.\tVe ya.\t0-0 1-1', 'Go now. | Ve ya.'],
  ['Water\t水。', 'Water | 水 。'],
])('the line %j has the words %j', (line, words) => {
  expect(wordsOfLine(line)).toBe(words);
});

test('a file in UTF-16 with CRLF and a blank line gives a pair for each line', async () => {
  const path = scratchFiles({ 'a.tsv': Buffer.from('\ufeffYes\tSí\r\n\r\nNo\tNo', 'utf16le') });
  expect(await readPairs(path('a.tsv'))).toEqual([
    { source: 'Yes', target: 'Sí' },
    { source: [], target: [] },
    { source: 'No', target: 'No' },
  ]);
});

test.each([
  ['a\tx\nb, y\n', undefined, /a\.tsv:2: this line has no tab/],
  ['a\tx\t0-1\n', undefined, /a\.tsv:1: the link 0-1 lies outside this pair of 1 and 1 words/],
  ['a\tx\n', '0:0\n', /a\.tsv:1: "0:0" is not a link/],
  ['a\tx\nb\ty\n', '0-0\n', /links: it must have a line for each of .*a\.tsv, but has only 1/],
  ['a\tx\n', '0-0\n0-0\n', /links: .* but has 2, not 1/],
])('the file %j with the links %j is refused', async (text, links, message) => {
  const path = scratchFiles({ 'a.tsv': text, links: links ?? '' });
  await expect(readPairs(path('a.tsv'), { alignments: links && path('links') })).rejects.toThrow(
    message,
  );
});

test('a mutated line gives words or a typed error', () => {
  expectResultOrTypedError('"A ""cat"""\tun gato .\t0-0 1?1', (text) => {
    const { source, target } = wordsOf(readPairLine(text));
    expect([...source, ...target].filter((word) => word.trim() === '')).toEqual([]);
  });
});
