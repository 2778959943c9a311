import { expect, test } from 'vitest';
import { scratchFolder } from '../../run-espalier.js';

const { run } = scratchFolder({
  'one.txt': '0 0 a x 1\n0 0 a y 2\n0 0 b <eps>\n0 0.5\n',
  'two.txt': '0 0 x p 3\n0 0 y q 1\n0\n',
  'other.txt': '0 0 a x 4\n0 0 a y\n0 0 b <eps>\n0\n',
  'numbers.txt': '0 1 1 2\n1 2 0 1\n2\n',
  'numbers.syms': 'eps 0\na 1\nb 2\n',
  'ab.txt': '0 1 a b\n1\n',
  'digit.txt': '0 1 a 7\n1\n',
  'accept.txt': '0 1 b 2\n1\n0 1 7 3\n',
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
  [['compose', 'one.txt'], 'c', { output: null, cost: null }],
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
  const { stdout } = run(
    ['fst', 'compose', 'one.txt', 'two.txt', '--characters', '--kbest', '5'],
    'ab\n\nc',
  );
  expect(stdout).toBe('q\t3.5\np\t4.5\n\t0.5\nno path\n');
});

test('a negative cycle is bad input', () => {
  const { status, stderr } = run(['fst', 'compose', 'one.txt', 'cycle.txt', '--text', 'b']);
  expect([status, stderr]).toEqual([
    1,
    'cycle.txt: there is a negative cycle through the states 0 -> 0\n',
  ]);
});
