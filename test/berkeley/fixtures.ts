/** The tiny grammars that the Berkeley Parser trained, and what it printed with them. */
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { createBerkeleyBatchParser } from '../../src/batch/berkeley-batch.js';
import { readFlags } from '../../src/berkeley/command/options.js';
import { Model } from '../../src/api/model.js';
import { loadModel } from '../../src/node/model/model-files.js';

export const fixture = (name) =>
  fileURLToPath(new URL(`../fixtures/berkeley/${name}`, import.meta.url));
export const fixtureText = (name) => readFileSync(fixture(name), 'utf8');
export const linesOf = (text) => text.replace(/\n$/, '').split('\n');

export const SENTENCES = linesOf(fixtureText('sentences.txt'));

/** By its flags, the jar's lines for `SENTENCES`. */
export const JAR = new Map(
  fixtureText('outputs.txt')
    .split(/^> /m)
    .slice(1)
    .map(linesOf)
    .map(([flags, ...lines]) => [flags, lines]),
);

/** What `espalier berkeley` writes with a loaded model. */
export function render(model, flags, sentences = SENTENCES) {
  const berkeley = readFlags(['-gr', 'loaded', ...flags.split(' ').filter(Boolean)]);
  const segments = sentences.map((text, i) => ({ text, line: i + 1, start: 0 }));
  const renderer = createBerkeleyBatchParser({ model: Model.open(model), berkeley });
  const { text, ...messages } = renderer({ file: 'input', segments });
  return { lines: linesOf(text), ...messages };
}

/** The same for flags that open with `-gr` and a fixture's name. */
export async function renderFlags(flags, sentences = SENTENCES) {
  return render(await loadModel(fixture(flags.split(' ')[1])), flags, sentences);
}

const DECIMAL = /-?\d+\.\d+(?:E-?\d+)?/g;

/** The same text, but that the decimals need only be close. */
export function expectSameLines(lines, expected, tolerance = 0.02) {
  const masked = (texts) => texts.map((line) => line.replace(DECIMAL, '#'));
  const numbers = (texts) => texts.join().match(DECIMAL)?.map(Number) ?? [];
  expect(masked(lines)).toEqual(masked(expected));
  const wanted = numbers(expected);
  const gaps = numbers(lines).map((number, i) => Math.abs(number - wanted[i]));
  expect(Math.max(0, ...gaps)).toBeLessThanOrEqual(tolerance);
}
