/**
 * An alignment problem as the search needs it: letters as small numbers, and costs as whole numbers
 * that are not negative. Every residue meets each other row once in any alignment, so a fixed amount
 * added for each residue of a pair shifts all alignments alike.
 */
import { EspalierError } from '../base/errors.js';
import { MOST_RESIDUES, MOST_SEQUENCES, type Sequence } from './fasta.js';
import type { Matrix } from './matrix.js';
import { matrixRowOf } from './residues.js';

export interface Scoring {
  matrix: Matrix;
  /** The cost of a residue against a gap. */
  gap: number;
  /** The cost of a gap against a gap. */
  gapGap: number;
}

export interface AlignmentProblem {
  /** Each residue as its index in `alphabet`. */
  sequences: Uint8Array[];
  /** The letters that occur, and last the gap. */
  alphabet: string;
  /** The gap's number as a letter. */
  gap: number;
  /** By two letters, the gap included, the cost of one against the other. */
  costs: Int32Array;
  /** The cost of a gap against a gap. */
  gapGap: number;
  /** The length of the longest sequence, and at least 1. */
  longest: number;
  /** All costs are multiples of this, which leaves the bounds room for fractions. */
  unit: number;
  /** From the cost of a whole alignment here to its cost as the user counts it. */
  originalCost(cost: number): number;
}

const CODE_UNITS = 2 ** 16;
const SCALES = [1, 10, 100, 1000, 10_000];
const UNITS = [32, 8, 2, 1];
/** A quarter of what the kernels take for infinity. */
export const MOST_COST = 2 ** 28;

/** The least cost that an alignment can have, if it has at least this one. */
export function roundUp({ unit }: AlignmentProblem, cost: number): number {
  return unit * Math.ceil(cost / unit);
}

/** Checks the sequences, and returns the letters that occur in them, in the matrix's order. */
function lettersUsed(sequences: readonly Sequence[], letters: string): string[] {
  if (sequences.length > MOST_SEQUENCES) {
    const reason = `there are ${sequences.length} sequences; the limit is ${MOST_SEQUENCES}`;
    throw new EspalierError('too-large', reason, { file: sequences[0].file });
  }
  const used: string[] = [];
  const isSeen = new Uint8Array(CODE_UNITS);
  for (const [index, { name, residues, file, line }] of sequences.entries()) {
    const place = { file, line, index };
    if (residues.length > MOST_RESIDUES) {
      const reason = `"${name}" has ${residues.length} residues; the limit is ${MOST_RESIDUES}`;
      throw new EspalierError('too-large', reason, place);
    }
    for (let at = 0; at < residues.length; at++) {
      if (isSeen[residues.charCodeAt(at)]) continue;
      isSeen[residues.charCodeAt(at)] = 1;
      const letter = String.fromCodePoint(residues.codePointAt(at)!);
      if (matrixRowOf(letter, letters) < 0) {
        const found = `"${name}" has the letter ${letter} at position ${at + 1}`;
        throw new EspalierError('bad-token', `${found}, but the matrix has only ${letters}`, place);
      }
      used.push(letter);
    }
  }
  return used.sort((a, b) => matrixRowOf(a, letters) - matrixRowOf(b, letters));
}

/** Each residue as its index in `used`. */
function encode(sequences: readonly Sequence[], used: string[]): Uint8Array[] {
  const numbers = new Uint8Array(CODE_UNITS);
  used.forEach((letter, number) => (numbers[letter.charCodeAt(0)] = number));
  return sequences.map(({ residues }) => {
    const encoded = new Uint8Array(residues.length);
    for (let at = 0; at < encoded.length; at++) encoded[at] = numbers[residues.charCodeAt(at)];
    return encoded;
  });
}

function scaleFor(costs: number[]): number {
  const isWhole = (value: number): boolean => Math.abs(value - Math.round(value)) < 1e-7;
  const scale = SCALES.find((scale) => costs.every((cost) => isWhole(cost * scale)));
  if (scale) return scale;
  throw new EspalierError('bad-problem', 'costs may have at most 4 decimal places: round them');
}

export function encodeProblem(sequences: readonly Sequence[], scoring: Scoring): AlignmentProblem {
  const { matrix } = scoring;
  const letters = matrix.letters.toUpperCase();
  const used = lettersUsed(sequences, letters);
  const rows = used.map((letter) => matrixRowOf(letter, letters));
  const sign = matrix.kind === 'scores' ? -1 : 1;
  const given = rows.map((x) => rows.map((y) => sign * matrix.values[x][y]));

  const scale = scaleFor([...given.flat(), scoring.gap, scoring.gapGap]);
  const shift = Math.max(0, ...given.flat().map((cost) => Math.ceil((-cost * scale) / 2)));
  const whole = (cost: number, residues: number): number =>
    Math.round(cost * scale) + residues * shift;
  const gap = whole(scoring.gap, 1);
  const costs = [
    ...given.flatMap((row) => [...row.map((cost) => whole(cost, 2)), gap]),
    ...used.map(() => gap),
    whole(scoring.gapGap, 0),
  ];

  // The kernels add up at most this many costs: a column of one row against the rest, or of a triple.
  const longest = Math.max(1, ...sequences.map(({ residues }) => residues.length));
  const greatest = Math.max(...costs) * 2 * longest * Math.max(sequences.length, 16);
  const unit = UNITS.find((unit) => greatest * unit <= MOST_COST);
  if (!unit) {
    const reason = 'the sums of these costs would overflow: give smaller or rounder costs';
    throw new EspalierError('too-large', `${reason}, or fewer residues`);
  }
  const total = sequences.reduce((sum, { residues }) => sum + residues.length, 0);
  const shifted = shift * total * (sequences.length - 1);
  return {
    sequences: encode(sequences, used),
    alphabet: `${used.join('')}-`,
    gap: used.length,
    costs: Int32Array.from(costs, (cost) => cost * unit),
    gapGap: costs.at(-1)! * unit,
    longest,
    unit,
    originalCost: (cost) => (cost / unit - shifted) / scale,
  };
}
