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

test('nearly every short pair gets a parse', () => {
  expect(coverageOf(heldOut(1, 200).map((line) => parseLine(model, line)))).toBeGreaterThan(97);
});

test('at 8 to 10 words the heuristics give one cost, and `both` pops a tenth of what `none` does', () => {
  const lines = heldOut(8, 12);
  const runs = ['none', 'source', 'factored', 'both'].map((heuristic) =>
    lines.map((line) => parseLine(model, line, { heuristic })),
  );
  expect(new Set(runs.map((run) => run.map(({ cost }) => cost).join())).size).toBe(1);
  const [none, source, factored, both] = runs.map((run) => meanOf(run, 'popped'));
  expect([none > source, source > factored, factored > both, none > 10 * both]).not.toContain(
    false,
  );
});
