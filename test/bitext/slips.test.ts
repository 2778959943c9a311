import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as browser from '../../src/bitext-browser.js';
import {
  alignWords,
  encodeBitextModel,
  EspalierError,
  loadBitextModel,
  readPairs,
  saveBitextModel,
  trainBitext,
} from '../../src/bitext.js';

const fixture = (name) => readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
const model = await loadBitextModel(fixture('bitext-version-1.espalier'));
const parser = fixture('version-1.espalier');
const pair = { source: 'a cat', target: 'un gato' };

test.each([
  ['the pairs must be a list', () => alignWords('pairs.tsv')],
  ['the pair at index 0: a pair must be', () => alignWords([null])],
  ['the source must be a text', () => alignWords([['a cat', 'un gato']])],
  ['the alignment must be', () => alignWords([{ ...pair, alignment: 1 }])],
  ['a link must be', () => alignWords([{ ...pair, alignment: [Object.create(null)] }])],
  ['is not a link', () => alignWords([{ ...pair, alignment: [[Symbol(), 0]] }])],
  ['"gold" must be a list of pairs', () => alignWords([pair], { gold: 'gold.tsv' })],
  ['the options must be an object', () => alignWords([pair], null)],
  ['the pairs must be a list', () => trainBitext(Promise.resolve([pair]), { parser })],
  ['"type" must be one of', () => trainBitext([pair], { type: 'words' })],
  ['"parser" must be', () => trainBitext([pair], { parser: 1 })],
  ['must be', () => trainBitext([pair], { parser: model })],
  ['must be', () => browser.trainBitext([pair], { parser: {} })],
  ['the options must be an object', () => browser.trainBitext([pair])],
  ['the path must be a string', () => readPairs(['pairs.tsv'])],
  ['the options must be an object', () => readPairs('pairs.tsv', 'tokens')],
  ['the source of a model must be', () => loadBitextModel()],
  ['the source of a model must be', () => browser.loadBitextModel(model)],
  ['the model must be a bitext model', () => encodeBitextModel(Promise.resolve(model))],
  ['the path must be a string', () => saveBitextModel('pairs.bitext', model)],
  ['the model must be a bitext model', () => saveBitextModel(undefined, 'pairs.bitext')],
  ['a pair must be', () => model.parse('a cat')],
  ['the options must be an object', () => model.parse('a cat', 'un gato')],
  ['the target must be a text', () => model.parse({ source: 'a cat' })],
])('a slip is answered with a sentence: %s', async (message, call) => {
  const error = await (async () => call())().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(EspalierError);
  expect(error.message).toContain(message);
});
