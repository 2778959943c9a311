import { expect, test } from 'vitest';
import { align, readFasta, readMatrix, toClustal, toFasta } from '../../src/align.js';
import { builtInMatrix } from '../../src/alignment/built-in-matrices.js';
import { expectResultOrTypedError } from '../edited-text.js';

test.each([
  ['wrapped lines', '>a one\nMKV\nLBX\n\n>b\nMZV\n'],
  ['lower case, CRLF and no final newline', '>a one\r\nmkvlbx\r\n>b\r\nmzv'],
  ['a byte-order mark and CR', '\ufeff>a one\rMKVLBX\r>b\rMZV\r'],
  ['stop signs and gaps', '>a one\nMK-V..LBX*\n>b\n--MZV*--\n'],
  ['comments, numbers and blanks', '; from a paper\n > a one \n1 MKV LBX 6\n>b\n\tMZV\u00a0\n'],
])('FASTA with %s reads as the clean file', (_, text) => {
  expect(readFasta(text)).toMatchObject([
    { name: 'a one', residues: 'MKVLBX' },
    { name: 'b', residues: 'MZV' },
  ]);
});

test.each([
  ['', 'in.fa: there is no sequence'],
  ['\nMKV\n>a\nMKV', 'in.fa:2: this is not FASTA'],
  ['>a\nMKV\n>b\n--\n>c\nM', 'in.fa:3: the sequence "b" has no residues'],
])('%j is refused at its place', (text, message) => {
  expect(() => readFasta(text, { file: 'in.fa' })).toThrow(message);
});

test.each([
  ['tabs', '\tA\tC\nA\t1\t-2.5\nC\t-2.5\t3\n'],
  ["NCBI's layout", '# a, b\n   A    C\nA  1 -2.5\nC -2.5  3\n'],
  ['a lower triangle', 'a c\na 1\nc -2.5 3'],
  ['rows in another order', 'A C\nC -2.5 3\nA 1 -2.5'],
  [
    'quotes, commas, a title and a corner',
    'My costs,,\r\n"from","A","C"\r\n"A",1,-2.5\r\n"C",-2.5,3\r\n,,\r\n',
  ],
  ['full-width forms', 'Ａ，Ｃ\nＡ，１，－２．５\nＣ，－２．５，３'],
  ['spaces before commas', 'base ,A ,C\nA ,1 ,-2.5\nC , -2.5 , 3'],
  ['padded cells and no spaces in the rows', 'base , A , C\nA,1,-2.5\nC,-2.5,3'],
  ['a corner of several words', '"amino acid";A;C\nA ; 1 ; -2,5\nC ; -2,5 ; 3'],
  ['a corner of single characters', 'x / y\tA\tC\nA\t1\t-2.5\nC\t-2.5\t3'],
  ['a title that ends in letters', 'Costs for A C\nA C\nA 1 -2.5\nC -2.5 3'],
  ['semicolons and decimal commas', ';A;C\nA;1;-2,5\nC;\u22122,5;3'],
])('a matrix with %s reads as the clean file', (_, text) => {
  const values = [
    [1, -2.5],
    [-2.5, 3],
  ];
  expect(readMatrix(text, { kind: 'costs' })).toEqual({ kind: 'costs', letters: 'AC', values });
});

test.each([
  ['1 2\n2 1', 'm: this is no matrix'],
  ['A A\nA 1 1', 'm:1: the matrix has the letter A twice'],
  ['A C\nA 1 2\nG 2 1', 'm:3: a row must start with one of AC, not "G"'],
  ['A C\nA 1 2\nA 2 1', 'm:3: this is a second row for A'],
  ['A C\nA 1 2\nC 2', 'm:3: the row for C has 1 numbers, not 2'],
  ['A C\nA 1 two\nC 2 1', 'm:2: "two" in the row for A is not a number'],
  ['A C\nA 1 2', 'm: there is no row for C'],
  ['A C\nA 1 2\nC 3 1', 'A against C is 2, but C against A is 3'],
])('the matrix %j is refused at its place', (text, message) => {
  expect(() => readMatrix(text, { kind: 'scores', file: 'm' })).toThrow(message);
});

test.each([
  ['blosum62', { WW: 11, CC: 9, AA: 4, DE: 2, IV: 3, GL: -4, BD: 4, XA: -1 }],
  ['pam250', { WW: 17, CC: 12, FY: 7, CW: -8, LM: 4, ZQ: 3 }],
  ['dna', { AA: 5, AC: -4, TU: 5, AR: 1, AN: -2 }],
])('%s has its known entries', (name, entries) => {
  const { letters, values } = builtInMatrix(name);
  const entry = ([x, y]) => values[letters.indexOf(x)][letters.indexOf(y)];
  expect(Object.keys(entries).map(entry)).toEqual(Object.values(entries));
});

const alignment = {
  names: ['a one', 'a two', ''],
  rows: ['K-', 'KV', 'KV'].map((end) => 'M'.repeat(60) + end),
};

test('aligned FASTA keeps whole names and wraps at 60', () => {
  expect(toFasta(alignment).split('\n').slice(0, 4)).toEqual([
    '>a one',
    'M'.repeat(60),
    'K-',
    '>a two',
  ]);
});

test('Clustal output has distinct one-word names and marks conserved columns', () => {
  const text = toClustal(alignment);
  expect(text).toMatch(/^CLUSTAL /);
  expect(text.split('\n\n').at(-1)).toBe(
    'a               K-\na_2             KV\nsequence        KV\n                * \n',
  );
});

const SMALL = { maxMegabytes: 8 };

test('mutated FASTA gives an alignment of its residues or a typed error', () => {
  expectResultOrTypedError('>a\nMKV\nLB\n>b\nmz-v*\n', (text) => {
    const sequences = readFasta(text);
    const bare = align(sequences, SMALL).rows.map((row) => row.replaceAll('-', ''));
    expect(bare).toEqual(sequences.map(({ residues }) => residues));
  });
});

test('a mutated matrix gives a finite cost or a typed error', () => {
  expectResultOrTypedError('# costs\n A C\nA 0 1.5\nC 1.5 -2\n', (text) => {
    const matrix = readMatrix(text, { kind: 'costs' });
    expect(Number.isFinite(align(['ACA', 'CA'], { matrix, ...SMALL }).cost)).toBe(true);
  });
});
