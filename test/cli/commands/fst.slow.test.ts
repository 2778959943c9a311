import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../run-espalier.js';
import { binaryFst } from '../../transducer/binary-fst.js';

const MACHINE = { arcs: [[0, 1, 1, 1, 0.5]], finals: [[1, 0]] };
const BINARY = binaryFst(MACHINE, { tables: [{ a: 1 }, { x: 1 }] });

const { run } = scratchFolder({
  'one.txt': '0 0 a x 1\n0 0 a y 2\n0 0 b <eps>\n0 0.5\n',
  'two.txt': '0 0 x p 3\n0 0 y q 1\n0\n',
  'other.txt': '0 0 a x 4\n0 0 a y\n0 0 b <eps>\n0\n',
  'numbers.txt': '0 1 1 2\n1 2 0 1\n2\n',
  'numbers.syms': 'eps 0\na 1\nb 2\n',
  'ab.txt': '0 1 a b\n1\n',
  'digit.txt': '0 1 a 7\n1\n',
  'accept.txt': '0 1 b 2\n1\n0 1 7 3\n',
  'binary.fst': BINARY,
  'binary.fst.gz': gzipSync(BINARY),
  'bare.fst': binaryFst(MACHINE),
  'utf16.txt.gz': gzipSync(Buffer.from('\ufeff0 1 é b\n1\n', 'utf16le')),
  'cycle.txt': '0 0 <eps> <eps> -1\n0\n',
});

test.each([
  [['compose', 'one.txt', 'two.txt'], 'a b a', { output: 'q q', cost: 6.5 }],
  [['intersect', 'one.txt', 'other.txt'], 'a b', { output: 'y', cost: 2.5 }],
  [['compose', 'ab.txt', 'accept.txt', '--acceptor'], 'a', { output: 'b', cost: 2 }],
  [
    ['compose', 'ab.txt', 'accept.txt', '--no-acceptor', '--kbest', '2'],
    'a',
    { kbest: [{ output: '2', cost: 0 }] },
  ],
  [
    ['compose', 'digit.txt', 'accept.txt', '--acceptor-file', './accept.txt'],
    'a',
    { output: '7', cost: 3 },
  ],
  [['compose', 'ab.txt'], 'a a', { output: null, cost: null }],
  [['compose', 'binary.fst', 'two.txt'], 'a', { output: 'p', cost: 3.5 }],
  [['compose', 'binary.fst.gz'], 'a', { output: 'x', cost: 0.5 }],
  [['compose', 'utf16.txt.gz'], 'é', { output: 'b', cost: 0 }],
  [
    ['compose', 'numbers.txt', '--isymbols', 'numbers.syms', '--osymbols', 'numbers.syms'],
    'a',
    { output: 'b a', cost: 0 },
  ],
])('fst %j on %j writes one JSON record', (args, text, expected) => {
  const { status, stdout, stderr } = run(['fst', ...args, '--text', text, '--output', 'json']);
  expect([status, stderr]).toEqual([0, '']);
  expect(JSON.parse(stdout)).toMatchObject({ ...expected, popped: expect.any(Number) });
});

test('each line of standard input gets its own result', () => {
  const { status, stdout, stderr } = run(
    ['fst', 'compose', 'one.txt', 'two.txt', '--characters', '--kbest', '5'],
    'ab\n\nc',
  );
  expect(stdout).toBe('q\t3.5\np\t4.5\n\t0.5\nno path\n');
  expect([status, stderr]).toEqual([
    0,
    'standard input:3: unknown symbol "c": one.txt has no arc that reads it\n',
  ]);
});

test.each([
  [
    'compose one.txt',
    'ab',
    '"ab": one.txt has no arc that reads it; to read each character as a symbol, give --characters',
  ],
  ['compose bare.fst', 'a', 'so give their table with --isymbols'],
  [
    'intersect one.txt ab.txt',
    'a b c d e f g h',
    '"b", "c", "d", "e", "f" and 2 more: not every machine has',
  ],
])('fst %s names what it cannot read in %j', (args, text, message) => {
  const { stdout, stderr } = run(['fst', ...args.split(' '), '--text', text]);
  expect([stdout, stderr]).toEqual(['no path\n', expect.stringContaining(message)]);
});

test('--arcs lists the arcs under the best output', () => {
  const args = ['fst', 'compose', 'one.txt', 'two.txt', '--text', 'a b', '--arcs', '--kbest', '2'];
  expect(run(args).stdout.replaceAll('\t', '|').split('\n')).toEqual([
    'q|3.5',
    '  one.txt|0|0|a|y|2',
    '  one.txt|0|0|b|<eps>|0',
    '  one.txt|0|0.5',
    '  two.txt|0|0|y|q|1',
    '  two.txt|0|0',
    'p|4.5',
    '',
  ]);
  expect(JSON.parse(run([...args, '--output', 'json']).stdout).machines[1]).toEqual({
    file: 'two.txt',
    arcs: [{ from: 0, to: 0, input: 'y', output: 'q', weight: 1 }],
    final: { state: 0, weight: 0 },
  });
});

test('a binary machine may come through a pipe', () => {
  expect(run(['fst', 'compose', '-', '--text', 'a'], BINARY).stdout).toBe('x\t0.5\n');
});

test('a negative cycle is bad input', () => {
  const { status, stderr } = run(['fst', 'compose', 'one.txt', 'cycle.txt', '--text', 'b']);
  expect([status, stderr]).toEqual([
    1,
    'cycle.txt: there is a negative cycle through the states 0 -> 0\n',
  ]);
});
