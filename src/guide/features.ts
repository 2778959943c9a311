/** The guide's input for a word: the keys of its features, and its word vector. */
import type { CodedVectors } from '../grammar/guide.js';
import { findKey, keyOf, type Spelling } from '../grammar/word-forms.js';

const [WORD, SHAPE, PREFIX, SUFFIX] = ['w', 'h', 'p', 's'].map((kind) => keyOf(kind));

/** The first key is the lower-cased word itself. */
export function featureKeys({ lower, shape, prefixes, suffixes }: Spelling): number[] {
  const keys = [keyOf(lower, WORD), keyOf(shape, SHAPE)];
  for (const prefix of prefixes) keys.push(keyOf(prefix, PREFIX));
  for (const suffix of suffixes) keys.push(keyOf(suffix, SUFFIX));
  return keys;
}

/** Word vectors as they are given: a row of `values` for each word, the commonest first. */
export interface WordVectors {
  words: string[];
  dimensions: number;
  values: Float32Array;
}

const MAX_VECTORS = 120_000;

/** Codes to a standard deviation: the step at which 16 levels fit a normal distribution best. */
const CODES_PER_DEVIATION = 3;

export function encodeVectors({ words, dimensions, values }: WordVectors): CodedVectors {
  const rows = new Map<number, number>();
  words.slice(0, MAX_VECTORS).forEach((word, row) => {
    const key = keyOf(word.toLowerCase());
    if (!rows.has(key)) rows.set(key, row * dimensions);
  });
  const keys = Uint32Array.from(rows.keys()).sort();
  const starts = keys.map((key) => rows.get(key)!);
  const bytes = Math.ceil(dimensions / 2);
  const codes = new Uint8Array(keys.length * bytes);
  for (let d = 0; d < dimensions; d++) {
    const column = Float32Array.from(starts, (start) => values[start + d]);
    const mean = column.reduce((sum, value) => sum + value, 0) / column.length;
    const variance = column.reduce((sum, value) => sum + (value - mean) ** 2, 0) / column.length;
    const factor = CODES_PER_DEVIATION / (Math.sqrt(variance) || 1);
    column.forEach((value, row) => {
      const code = Math.max(0, Math.min(15, Math.floor((value - mean) * factor) + 8));
      codes[row * bytes + (d >> 1)] |= code << (4 * (d & 1));
    });
  }
  return { keys, dimensions, values: codes };
}

/** The row of a word's vector, or -1. A hyphenated word with none takes its last part's. */
export function findVector(vectors: CodedVectors | null, lower: string): number {
  if (!vectors) return -1;
  const row = findKey(vectors.keys, keyOf(lower));
  const last = lower.lastIndexOf('-');
  return row >= 0 || last < 1 ? row : findKey(vectors.keys, keyOf(lower.slice(last + 1)));
}

export function writeVector(
  vectors: CodedVectors,
  row: number,
  to: Float32Array,
  at: number,
): void {
  const { dimensions, values } = vectors;
  const from = row * ((dimensions + 1) >> 1);
  for (let d = 0; d < dimensions; d++) {
    to[at + d] = (((values[from + (d >> 1)] >> (4 * (d & 1))) & 15) - 7.5) * 0.125;
  }
}

/** A word as rows of a guide's tables. */
export interface GuideWord {
  /** Each feature's row of the embeddings, or -1 if the guide lacks it. */
  features: number[];
  /** Its row of the word vectors, or -1. */
  vector: number;
}

export function guideWord(
  { features, vectors }: { features: Uint32Array; vectors: CodedVectors | null },
  spelling: Spelling,
): GuideWord {
  const rows: number[] = [];
  for (const key of featureKeys(spelling)) rows.push(findKey(features, key));
  return { features: rows, vector: findVector(vectors, spelling.lower) };
}
