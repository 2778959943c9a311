import { expect, test } from 'vitest';
import { segmentsOf } from '../../src/api/engine.js';
import { phrases } from '../../src/api/phrases.js';
import { createBatchParser } from '../../src/batch/parse-batch.js';
import { toyModel } from '../toy-corpus.js';

const model = { bytes: await toyModel(), file: 'toy' };
const parse = (text, input, output) =>
  createBatchParser({ model, options: {}, input, output })({ segments: segmentsOf(text, input) });
const blocksOf = (text, input) => parse(text, input, 'conllu').text.split('\n\n').slice(0, -1);
const row = (id, word, tag = '_', head = '_') =>
  [id, word, '_', '_', tag, '_', head, '_', '_', '_'].join('\t');
const column = (block, at) => block.match(/^\d.*/gm).map((line) => line.split('\t')[at]);

test('a blank line gives no block, and the ids show where it was', () => {
  const blocks = blocksOf('it fell\n\nshe fell\n', 'lines');
  expect(blocks.map((block) => block.split('\n')[0])).toEqual(['# sent_id = 1', '# sent_id = 3']);
});

test('a refused sentence keeps its words and tags, under its first word', () => {
  const [block] = blocksOf('it/NOPE fell down\n', 'tagged');
  expect(block).toMatch(/^# sent_id = 1\n# error = .*NOPE.*\n# text = it fell down\n/);
  expect([column(block, 4), column(block, 6)]).toEqual([
    ['NOPE', '_', '_'],
    ['0', '1', '1'],
  ]);
});

test('a refused CoNLL-U sentence keeps its lines and its id, but not its heads', () => {
  const lines = [
    '# sent_id = a',
    '1\tit\tit\tPRON\tNOPE\tCase=Nom\t2\tnsubj\t2:nsubj\t_',
    '2\tfell\tfall\tVERB\t_\t_\t0\troot\t0:root\tSpaceAfter=No',
  ];
  const [error, ...kept] = blocksOf(lines.join('\n'), 'conllu')[0].split('\n');
  expect(error).toMatch(/^# error = .*NOPE/);
  expect(kept).toEqual([
    '# sent_id = a',
    '1\tit\tit\tPRON\tNOPE\tCase=Nom\t0\troot\t_\t_',
    '2\tfell\tfall\tVERB\t_\t_\t1\tdep\t_\tSpaceAfter=No',
  ]);
});

test('malformed lines are kept as comments in a sound block', () => {
  const [block] = blocksOf('1\tit\n2\tfell\n', 'conllu');
  expect(block).toContain('# input = 1\tit\n# input = 2\tfell\n');
  expect([column(block, 1), column(block, 9)]).toEqual([
    ['it', 'fell'],
    ['_', '_'],
  ]);
});

test('a sentence with undecodable bytes has question marks for them', () => {
  const segments = [{ text: 'it f\ufffdll', start: 0, line: 1, fault: 'bad bytes' }];
  const { text } = createBatchParser({ model, options: {}, input: 'tokens', output: 'conllu' })({
    segments,
  });
  expect(column(text, 1)).toEqual(['it', 'f?ll']);
});

test('words are written in NFC', () => {
  expect(column(blocksOf('cafe\u0301 fell', 'tokens')[0], 1)).toEqual(['caf\u00e9', 'fell']);
});

test('the text of a CoNLL-U sentence, and of its phrases, is the words', () => {
  const text = ['the', 'ladder', 'fell', '.'].map((word, i) => row(i + 1, word)).join('\n');
  const [sentence] = parse(text, 'conllu').records;
  expect(sentence.text).toBe('the ladder fell .');
  expect(phrases(sentence, 'NP').map((phrase) => phrase.text)).toEqual(['the ladder']);
});
