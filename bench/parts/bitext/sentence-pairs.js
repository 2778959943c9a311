/** The English-Spanish pairs, split for training and testing, and the bitext models made of them. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { BUNDLED, COMMAND, inCheckout } from '../../harness/checkout.js';
import { readLines, writeLines } from '../../harness/corpora.js';
import { measure } from '../../harness/measure.js';

export const PAPER_PAIRS = 40_000;
const QUICK_PAIRS = 100;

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
  const { permutation, randomFrom } = await import('../../../dist/base/random.js');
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

const sizeFor = (bench, size) => (bench.quick ? QUICK_PAIRS : size);
const modelFile = (bench, size, type) =>
  join(bench.out, `tatoeba-${sizeFor(bench, size)}-${type}.bitext`);

/** Runs `bitext train` on the first `size` training pairs, and gives its measures. */
export async function trainModel(bench, size, type) {
  const lines = (await tatoeba(bench)).train.slice(0, sizeFor(bench, size));
  // A quick run scores the parses of a few gold pairs only.
  const gold = readLines(bitextFile(bench, 'xlwa-dev.tsv')).slice(0, bench.quick ? 10 : Infinity);
  console.error(`espalier bitext train: ${lines.length} pairs, ${type}`);
  return measure([
    ...[process.execPath, COMMAND, 'bitext', 'train', writeLines(bench, 'pairs.tsv', lines)],
    ...['-o', modelFile(bench, size, type), '--type', type, '--threads', '1'],
    ...['--gold', writeLines(bench, 'gold.tsv', gold)],
    ...(bench.model === inCheckout(BUNDLED) ? [] : ['--parser', bench.model]),
  ]);
}

/** Trained on first use and then reused. */
export async function bitextModel(bench, size = PAPER_PAIRS, type = 'two-stage') {
  const { loadBitextModel } = await import('../../../dist/bitext.js');
  if (!existsSync(modelFile(bench, size, type))) await trainModel(bench, size, type);
  return loadBitextModel(modelFile(bench, size, type));
}

/** What the search reports for one line, and its CPU seconds. */
export function parseLine(model, line, options) {
  const [source, target] = sidesOf(line);
  const started = process.cpuUsage();
  const { cost, popped, stopped } = model.parse({ source, target }, options);
  const { user, system } = process.cpuUsage(started);
  return { cost, popped, stopped, cpu: (user + system) / 1e6 };
}

export const meanOf = (runs, field) => runs.reduce((sum, run) => sum + run[field], 0) / runs.length;

export const coverageOf = (runs) =>
  (100 * runs.filter(({ cost }) => cost !== null).length) / runs.length;
