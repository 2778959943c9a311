/** Real protein families, against the optima that PA-Star found. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { families, proteinFile } from '../../bench/parts/alignment/proteins.js';
import { align, readFasta, readMatrix } from '../../src/align.js';
import { costOfRows } from '../oracles/alignment.js';
import { CHECKOUT } from '../run-espalier.js';

const place = { data: join(CHECKOUT, '../shared/data') };
const read = (file) => readFasta(readFileSync(file, 'utf8'), { file });
const matrix = readMatrix(readFileSync(proteinFile(place, 'pam250-costs.tsv'), 'utf8'), {
  kind: 'costs',
});
const pairCost = (x, y) =>
  matrix.values[matrix.letters.indexOf(x)]?.[matrix.letters.indexOf(y)] ?? 30;

test.each(families(place).filter(({ optimum }) => optimum > 0))(
  '$name costs $optimum',
  ({ file, optimum }) => {
    const { cost, rows, proven } = align(read(file), { matrix, gap: 30, gapGap: 30 });
    expect([cost, costOfRows(rows, pairCost), proven]).toEqual([optimum, optimum, true]);
  },
);

test('ambiguous residues are aligned by a built-in matrix, and named by one that lacks them', () => {
  const sequences = read(join(place.data, 'raw/9rnt-ambiguous-residues.fasta'));
  expect(align(sequences)).toMatchObject({ proven: true, score: 2629 });
  expect(() => align(sequences, { matrix })).toThrow(':3: "1fus" has the letter B at position 80');
});
