/**
 * The matrices that need no file. PAM250 (Dayhoff et al. 1978) and BLOSUM62 (Henikoff and Henikoff
 * 1992) have the numbers that the NCBI Toolkit distributes, which are in the public domain.
 */
import { readMatrix, type Matrix } from './matrix.js';

export const MATRIX_NAMES = ['blosum62', 'pam250', 'dna'] as const;
/** A built-in matrix of scores. */
export type MatrixName = (typeof MATRIX_NAMES)[number];

export const DEFAULT_GAPS: Record<MatrixName, number> = { blosum62: 6, pam250: 8, dna: 8 };

const HEADING = '   A  R  N  D  C  Q  E  G  H  I  L  K  M  F  P  S  T  W  Y  V  B  J  Z  X  *';

const BLOSUM62 = `${HEADING}
A  4
R -1  5
N -2  0  6
D -2 -2  1  6
C  0 -3 -3 -3  9
Q -1  1  0  0 -3  5
E -1  0  0  2 -4  2  5
G  0 -2  0 -1 -3 -2 -2  6
H -2  0  1 -1 -3  0  0 -2  8
I -1 -3 -3 -3 -1 -3 -3 -4 -3  4
L -1 -2 -3 -4 -1 -2 -3 -4 -3  2  4
K -1  2  0 -1 -3  1  1 -2 -1 -3 -2  5
M -1 -1 -2 -3 -1  0 -2 -3 -2  1  2 -1  5
F -2 -3 -3 -3 -2 -3 -3 -3 -1  0  0 -3  0  6
P -1 -2 -2 -1 -3 -1 -1 -2 -2 -3 -3 -1 -2 -4  7
S  1 -1  1  0 -1  0  0  0 -1 -2 -2  0 -1 -2 -1  4
T  0 -1  0 -1 -1 -1 -1 -2 -2 -1 -1 -1 -1 -2 -1  1  5
W -3 -3 -4 -4 -2 -2 -3 -2 -2 -3 -2 -3 -1  1 -4 -3 -2 11
Y -2 -2 -2 -3 -2 -1 -2 -3  2 -1 -1 -2 -1  3 -3 -2 -2  2  7
V  0 -3 -3 -3 -1 -2 -2 -3 -3  3  1 -2  1 -1 -2 -2  0 -3 -1  4
B -2 -1  4  4 -3  0  1 -1  0 -3 -4  0 -3 -3 -2  0 -1 -4 -3 -3  4
J -1 -2 -3 -3 -1 -2 -3 -4 -3  3  3 -3  2  0 -3 -2 -1 -2 -1  2 -3  3
Z -1  0  0  1 -3  4  4 -2  0 -3 -3  1 -1 -3 -1  0 -1 -2 -2 -2  0 -3  4
X -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1
* -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4 -4  1`;

const PAM250 = `${HEADING}
A  2
R -2  6
N  0  0  2
D  0 -1  2  4
C -2 -4 -4 -5 12
Q  0  1  1  2 -5  4
E  0 -1  1  3 -5  2  4
G  1 -3  0  1 -3 -1  0  5
H -1  2  2  1 -3  3  1 -2  6
I -1 -2 -2 -2 -2 -2 -2 -3 -2  5
L -2 -3 -3 -4 -6 -2 -3 -4 -2  2  6
K -1  3  1  0 -5  1  0 -2  0 -2 -3  5
M -1  0 -2 -3 -5 -1 -2 -3 -2  2  4  0  6
F -3 -4 -3 -6 -4 -5 -5 -5 -2  1  2 -5  0  9
P  1  0  0 -1 -3  0 -1  0  0 -2 -3 -1 -2 -5  6
S  1  0  1  0  0 -1  0  1 -1 -1 -3  0 -2 -3  1  2
T  1 -1  0  0 -2 -1  0  0 -1  0 -2  0 -1 -3  0  1  3
W -6  2 -4 -7 -8 -5 -7 -7 -3 -5 -2 -3 -4  0 -6 -2 -5 17
Y -3 -4 -2 -4  0 -4 -4 -5  0 -1 -1 -4 -2  7 -5 -3 -3  0 10
V  0 -2 -2 -2 -2 -2 -2 -1 -2  4  2 -2  2 -1 -1 -1  0 -6 -2  4
B  0 -1  2  3 -4  1  3  0  1 -2 -3  1 -2 -4 -1  0  0 -5 -3 -2  3
J -1 -3 -3 -3 -5 -2 -3 -4 -2  3  5 -3  3  2 -2 -2 -1 -3 -1  2 -3  5
Z  0  0  1  3 -5  3  3  0  2 -2 -3  0 -2 -5  0  0 -1 -6 -4 -2  2 -2  3
X -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1 -1
* -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8 -8  1`;

/** The bases that each IUPAC code stands for. */
// prettier-ignore
const BASES: Record<string, string> = {
  A: 'A', C: 'C', G: 'G', T: 'T', U: 'T', R: 'AG', Y: 'CT', S: 'CG', W: 'AT', K: 'GT', M: 'AC',
  B: 'CGT', D: 'AGT', H: 'ACT', V: 'ACG', N: 'ACGT',
};
const MATCH = 5;
const MISMATCH = -4;

/** An ambiguous code scores the mean over its bases, rounded. */
function nucleotideMatrix(): Matrix {
  const score = (a: string, b: string): number => {
    const matches = [...a].filter((base) => b.includes(base)).length / (a.length * b.length);
    return Math.round(matches * MATCH + (1 - matches) * MISMATCH);
  };
  const codes = Object.values(BASES);
  const values = codes.map((a) => codes.map((b) => score(a, b)));
  return { kind: 'scores', letters: Object.keys(BASES).join(''), values };
}

export function builtInMatrix(name: MatrixName): Matrix {
  if (name === 'dna') return nucleotideMatrix();
  return readMatrix(name === 'pam250' ? PAM250 : BLOSUM62, { kind: 'scores' });
}

/**
 * `dna` if nine letters in ten are A, C, G, T, U or N and none is an amino acid's alone. X and ? mark
 * an unknown residue of either kind, so they do not count.
 */
export function suitableMatrix(sequences: readonly string[]): MatrixName {
  if (sequences.some((residues) => /[EFIJLOPQZ]/.test(residues))) return 'blosum62';
  const countWithout = (letters: RegExp): number =>
    sequences.reduce((sum, residues) => sum + residues.replace(letters, '').length, 0);
  const [known, others] = [/[X?]+/g, /[ACGTUNX?]+/g].map(countWithout);
  return known > 0 && others <= known / 10 ? 'dna' : 'blosum62';
}
