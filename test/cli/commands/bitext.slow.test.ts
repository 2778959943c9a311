import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../../run-espalier.js';

const PAIRS = join(CHECKOUT, 'examples/pairs.tsv');
const STORED = join(CHECKOUT, 'test/fixtures/bitext-version-1.espalier');
const PAIR = 'The girl has a black dog.\tLa niña tiene un perro negro.\n';
const { run, path } = scratchFolder({
  'gold.tsv': 'The cat sings .\tEl gato canta .\t0-0 1-1 2-2 3-3\n',
  'own.tsv': 'Dogs bark\tLadran perros\n',
  'own.links': '0-1 1-0\n',
});
const records = ({ stdout }) => stdout.trimEnd().split('\n').map(JSON.parse);

test('raw pairs give a model, which writes both trees and the links of a new pair', () => {
  const training = run(['bitext', 'train', PAIRS, '-o', 'model', '--gold', 'gold.tsv']);
  expect([training.status, training.stdout]).toEqual([0, '']);
  expect(training.stderr).toContain('Alignment error rate 0.00%');
  expect(training.stderr).toMatch(/The parses' alignment error rate is 0.00% .*: 1 of 1\./);
  expect(run(['bitext', 'parse', '-m', 'model'], PAIR).stdout.trimEnd().split('\t')).toEqual([
    '(ROOT (S (NP (DT The) (NN girl)) (VP (VBZ has) (NP (DT a) (JJ black) (NN dog))) (. .)))',
    '(ROOT (S (NP (DT La) (NN niña)) (VP (VBZ tiene) (NP (DT un) (NN perro) (JJ negro))) (. .)))',
    '0-0 1-1 2-2 3-3 4-5 5-4 6-6',
  ]);
});

test("the user's own links and parser are used", () => {
  const parser = join(CHECKOUT, 'test/fixtures/version-1.espalier');
  run(['bitext', 'train', 'own.tsv', '--alignments', 'own.links', '--parser', parser, '-o', 'own']);
  expect(run(['bitext', 'parse', '-m', 'own', 'own.tsv']).stdout).toMatch(/\t0-1 1-0\n$/);
});

test('every line gets its record, and those that fail are named', () => {
  const input = `${PAIR}\nno tab\nHello\t\n${'a '.repeat(101)}\tb\n${PAIR}`;
  const result = run(['bitext', 'parse', '-m', STORED, '--output', 'json'], input);
  const costs = records(result).map(({ cost }) => cost);
  expect([result.status, costs]).toEqual([
    1,
    [expect.any(Number), null, null, null, null, costs[0]],
  ]);
  expect(result.stderr).toMatch(
    /^.*:3: this line has no tab.*\n.*:4: this pair has no parse: its translation is empty\n.*:5: .* limit is 100 a side\n$/,
  );
});

test('a pair that a lexicalized model cannot derive gets a message, and is no failure', () => {
  run(['bitext', 'train', PAIRS, '--type', 'lexicalized', '-o', 'words']);
  const { status, stdout, stderr } = run(
    ['bitext', 'parse', '-m', 'words'],
    `dog dog\tgato\n${PAIR}`,
  );
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^\n\(ROOT .*\n$/)]);
  expect(stderr).toMatch(/^standard input:1: this pair has no parse: the model's rules .*\n$/);
});

test('a search past its budget says so', () => {
  const result = run(
    ['bitext', 'parse', '-m', STORED, '--output', 'json', '--max-items', '5'],
    PAIR,
  );
  expect(records(result)).toMatchObject([{ cost: null, stopped: 'items' }]);
  expect([result.status, result.stderr]).toEqual([1, expect.stringContaining('budget of items')]);
});

test('`align` writes the words and links that `train` reads', () => {
  const { stdout } = run(['bitext', 'align', PAIRS]);
  expect(stdout).toContain('I have a dog .\tTengo un perro .\t1-0 2-1 3-2 4-3\n');
});

test('training on nothing is an error, and leaves the old model', () => {
  writeFileSync(path('old'), 'old');
  const { status, stderr } = run(['bitext', 'train', '-o', 'old'], '\n');
  expect([status, readFileSync(path('old'), 'utf8')]).toEqual([1, 'old']);
  expect(stderr).toContain('there is no pair with linked words');
});
