/** The Berkeley Parser's grammar of five cycles, against that parser's stored output. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadModel } from '../../src/node/model/model-files.js';
import { linesOf, render } from '../berkeley/fixtures.js';

const shared = (path) => new URL(`../../../shared/data/${path}`, import.meta.url);
const sampleOf = (path) =>
  linesOf(readFileSync(shared(path), 'utf8')).filter((_, i) => i % 4 === 0);
const model = await loadModel(shared('berkeley/masc.gr'));

test.each([
  ['default', '', 0.9],
  ['accurate', '-accurate', 0.95],
  ['viterbi', '-viterbi', 0.9],
])('the %s trees of a quarter of masc/test are mostly identical', (name, flags, least) => {
  const { lines } = render(model, flags, sampleOf('treebanks/masc/test.txt'));
  const its = sampleOf(`berkeley/masc-test.${name}.mrg`);
  expect(lines.filter((line, i) => line === its[i]).length / its.length).toBeGreaterThan(least);
});
