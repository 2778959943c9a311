/** The English-Spanish pairs, split for training and testing. */
import { join } from 'node:path';
import { readLines } from './corpora.js';

export const bitextFile = (bench, name) => join(bench.data, 'bitext', name);

const sidesOf = (line) => line.split('\t');

/** The words of the longer side, as they stand between spaces. */
export const lengthOf = (line) =>
  Math.max(...sidesOf(line).map((side) => side.trim().split(/\s+/).length));

/**
 * Tatoeba's lines in a seeded random order: a tenth for `dev`, a tenth for `test`, and the rest.
 * An English sentence with several translations lies in one part only.
 */
export async function tatoeba(bench) {
  const { permutation, randomFrom } = await import('../dist/random.js');
  const lines = readLines(bitextFile(bench, 'tatoeba-en-es.tsv'));
  const parts = { train: [], dev: [], test: [] };
  const partOf = new Map();
  for (const i of permutation(lines.length, randomFrom(1))) {
    const [english] = sidesOf(lines[i]);
    if (!partOf.has(english)) partOf.set(english, ['dev', 'test'][partOf.size % 10] ?? 'train');
    parts[partOf.get(english)].push(lines[i]);
  }
  return parts;
}
