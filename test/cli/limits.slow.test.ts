/**
 * Input far past each limit of docs/reference/limits.md is refused by name, in a heap too small to
 * hold much of it.
 */
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { CHECKOUT, COMMAND, scratchFolder } from '../run-espalier.js';

const HEAP_MEGABYTES = 200;
const MODEL = join(CHECKOUT, 'test/fixtures/version-1.espalier');
const BITEXT = join(CHECKOUT, 'test/fixtures/bitext-version-1.espalier');
const GRAMMAR = gunzipSync(readFileSync(join(CHECKOUT, 'test/fixtures/berkeley/1.7.gr')));
const { cwd, path } = scratchFolder({ 'tree.mrg': '(S (NN pear))\n', 'ab.fst': '0 0 a b\n0\n' });

/** Gzip members may follow one another, so a small file holds a large text. */
const repeated = (opening, piece, megabytes) =>
  Buffer.concat([
    gzipSync(opening),
    ...Array(megabytes).fill(gzipSync(piece.repeat(1e6 / piece.length))),
  ]);
const lines = (count, make) => Array.from({ length: count }, (_, i) => `${make(i)}\n`).join('');

const CASES = [
  ['a line', `parse -m ${MODEL} --input lines @`, () => repeated('', 'a ', 250), '1000000'],
  ['a word', `parse -m ${MODEL} @`, () => repeated('', 'a', 250), '1000000'],
  [
    'a document',
    `parse -m ${MODEL} --input jsonl @`,
    () => repeated('{"text":"', 'a', 250),
    '10000000',
  ],
  ['nesting', 'convert @', () => repeated('', '(S ', 3), '1000'],
  ['a word in a tree', 'convert @', () => repeated('(S (NN ', 'a', 250), '20000000'],
  ['a tree', 'convert @', () => repeated('(S ', ' (NN a)\n', 30), '20000000'],
  [
    'a NEGRA sentence',
    'convert @',
    () => `#BOS 1\n${'a NN -- -- 0\n'.repeat(100_000)}#EOS 1\n`,
    '20000',
  ],
  ['nesting in XML', 'convert --format tiger @', () => repeated('<corpus>', '<a>', 250), '1000'],
  ['a training tree', 'train @ -o m', () => `(S ${'(NN a) '.repeat(10_000)})`, '2500'],
  ['tags', 'train @ -o m', () => lines(10_000, (i) => `(S (T${i} a))`), '3000'],
  [
    'head rules',
    'convert tree.mrg --head-rules @',
    () => repeated('', 'S left NP\n', 250),
    '1000000',
  ],
  ['a picture', 'draw @', () => `(S ${'(NN a) '.repeat(100_000)})`, '50000'],
  ['nesting in a pattern', `grep ${'('.repeat(10_000)}NP tree.mrg`, () => '', '100'],
  ['a regular expression', 'grep /((a{999}){999}){999}/ tree.mrg', () => '', '200000'],
  [
    'a Berkeley grammar',
    'inspect @',
    () => repeated(GRAMMAR.subarray(0, 64), '\0', 2000),
    'unzipped',
  ],
  ['sequences', 'align @', () => repeated('', '>a\nMKV\n', 40), '1000'],
  ['residues', 'align @', () => repeated('>a\nMKV\n>b\n', 'MKV\n', 40), '30000'],
  ['a genome', 'align @', () => repeated('>a\n', 'ACGT', 250), '50 million'],
  ['an input of transducers', 'fst compose ab.fst', () => 'a '.repeat(1e6), '1000000'],
  [
    'a line of vectors',
    'train tree.mrg -o m --vectors @',
    () => `a ${'1 '.repeat(1e6)}\nb 1\n`,
    '1000000',
  ],
  ['transducers', `fst compose --text a ${'ab.fst '.repeat(200)}`, () => '', '100'],
  ['a pair', `bitext parse -m ${BITEXT} @`, () => `${'a '.repeat(5000)}\tb\n`, '100'],
  ['a line of pairs', `bitext parse -m ${BITEXT} @`, () => repeated('', 'a ', 250), '1000000'],
] as const;

test.each(CASES)('%s', (_, command, make, limit) => {
  const input = make();
  writeFileSync(path('input'), input);
  const args = command
    .trim()
    .split(' ')
    .map((arg) => (arg === '@' ? 'input' : arg));
  const { status, stderr } = spawnSync(
    process.execPath,
    [`--max-old-space-size=${HEAP_MEGABYTES}`, COMMAND, ...args],
    { cwd, input, encoding: 'utf8', timeout: 100_000 },
  );
  expect([1, 2], stderr.slice(0, 500)).toContain(status);
  expect(stderr.replaceAll(',', '').slice(0, 30_000)).toMatch(new RegExp(`\\b${limit}\\b`));
});
