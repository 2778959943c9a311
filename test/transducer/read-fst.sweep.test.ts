import { expect, test } from 'vitest';
import { compose, readFst, readSymbols } from '../../src/fst.js';
import { expectResultOrTypedError } from '../edited-text.js';
import { sweepSize } from '../sweep.js';

const best = (text, input, options) => compose([readFst(text, options)]).best(input);
const inputSymbols = readSymbols('<epsilon> 0\na 1\nb 2\n');
const outputSymbols = readSymbols('-\t0\r\nx\t5\r\n');
const digits = readSymbols('<eps> 0\n0 1\n1 2\n2 3\n');

test.each([
  ['tabs', '0\t1\ta\tx\t0.5\n1\t2\tb\t<eps>\n2\t1\n', {}],
  [
    'a byte-order mark, CRLF, blank lines and comments',
    '\ufeff# one two three\r\n0 1 a x .5\r\n\r\n 1  2 b <eps> 0 \r\n2 1e0',
    {},
  ],
  [
    'any numbers for states, and a final state first',
    '9000000000 Infinity\n7 3 b <eps> -1\n9000000000 7 a x 1.5\n3 1',
    {},
  ],
  [
    'symbols from tables',
    '0 1 a x 0.5\n1 2 b -\n2 3 <epsilon> -\n3 1',
    { inputSymbols, outputSymbols },
  ],
  ['numbers from tables', '0 1 1 5 0.5\n1 2 2 0\n2 3 0 0\n3 1', { inputSymbols, outputSymbols }],
  ['another name for epsilon', '0 1 a x 0.5\n1 2 b ε\n2 1', { epsilon: 'ε' }],
])('a transducer with %s reads as the clean file', (_, text, options) => {
  expect(best(text, 'a b', options)).toMatchObject({ output: 'x', cost: 1.5 });
});

test.each(['0', '#', '__proto__', 'a\u00a0b', '猫', '1.5'])(
  '%j is an ordinary symbol',
  (symbol) => {
    expect(best(`0 1 ${symbol} ${symbol}\n1`, symbol).output).toBe(symbol);
  },
);

test('an acceptor is known by a line of three fields, or by the option', () => {
  expect(best('0 1 a 2\n1 2 b\n2', 'a b')).toMatchObject({ output: 'a b', cost: 2 });
  expect(best('0 1 a 2\n1', 'a', { acceptor: true })).toMatchObject({ output: 'a', cost: 2 });
  expect(best('0 1 a 2\n1', 'a')).toMatchObject({ output: '2', cost: 0 });
});

test.each([
  ['0 1 a 0.5\n1', {}, [expect.stringContaining('give --acceptor')]],
  ['0 1 1 0\n1', {}, [expect.stringContaining('give --epsilon 0')]],
  ['0 1 1 0\n1', { epsilon: '0' }, []],
  ['\n', {}, [expect.stringContaining('the file is empty')]],
  ['0 1 zero 0\n1', {}, []],
  ['0 1 b 2\n1', {}, [expect.stringContaining('give --acceptor')]],
  ['0 1 b 2\n1 2 a 0\n2', {}, [expect.stringContaining('give --acceptor')]],
  ['0 1 b Infinity\n1', {}, [expect.stringContaining('give --acceptor')]],
  ['0 1 b 5\n1', { inputSymbols, outputSymbols }, [expect.stringContaining('give --acceptor')]],
  ['0 1 b 2\n1', { acceptor: false }, []],
  ['0 1 b 2 0\n1', {}, []],
  ['0 1 1 2\n1 2 2 1\n2 3 1\n3 4 1 1\n4', {}, [expect.stringContaining('line 3 has only three')]],
  [
    '0 1 1 2\n1',
    { inputSymbols: digits, outputSymbols: digits },
    [expect.stringContaining('give --labels')],
  ],
  ['0 1 1 2\n1', { inputSymbols: digits, outputSymbols: digits, labels: 'symbols' }, []],
])('%j with %o warns only of a real doubt', (text, options, expected) => {
  const warnings = [];
  readFst(text, { ...options, onWarning: (message) => warnings.push(message) });
  expect(warnings).toEqual(expected);
});

