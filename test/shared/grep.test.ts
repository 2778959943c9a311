import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { grep } from '../../src/api/grep.js';
import { readTrees } from '../../src/api/trees.js';
import { CHECKOUT } from '../run-espalier.js';

const read = (name) => readFileSync(join(CHECKOUT, '../shared/data', name), 'utf8');

test('the counts on masc/dev are those of Stanford Tregex', () => {
  const trees = readTrees(read('treebanks/masc/dev.mrg'), { raw: true });
  const lines = read('tregex-counts.tsv').trim().split('\n');
  const patterns = lines.map((line) => line.split('\t')[1]);
  expect(patterns).toHaveLength(28);
  expect(patterns.map((pattern) => `${grep(pattern, trees).length}\t${pattern}`)).toEqual(lines);
});
