import { expect, test } from 'vitest';
import { compose, EspalierError, intersect, readFst, readSymbols } from '../../src/fst.js';

const TEXT = '0 1 a b\n1';
const machine = readFst(TEXT);

test.each([
  ['the transducer must be', () => readFst()],
  ["a file's text or bytes, not this list", () => readFst(['0 1 a b'])],
  ["a file's text or bytes, not a promise", () => readFst(Promise.resolve(TEXT))],
  ['the options must be an object, not null', () => readFst(TEXT, null)],
  ['"inputSymbols" must be a table from readSymbols', () => readFst(TEXT, { inputSymbols: 'a 1' })],
  ['"outputSymbols" must be a table', () => readFst(TEXT, { outputSymbols: { b: 1 } })],
  ['"inputSymbols" must be a table', () => readFst(TEXT, { inputSymbols: new Map([[1, 'a']]) })],
  ['"epsilon" must be a string, not 0', () => readFst(TEXT, { epsilon: 0 })],
  ['"onWarning" must be a function', () => readFst('', { onWarning: true })],
  ['"labels" must be one of', () => readFst(TEXT, { labels: 'names' })],
  ["the symbol table's text must be a string", () => readSymbols(Buffer.from('a 1'))],
  ['the options must be an object', () => readSymbols('a 1', null)],
  ['the machines must be a list', () => compose(machine, machine)],
  ['transducers from readFst', () => compose([TEXT])],
  ['transducers from readFst', () => intersect([{ finals: [0] }])],
  ['the input must be', () => compose([machine]).best()],
  ['the input must be', () => compose([machine]).best([1, 2])],
  ['the input must be', () => compose([machine]).best(Array(2))],
  ['the options must be an object, not 3', () => compose([machine]).best('a', 3)],
  ['"arcs" must be a boolean', () => compose([machine]).best('a', { arcs: 'yes' })],
])('a slip is answered with a sentence: %s', (message, call) => {
  expect(call).toThrow(EspalierError);
  expect(call).toThrow(message);
});

test('the readers pass over an index, null and options that they do not know', () => {
  expect([TEXT].map(readFst)).toEqual([machine]);
  expect(readFst(TEXT, { inputSymbols: null, comment: 'mine' })).toEqual(machine);
  expect(['a 1'].map(readSymbols)).toEqual([new Map([['a', 1]])]);
});
