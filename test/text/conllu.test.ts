import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conlluHeads, conlluWords, looksLikeConllu } from '../../src/text/conllu.js';
import { createSplitter, givenTags, tokensOf } from '../../src/text/input-formats.js';
import { expectResultOrTypedError } from '../edited-text.js';

const row = (id, form, upos = '_', xpos = '_', head = '_') =>
  [id, form, '_', upos, xpos, '_', head, '_', '_', '_'].join('\t');

const LINES = [
  '# global.columns = ID FORM',
  '',
  "# text = I can't",
  row(1, 'I', 'PRON', 'PRP', 2),
  row('2-3', "can't"),
  row(2, 'ca', 'AUX', '_', 0),
  row(3, "n't", '_', 'RB', 2),
  row('3.1', 'go', 'VERB', 'VB'),
  '',
  ' ',
  row(1, '_'),
  row(2, '#'),
  row(3, '2 000'),
];

function blocksOf(...chunks) {
  const splitter = createSplitter('conllu');
  return [...chunks.flatMap((chunk) => [...splitter.push(chunk)]), ...splitter.end()];
}

test.each(['\n', '\r\n', '\r'])('only words are read, with their offsets, after %j', (ending) => {
  const input = LINES.join(ending);
  const sentences = blocksOf(input).map((block) => tokensOf(block, 'conllu'));
  const texts = sentences.map((words) => words.map(({ text }) => text));
  expect(texts).toEqual([
    ['I', 'ca', "n't"],
    ['_', '#', '2 000'],
  ]);
  expect(sentences.flat().map(({ start, end }) => input.slice(start, end))).toEqual(texts.flat());
  expect(sentences.flat().map(({ line }) => line)).toEqual([4, 6, 7, 11, 12, 13]);
});

test('how the stream is cut into chunks changes nothing', () => {
  const input = LINES.join('\r\n');
  const cuts = fc.array(fc.nat(input.length)).map((list) => [0, ...list.sort((a, b) => a - b)]);
  const property = fc.property(cuts, (starts) => {
    const chunks = starts.map((start, i) => input.slice(start, starts[i + 1]));
    expect(blocksOf(...chunks)).toEqual(blocksOf(input));
  });
  fc.assert(property, { seed: 1 });
});

test('a sentence is given out at its blank line, before the stream ends', () => {
  expect([...createSplitter('conllu').push(`${row(1, 'a')}\n\n`)]).toHaveLength(1);
});

test('a model gets XPOS, unless its own tags are the universal ones', () => {
  const words = conlluWords(blocksOf(LINES.join('\n'))[0]);
  expect(givenTags(words, ['NN', 'SYM', 'X'])).toEqual(['PRP', undefined, 'RB']);
  expect(givenTags(words, ['NOUN', 'VERB'])).toEqual(['PRON', 'AUX', 'RB']);
});

test('a bracket in a tag is spelt as the model spells it', () => {
  const tokens = ['(', '$-LRB-', ')'].map((tag) => ({ tag }));
  expect(givenTags(tokens, ['-LRB-', '$('])).toEqual(['-LRB-', '$(', ')']);
});

test('a mutated file gives words that slice back to it, or a typed error', () => {
  expectResultOrTypedError(LINES.join('\n'), (input) => {
    for (const { text, start, end } of blocksOf(input).flatMap(conlluWords)) {
      expect(input.slice(start, end)).toBe(text);
    }
  });
});

test.each([
  ['1 a _ _ _ _ 0 _ _ _', 'input:2: a CoNLL-U line has 10 fields with tabs between them'],
  [row(2, 'a'), 'input:2: expected word 1 of the sentence, but the ID is "2"'],
  [`${row(1, 'a')}\n${row(1, 'b')}`, /input:3: .* a blank line must end each sentence/],
  [row(1, ''), 'input:2: word 1 is empty'],
  ...['_', '1', '2', '-1'].map((head) => [
    row(1, 'a', '_', '_', head),
    'input:2: the HEAD of word 1',
  ]),
])('%j is refused with its line', (text, message) => {
  expect(() => conlluHeads(conlluWords(blocksOf(`\n${text}`)[0]))).toThrow(message);
});

test('a stream without blank lines is refused at the limit of a sentence', () => {
  expect(() => blocksOf(`${row(1, 'a'.repeat(1000))}\n`.repeat(1000))).toThrow(/input:1: .*limit/);
});

test('CoNLL-U is told from brackets by its first line of content', () => {
  expect(looksLikeConllu(LINES.join('\n'))).toBe(true);
  for (const text of ['', '# note\n(S (N a))', '(CD 1\t)', '#BOT ORIGIN\n0 S1', '#BOS 1\n1\tCARD'])
    expect(looksLikeConllu(text)).toBe(false);
});
