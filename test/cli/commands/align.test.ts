import { expect, test } from 'vitest';
import { scratchFolder } from '../../run-espalier.js';

const { run } = scratchFolder({
  'three.fasta': '>a\nACCA\n>b\nACA\n>c\nCA\n',
  'wide.fasta': Buffer.from('\ufeff>a\r\nHEW\r\n>b\r\nhw*\r\n', 'utf16le'),
  'costs.tsv': '\tA\tC\nA\t0\t5\nC\t5\t0\n',
});
const COSTS = ['--costs', 'costs.tsv', '--gap', '2', '--gap-gap', '0.5'];

test('JSON output is one record with the cost, the rows in order and the nodes popped', () => {
  const { status, stdout, stderr } = run(['align', 'three.fasta', ...COSTS, '--output', 'json']);
  expect([status, stderr]).toEqual([0, '']);
  const { cost, rows, popped, proven } = JSON.parse(stdout);
  expect([cost, proven, popped > 0]).toEqual([8.5, true, true]);
  expect(rows.map((row) => row.replaceAll('-', ''))).toEqual(['ACCA', 'ACA', 'CA']);
});

test('by default it writes FASTA, and the score apart from it', () => {
  const { stdout, stderr } = run(['align', 'wide.fasta']);
  expect([stdout, stderr]).toEqual(['>a\nHEW\n>b\nH-W\n', 'Score 13, proven optimal.\n']);
});

test('past the budget it still writes an alignment, and says that it is unproven', () => {
  const fasta = '>a\nMKVLAWGHD\n>b\nWGDKVL\n>c\nHDMKAW\n';
  const { status, stdout, stderr } = run(
    ['align', '--max-items', '1', '--search', 'astar', '--output', 'clustal'],
    fasta,
  );
  expect([status, stdout.slice(0, 7)]).toEqual([0, 'CLUSTAL']);
  expect(stderr).toMatch(
    /unproven: the search ran past --max-items\. No alignment scores more than/,
  );
});

test.each([
  [['wide.fasta', ...COSTS], 1, 'wide.fasta:1: "a" has the letter H at position 1'],
  [['three.fasta', '--matrix', 'pam25'], 1, 'pam25: no such file; the built-in matrices are'],
  [['three.fasta', '--gap', '-8'], 2, 'It must be a number from 0 up'],
])('align %j fails with a sentence', (args, expected, message) => {
  const { status, stdout, stderr } = run(['align', ...args]);
  expect([status, stdout]).toEqual([expected, '']);
  expect(stderr).toContain(message);
});
