/** Which row of a matrix scores a residue that has none of its own. */

/** IUPAC's codes for bases, and the two marks that sequence files use for an unknown one. */
const NUCLEOTIDE_CODES = 'ACGTURYSWKMBDHVNX?';
/** The ambiguous amino acids, selenocysteine and pyrrolysine, a stop, and an unknown residue. */
const RARE_AMINO_ACIDS = 'BJZUO*X?';

/** The letters that may stand in for this one, best first. In a protein, N is asparagine. */
function substitutesFor(letter: string, letters: string): string {
  const isNucleotide = [...letters].every((known) => `${NUCLEOTIDE_CODES}*-`.includes(known));
  if (!isNucleotide) return RARE_AMINO_ACIDS.includes(letter) ? 'X?' : '';
  if (letter === 'U') return 'T';
  if (letter === 'T') return 'U';
  return NUCLEOTIDE_CODES.includes(letter) ? 'NX?' : '';
}

/** The index in a matrix's `letters` of this letter, or else of the unknown residue, or else -1. */
export function matrixRowOf(letter: string, letters: string): number {
  if (letters.includes(letter)) return letters.indexOf(letter);
  const substitute = [...substitutesFor(letter, letters)].find((other) => letters.includes(other));
  return substitute === undefined ? -1 : letters.indexOf(substitute);
}
