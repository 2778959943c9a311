/** A model from a few hundred real pairs, on pairs that it has not seen. */
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  bitextFile,
  coverageOf,
  lengthOf,
  meanOf,
  parseLine,
  tatoeba,
} from '../../bench/parts/bitext/sentence-pairs.js';
import { PairColumns } from '../../src/bitext/columns.js';
import { readPairs, trainBitext } from '../../src/bitext.js';
import { CHECKOUT } from '../run-espalier.js';

const place = { data: join(CHECKOUT, '../shared/data') };
const parts = await tatoeba(place);
const gold = await readPairs(bitextFile(place, 'xlwa-dev.tsv'));
const pairs = parts.train.slice(0, 500).map((line) => new PairColumns().pairOf(line.split('\t')));
const model = await trainBitext(pairs, { gold, threads: 1 });
const heldOut = (least, count) =>
  parts.test.filter((line) => lengthOf(line) >= least && lengthOf(line) <= 10).slice(0, count);

test('the alignment error rate is under 25%', () => {
  expect(model.training.alignment.errorRate).toBeLessThan(25);
});

test("the parses' links are not far behind the aligner's", () => {
  const { parsed, alignment, aligner } = model.training.parses;
  expect(parsed).toBeGreaterThan(20);
  expect(alignment.errorRate).toBeLessThan(aligner.errorRate + 25);
});

test('nearly every short pair gets a parse', () => {
  expect(coverageOf(heldOut(1, 200).map((line) => parseLine(model, line)))).toBeGreaterThan(97);
});

test('at 8 to 10 words the heuristics give one cost, and `both` pops a tenth of what `none` does', () => {
  const lines = heldOut(8, 12);
  const runs = ['none', 'source', 'target', 'factored', 'both'].map((heuristic) =>
    lines.map((line) => parseLine(model, line, { heuristic })),
  );
  expect(new Set(runs.map((run) => run.map(({ cost }) => cost).join())).size).toBe(1);
  const [none, source, target, factored, both] = runs.map((run) => meanOf(run, 'popped'));
  // Each projection helps alone, and their sum helps clearly more.
  expect(Math.max(source, target)).toBeLessThan(0.8 * none);
  expect(factored).toBeLessThan(0.8 * Math.min(source, target));
  expect(both).toBeLessThan(Math.min(factored, none / 10));
});
