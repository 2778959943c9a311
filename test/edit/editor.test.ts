import { describe, expect, test } from 'vitest';
import { randomScript } from '../../bench/parts/query/random-scripts.js';
import { edit } from '../../src/api/edit.js';
import { readTrees } from '../../src/api/trees.js';
import { EspalierError } from '../../src/base/errors.js';
import { randomFrom } from '../../src/base/random.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { leaf, phrase } from '../../src/tree/tree.js';

const read = (text) => readTrees(text, { raw: true });
const edited = (script, text, options?) => toBrackets(edit(script, read(text), options)[0]);

const ANNOTATED = String.raw`( (S (NP-SBJ-1 (DT the) (CD 1\/2) (NN -LRB-)) (VP (VBD fell) + (NP (-NONE- *-1)))))`;

describe('what no rule touches', () => {
  test('is the very same tree, even if a later rule undoes an earlier one', () => {
    const [tree] = read(ANNOTATED);
    expect(edit('PP=p\n\ndelete p', tree)[0]).toBe(tree);
    expect(edit('DT=d\n\nrelabel d X\n\nX=x\n\nrelabel x DT', tree)[0]).toBe(tree);
  });

  test('keeps its wrapper, tags, traces and escapes in a tree that changes', () => {
    const [tree] = read(ANNOTATED);
    const [result] = edit('VBD|CD=v\n\nrelabel v X', tree);
    expect(toBrackets(result)).toBe(ANNOTATED.replace(/VBD|CD/g, 'X'));
    expect(toBrackets(tree)).toBe(ANNOTATED);
  });

  test('keeps its offsets, as does a word that changes', () => {
    const words = [0, 1].map((start) => ({ ...leaf(`T${start}`, 'w'), start }));
    const [{ children }] = edit('T0=t < w=w\n\nrelabel t X\nrelabel w v', phrase('S', words));
    expect(children[0]).toEqual({ ...leaf('X', 'v'), start: 0 });
    expect(children[1]).toBe(words[1]);
  });
});

test("a parser's function tags are part of its labels", () => {
  const subject = { ...phrase('NP', [leaf('PRP', 'I')]), functions: ['SBJ'], coindex: 1 };
  const tree = phrase('S', [subject, { ...leaf('RB', 'now'), functions: ['TMP'] }]);
  const [result] = edit('RB-TMP=a $ NP-SBJ-1\n\nrelabel a /RB/ADV/', tree);
  expect(toBrackets(result)).toBe('(S (NP-SBJ-1 (PRP I)) (ADV-TMP now))');
  expect(result.children[0]).toBe(subject);
});

describe('a script', () => {
  test.each(['\n', '\r\n', '\r'])('has comments, blank lines and long patterns, with %j', (end) => {
    const script = [
      '\ufeff% One',
      '',
      'B|',
      '% Two',
      'C=x % Three',
      ' ',
      '',
      'relabel x /\\%/ % Four',
    ]
      .concat(['% Five', 'coindex x', '', '', 'a=w', '', 'relabel w z'])
      .join(end);
    expect(edited(script, '(A (B a) (C a))')).toBe('(A (%-1 z) (%-2 z))');
  });

  test('may use macros', () => {
    const macros = '# Verbs\n\nVERB\t/^VB.$/\n';
    expect(edited('VERB=v\n\nrelabel v V', '(VP (VBD fell))', { macros })).toBe('(VP (V fell))');
    expect(() => edit('', [], { macros: '\nVERB VB' })).toThrow('macros:2: a macro is a name');
  });

  test.each([
    ['A=a\n  < (B\n\ndelete a', 2, 'this "(" is never closed'],
    ['A=a\ndelete a', 2, 'a blank line must stand between'],
    ['A=a\n\ndelete a\n\nprune a', 5, 'this operation has no pattern'],
    ['A=a\n\ndelete a\nB=b\n\ndelete b', 4, 'a blank line must stand between a rule and the next'],
    ['A=a\n# c\n\ndelete a', 2, 'a comment starts with "%"'],
    ['% c\nA=a', 2, 'this pattern has no operations'],
    ['A=a\n\nremove a', 3, 'expected an operation'],
    ['A=a\n\ndelete a\ndelete b', 4, 'no node is named "b"'],
    ['A=a\n\ninsert (X x) < a', 3, 'expected a position'],
    ['A=a\n\ninsert (X (Y y) $+ a', 3, 'this "(" is not closed'],
    ['A=a\n\nadjoin (X Y) a', 3, 'this tree needs exactly one foot'],
    ['A=a\n\nrelabel a /A/$1/', 3, 'the expression has no group for $1'],
    ['A=a\n\nrelabel a /A/\\%{v}/', 3, 'the pattern has no variable "v"'],
    ['/(A)/#1%v=a\n\ndelete a', 1, 'in a script "%" starts a comment'],
    [`A=a\n\n${'['.repeat(5000)}`, 3, 'brackets may be nested at most'],
  ])('%# is refused with its line and the cause', (script, line, cause) => {
    expect(() => edit(script, [], { file: 'x.tsurgeon' })).toThrow(`x.tsurgeon:${line}: ${cause}`);
  });
});

describe('a rule that never ends', () => {
  test.each([
    ['relabel a A', 'never ends .* leaves the tree as it was'],
    ['move b >-1 a', 'never ends .* comes back every 2 matches'],
    ['insert (X x) >-1 a', 'seems never to end .* the limit on steps'],
    ['insert a >-1 a', 'seems never to end .* the limit on steps'],
    ['relabel b /^.*$/$0$0/', 'seems never to end .* the limit on steps'],
    [`adjoinF ${'(X '.repeat(90)}@${')'.repeat(90)} b`, 'seems never to end .* 1000 levels deep'],
  ])('%# is stopped and named', (operation, cause) => {
    const script = `Q=q\n\ndelete q\n\nA=a <1 __=b\n\n${operation}`;
    const run = () => edit(script, read('(A (B b) (C c))'), { maxSteps: 500_000 });
    expect(run).toThrow(new RegExp(`^script:5: this rule ${cause}`));
  });

  test('is not one that changes every word of a long sentence', () => {
    const words = Array.from({ length: 300 }, () => leaf('A', 'a'));
    const [{ children }] = edit('A=a\n\nrelabel a B', phrase('S', words));
    expect(children.map(({ label }) => label)).toEqual(words.map(() => 'B'));
  });
});

test('random scripts leave their input alone, and give a tree that reads back or a located error', () => {
  const text = '(ROOT (S (NP (DT the) (NN cat)) (VP (VBD sat) (PP (IN on) (NP (PRP it))))))';
  const [tree] = read(text);
  let changed = 0;
  for (let seed = 0; seed < 150; seed++) {
    const script = randomScript(randomFrom(seed));
    let result;
    try {
      [result] = edit(script, tree, { maxSteps: 100_000 });
    } catch (error) {
      expect(error instanceof EspalierError && error.message, script).toMatch(
        /^script:\d+: .* index 0/,
      );
    }
    if (!result?.children.length || result === tree) continue;
    changed++;
    expect(read(toBrackets(result)).map(toBrackets), script).toEqual([toBrackets(result)]);
  }
  expect(toBrackets(tree)).toBe(text);
  expect(changed).toBeGreaterThan(20);
});
