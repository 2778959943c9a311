/**
 * Reads word vectors in GloVe's text format: a word and its numbers on each line, commonest first.
 * A first line of two counts, as word2vec and fastText write, is skipped.
 */
import type { WordVectors } from '../../api/train.js';
import { EspalierError } from '../../base/errors.js';
import { readLines } from '../corpus/read-lines.js';

/** Training uses no more than these, so the rest of a file is not read. */
const MOST_WORDS = 120_000;
const MOST_DIMENSIONS = 1024;

export async function readVectors(file: string): Promise<WordVectors> {
  const words: string[] = [];
  const rows: Float32Array[] = [];
  let dimensions = 0;
  for await (const { text, line } of readLines(file)) {
    const fields = text.split(/[ \t]+/).filter(Boolean);
    if (fields.length === 0 || (words.length === 0 && /^\d+[ \t]+\d+\s*$/.test(text))) continue;
    dimensions ||= fields.length - 1;
    const row = Float32Array.from(fields.slice(-dimensions), Number);
    const fault = faultIn(fields, row, dimensions);
    if (fault) throw new EspalierError('bad-file', fault, { file, line });
    words.push(fields.slice(0, -dimensions).join(' '));
    if (rows.push(row) === MOST_WORDS) break;
  }
  if (words.length === 0) throw new EspalierError('bad-file', 'it holds no vectors', { file });
  const values = new Float32Array(words.length * dimensions);
  rows.forEach((row, i) => values.set(row, i * dimensions));
  return { words, dimensions, values };
}

/** A few of GloVe's words hold spaces, so extra fields are a fault only if they end in a number. */
function faultIn(fields: string[], row: Float32Array, dimensions: number): string | undefined {
  if (dimensions < 1 || dimensions > MOST_DIMENSIONS) {
    return `expected a word and 1 to ${MOST_DIMENSIONS} numbers, found ${dimensions}`;
  }
  const found = fields.length - 1;
  if (found < dimensions || (found > dimensions && !isNaN(Number(fields[found - dimensions])))) {
    return `expected a word and ${dimensions} numbers as on the first line, found ${found}`;
  }
  const bad = row.findIndex((value) => !Number.isFinite(value));
  return bad < 0 ? undefined : `"${fields.at(bad - dimensions)}" is not a finite number`;
}
