import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../run-espalier.js';

const { run, start, path } = scratchFolder({
  'a.mrg': `( (S (NP-SBJ (DT The) (JJ big) (JJ red) (NN cat))
     (VP (VBD slept))))

( (S (NP-SBJ (-NONE- *))
     (VP (VB Go) (NP (NN home)))))
`,
});
const grep = (...args) => run(['grep', ...args, 'a.mrg']);
const records = ({ stdout }) =>
  stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

test.each([
  [['NP'], '(NP (NN home))\n'],
  [['-NONE- < /\\*/', '-n'], 'a.mrg:4:(-NONE- *)\n'],
  [['@NP', '--count'], '3\n'],
  [['XP', '--count'], '0\n'],
  [['NP', '--clean', '--output', 'words'], 'The big red cat\nhome\n'],
  [['@NP <: __', '--output', 'label'], 'NP-SBJ\nNP\n'],
  [['__ > NN'], 'cat\nhome\n'],
  [['VP < NP', '--output', 'pretty'], '(VP\n  (VB Go)\n  (NP (NN home)))\n\n'],
  [['@NP < JJ=a < __=b ?< XP=c', '--node', 'a'], '(JJ big)\n(JJ red)\n'],
  [['@NP < JJ=a', '--all', '-c'], '2\n'],
  [['JJ', '--whole', '--output', 'words'], 'The big red cat slept\n'],
  [['JJ', '--invert', '--output', 'words'], '* Go home\n'],
])('grep %j', (args, stdout) =>
  expect(grep(...args)).toMatchObject({ stdout, stderr: '', status: 0 }),
);

test('JSON has the file, the line, and offsets into the words of the tree', () => {
  const home = { span: [2, 3], text: 'home', start: 5, end: 9 };
  expect(records(grep('/^(V)P/#1%x < NP=it', '--output', 'json'))).toEqual([
    {
      ...{ file: 'a.mrg', line: 4, label: 'VP', brackets: '(VP (VB Go) (NP (NN home)))' },
      ...{ span: [1, 3], text: 'Go home', start: 2, end: 9, sentence: '* Go home' },
      names: { it: { label: 'NP', brackets: '(NP (NN home))', ...home } },
      variables: { x: 'V' },
    },
  ]);
});

test('text is parsed first, and the offsets slice back to it', () => {
  const input = 'It rained.\n\nShe planted the  old\ntree.\n';
  const [match, ...rest] = records(
    run(['grep', 'NP < DT', '--input', 'text', '--output', 'json'], input),
  );
  expect([match.line, input.slice(match.start, match.end), rest]).toEqual([
    3,
    'the  old\ntree',
    [],
  ]);
  expect(match.text).toBe('the  old\ntree');
  expect(run(['grep', 'NP < DT', '--text', input, '--output', 'words']).stdout).toBe(
    'the old tree\n',
  );
});

test('a line that cannot be parsed is reported, and the others are searched', () => {
  const result = run(['grep', 'NN', '--input', 'tagged', '-n'], 'a/XYZ\n\nthe/DT cat/NN\n');
  expect(result).toMatchObject({ status: 1, stdout: 'standard input:3:(NN cat)\n' });
  expect(result.stderr).toMatch(/^standard input:1: .*XYZ/);
});

test.each([
  [['NP < (PP'], 'bad pattern: this "(" is never closed\n  NP < (PP\n       ^\n'],
  [['NP', '--node', 'a'], 'names no node "a"'],
  [['NP', '--cuont'], "unknown option '--cuont'"],
  [['NP', '--text', 'Hello'], 'either --text or files'],
  [['NP', '-m', 'model'], 'add --input text'],
  [['NP', '-o', 'a.mrg'], 'also an input'],
])('grep %j is wrong usage', (args, message) => {
  expect(grep(...args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a tree past the limit of steps is named, and the matches before it are kept', () => {
  const input = `(A b)\n(A ${'(B c) '.repeat(100)})\n(A d)\n`;
  const stopped = run(['grep', 'A', '--max-steps', '500', '-o', 'out'], input);
  expect([stopped.status, readFileSync(path('out'), 'utf8')]).toEqual([1, '(A b)\n']);
  expect(stopped.stderr).toMatch(
    /^Warning: out holds only the results before the error.\nstandard input:2: the pattern takes more than 500 steps/,
  );
  expect(run(['grep', 'A', '--max-steps', '500', '--skip-bad'], input).stdout).toBe(
    '(A b)\n(A d)\n',
  );
});

test('matches come while the input is open, and a closed output ends the search quietly', async () => {
  const child = start(['grep', 'NN']);
  const trees = '(S (NN cat))\n'.repeat(2000);
  let errors = '';
  child.stderr.on('data', (chunk) => (errors += chunk));
  child.stdin.on('error', () => undefined).write(trees);
  expect(String(await once(child.stdout, 'data'))).toMatch(/^\(NN cat\)\n/);
  child.stdout.destroy();
  child.stdin.write(trees);
  expect([(await once(child, 'close'))[0], errors]).toEqual([0, '']);
});