test.each([
  ['0 1 a x\nq 1 a x', {}, 'f:2: a state must be a whole number, not "q"'],
  ['\xd6\xfd\xb2~\x06\0\0\0vector', {}, 'f: this is a binary file; give readFst its bytes'],
  ['\x7fELF\0\0', {}, "f: this is a binary file, but not one of OpenFst's"],
  ['0 -1 a x', {}, 'f:1: a state must be a whole number, not "-1"'],
  ['0 1 a x 0,5', {}, 'f:1: a weight must be a number such as 0.5, or Infinity, not "0,5"'],
  ['0 1 a x\n\n1 -Infinity', {}, 'f:3: a weight must be'],
  ['0 1 a x 1e999', {}, 'f:1: a weight must be'],
  [
    '0 1 a x 1\n1 2 a',
    {},
    'f:2: an arc is "from to input output [weight]", but this line has 3 fields',
  ],
  ['0 1 a\n1 2 a x\n2 3 a x 1', {}, 'f:1: an arc is'],
  ['0 1 a x\n1 2 a\n2', {}, 'f:2: an arc is'],
  ['0 1 a\n1 2 b\n2 3 a x 1', {}, "f:3: an acceptor's arc is"],
  ['0 1 a x 1', { acceptor: true }, "f:1: an acceptor's arc is"],
  ['0 1 a x\n1 2 c x', { inputSymbols }, 'f:2: the label "c" is not in the table of input symbols'],
  [
    '0 1 a 5\n1 2 a 6',
    { outputSymbols },
    'f:2: the label "6" is not in the table of output symbols',
  ],
])('%j is refused at its line', (text, options, message) => {
  expect(() => readFst(text, { ...options, file: 'f' })).toThrow(message);
});

test.each([
  ['a 1\nb', 's:2: a line of a symbol table must be a symbol and a whole number'],
  ['a 1\na 2', 's:2: the symbol "a" already has the number 1'],
])('the symbol table %j is refused at its line', (text, message) => {
  expect(() => readSymbols(text, { file: 's' })).toThrow(message);
});

test('a mutated machine or symbol table gives a cost, no path or a typed error', () => {
  const machine = '0 1 a x 0.5\n1 1 <eps> y 1\n1 2 b <eps> -2\n2 1\n';
  const search = (text, options) => {
    const { cost } = compose([readFst(text, options)]).best('a b', { maxMegabytes: 8 });
    expect(Number.isFinite(cost ?? 0)).toBe(true);
  };
  const runs = sweepSize({ few: 50, all: 300 });
  expectResultOrTypedError(machine, search, runs);
  expectResultOrTypedError(
    '<eps> 0\na 1\nb 2\nc 3\n',
    (text) => search(machine, { inputSymbols: readSymbols(text) }),
    runs,
  );
});

test.each([
  ['symbols, as fstcompile takes them', '0 1 1 2\n1', {}, '1', '2'],
  ['numbers, if the option says so', '0 1 1 2\n1', { labels: 'numbers' }, '0', '1'],
  ['numbers on both tapes, if one tape needs them', '0 1 1 3\n1', {}, '0', '2'],
])('with a table of digits, labels are %s', (_, text, options, input, output) => {
  const tables = { inputSymbols: digits, outputSymbols: digits };
  expect(best(text, input, { ...tables, ...options }).output).toBe(output);
});

test('in the input, symbols with one number are the same, and number 0 is epsilon', () => {
  const table = readSymbols('0 0\n1 1\none 1\n');
  expect(best('0 1 1 x\n1', '0 one 0', { inputSymbols: table }).output).toBe('x');
});

test('beside a tape with a table, a tape of numbers has 0 as epsilon', () => {
  expect(best('0 1 a 0\n1 2 b 07\n2', 'a b', { inputSymbols }).output).toBe('7');
  expect(best('0 1 0 x\n1 2 3 x\n2', '3', { outputSymbols }).output).toBe('x x');
});

test.each([
  [{ inputSymbols }, ['0 1 a 2\n1', '0 1 b 9\n1'], 'a', '9'],
  [{ outputSymbols }, ['0 1 1 x\n1', '0 1 5 x\n1'], '1', 'x'],
])('with one table, a cascade is joined by number, case %#', (tables, texts, input, output) => {
  expect(compose(texts.map((text) => readFst(text, tables))).best(input).output).toBe(output);
});
