import { expect, test } from 'vitest';
import { compose, EspalierError, readFst, readSymbols } from '../../src/fst.js';
import { binaryFst } from './binary-fst.js';

const MACHINE = {
  arcs: [
    [2, 0, 1, 5, 0.1],
    [0, 1, 2, 0, 0.2],
  ],
  finals: [[1, 1]],
};
const tables = [{ '-': 0, a: 1, é: 2 }, { x: 5 }];
const fileOf = (options, machine = MACHINE) => binaryFst(machine, { start: 2, tables, ...options });
const withArc = (...arc) => ({ ...MACHINE, arcs: [arc, ...MACHINE.arcs] });

function read(bytes, options) {
  const warnings = [];
  const machine = readFst(bytes, {
    file: 'f',
    onWarning: (text) => warnings.push(text),
    ...options,
  });
  return {
    machine,
    warnings,
    best: (input) => compose([machine]).best(input, { maxMegabytes: 8 }),
  };
}

test.each([
  ['standard arcs', {}, []],
  ['64-bit weights', { arcType: 'tropical64' }, []],
  ['log arcs', { arcType: 'log' }, [expect.stringContaining('not a sum over paths')]],
  ['64-bit log arcs', { arcType: 'log64' }, [expect.stringContaining('"log64"')]],
  ['no count of its states', { states: -1 }, []],
])('a file with %s gives the cost that its decimals give', (_, options, expected) => {
  const { best, warnings } = read(fileOf(options));
  expect([best('a é'), warnings]).toMatchObject([{ output: 'x', cost: 1.3 }, expected]);
});

test("a path has the file's own numbers for states", () => {
  const [{ arcs, final }] = compose([read(fileOf()).machine]).best('a é', { arcs: true }).machines;
  expect([...arcs.map(({ from }) => from), final.state]).toEqual([2, 0, 1]);
});

test('bytes may be a view, a buffer, or a text', () => {
  const view = Uint8Array.of(9, ...fileOf()).subarray(1);
  for (const bytes of [view, view.slice().buffer, Buffer.from('\ufeff0 1 a x\n1 2 é <eps>\n2')])
    expect(read(bytes).best('a é').output).toBe('x');
});

test('without tables, labels are numbers, which a neighbour or a given table names', () => {
  const bare = fileOf({ tables: [] });
  expect(read(bare).best('1 2').output).toBe('5');
  const next = binaryFst(
    { arcs: [[0, 0, 5, 1, 0]], finals: [[0, 0]] },
    { tables: [{ x: 5 }, { y: 1 }] },
  );
  expect(compose([bare, next].map(readFst)).best('1 2').output).toBe('y');
  expect(read(bare, { inputSymbols: readSymbols('b 1\nc 2') }).best('b c').output).toBe('5');
});

test("a given table replaces the file's own, with a warning if they differ", () => {
  const { best, warnings } = read(fileOf(), { outputSymbols: readSymbols('y 5') });
  expect([best('a é').output, warnings]).toEqual([
    'y',
    [expect.stringContaining('table of output symbols')],
  ]);
  expect(read(fileOf(), { outputSymbols: readSymbols('x 5\ny 6') }).warnings).toEqual([]);
});

test('a symbol that is not UTF-8 is read as Latin-1', () => {
  const bytes = fileOf();
  bytes[bytes.lastIndexOf('x')] = 0xe9;
  expect(read(bytes).best('a é').output).toBe('é');
});

test('a machine with no start has no path', () => {
  const { best, warnings } = read(binaryFst({ arcs: [], finals: [] }, { start: -1 }));
  expect([best('').cost, warnings]).toEqual([null, [expect.stringContaining('no start')]]);
});

test.each([
  ['fstconvert --fst_type=vector', fileOf({ type: 'const' })],
  ['arcs of the type "lattice4"', fileOf({ arcType: 'lattice4' })],
  ['version 3, but only 2', fileOf({ version: 3 })],
  ['its header names no type', fileOf({ type: '\x1b[0m' })],
  ['big-endian', Buffer.from(fileOf().subarray(0, 4)).reverse()],
  ['a symbol table, not a transducer', fileOf().subarray(66)],
  ['its start is state 3, but it has 3 states', fileOf({ start: 3 })],
  ['28 bytes follow its last state', fileOf({ states: 2 })],
  ['end within its states', fileOf({ states: 2 ** 50 })],
  ['from state 0 to 9, which is no state', fileOf({}, withArc(0, 9, 1, 5, 0))],
  ['a negative label', fileOf({}, withArc(0, 1, -1, 5, 0))],
  ['state 0 has the weight NaN', fileOf({}, withArc(0, 1, 1, 5, NaN))],
  ['state 0 has the weight -Infinity', fileOf({}, withArc(0, 1, 1, 5, -Infinity))],
  [
    'the label 7 is not in the table of input symbols; give a fuller one',
    fileOf({}, withArc(0, 1, 7, 5, 0)),
  ],
  ['neither', Uint8Array.of(0xff, 0xfe, 0x30, 0)],
])('a refusal says: %s', (reason, bytes) => {
  expect(() => read(bytes)).toThrow(
    expect.objectContaining({
      code: 'bad-file',
      place: { file: 'f' },
      reason: expect.stringContaining(reason),
    }),
  );
});

test('a file that is cut anywhere after its magic number is called truncated', () => {
  const bytes = fileOf();
  for (let end = 4; end < bytes.length; end++)
    expect(() => read(bytes.subarray(0, end))).toThrow('truncated');
});

test('any changed byte gives a sound machine or a typed error', () => {
  const bytes = new Uint8Array(fileOf());
  const outcomes = [...bytes].map((byte, at) => {
    try {
      const { machine } = read(bytes.with(at, byte ^ (at % 2 ? 0xff : 0x01)));
      const isState = (state) => state >= 0 && state < machine.states.length;
      return (
        [...machine.from, ...machine.to].every(isState) &&
        ![...machine.weights, ...machine.finals].some(Number.isNaN)
      );
    } catch (error) {
      return error instanceof EspalierError ? 'refused' : error;
    }
  });
  expect(new Set(outcomes)).toEqual(new Set([true, 'refused']));
});
