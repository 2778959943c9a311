import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, fixtureText, JAR, linesOf } from '../../berkeley/fixtures.js';
import { scratchFolder } from '../../run-espalier.js';

const INPUT = fixtureText('sentences.txt');
const TREES = JAR.get('-gr 1.7.gr');
const { run, path } = scratchFolder({
  'g.gr': readFileSync(fixture('1.7.gr')),
  'cut.gr': readFileSync(fixture('1.7.gr')).subarray(0, 5000),
  'in.txt': INPUT,
});
const espalier = (line, input) => run(line.split(' '), input);

test("files and threads give the jar's output, in order", () => {
  const done = espalier('berkeley -gr g.gr -inputFile in.txt -outputFile out.mrg -nThreads 2');
  expect(done).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(linesOf(readFileSync(path('out.mrg'), 'utf8'))).toEqual(TREES);
});

test('blank lines end tagged sentences, and notes go to standard error', () => {
  const input = 'Pears\tNNS\r\nfell\tVBD\r\n\r\n\r\nWater\tVB';
  expect(espalier('berkeley -gr g.gr -useGoldPOS -maxLength 1', input)).toMatchObject({
    status: 0,
    stdout: '(())\n( (VP (VB Water)) )\n',
    stderr: 'Skipping sentence with 2 words since it is too long.\n',
  });
});

test.each(['g.espalier', 'g.grammar'])('a .gr that is converted to %s parses alike', (name) => {
  expect(espalier(`convert-model g.gr -o ${name}`).status).toBe(0);
  const trees = linesOf(espalier(`berkeley -gr ${name}`, INPUT).stdout);
  expect(trees.slice(0, 3)).toEqual(TREES.slice(0, 3));
});

test('parse takes a .gr for its model', () => {
  expect(espalier('parse -m g.gr --text Wait').stdout).toBe('(ROOT (VP (VB Wait)))\n');
});

test.each([
  ['berkeley -gr g.gr -render', 2, '-render is not supported'],
  ['berkeley -gr cut.gr', 1, 'cut.gr: the Berkeley grammar is truncated'],
  ['berkeley -gr g.gr -inputFile in.txt -outputFile in.txt', 2, 'in.txt'],
  ['convert-model g.gr -o new.gr', 2, 'a .gr cannot be written'],
])('%s ends with status %d and one sentence', (line, status, message) => {
  const failed = espalier(line, INPUT);
  expect(failed).toMatchObject({ status, stdout: '' });
  expect(linesOf(failed.stderr)).toEqual([expect.stringContaining(message)]);
  expect(readFileSync(path('in.txt'), 'utf8')).toBe(INPUT);
});
