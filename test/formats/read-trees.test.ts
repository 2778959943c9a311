import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTrees, TreeReader } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { leaves } from '../../src/tree/tree.js';

const sentences = (trees) =>
  trees.map((tree) =>
    leaves(tree)
      .map(({ word }) => word)
      .join(' '),
  );

function lenient(text) {
  const warnings: string[] = [];
  const trees = readTrees(text, { skipBad: true, onWarning: (message) => warnings.push(message) });
  return { read: sentences(trees), warnings };
}

describe('readTrees', () => {
  it.each([
    '(S (N a) (V b))\n(S (N c))\n',
    '(S (N a) (V b))(S (N c))',
    '1\t(S\t(N a) (V b))\nnews-2\t( (S (N c)))',
    '(S\n\u00a0\u00a0(N a)\n\u00a0 \u00a0(V b)\u00a0\n\u00a0)\n\u00a0\n(S (N c))',
    '(S\u00a0(N\u00a0a)\u00a0(V\u00a0 b))\u00a0(\u00a0(S\u00a0\n\u3000\u2003(N c)))',
    '(S (N a) (V b))\n( END_OF_TEXT_UNIT )\n(S (N c))',
    '(S\r\n\t(N a)\r\n\t(V b)\r\n)\r\n\r\n(S (N c))',
    '(S (N a)\r (V b))\r(S (N c))\r\x1a',
    '(S\n(N a)\n(V b))\n(S\n(N c))',
    '( S ( N a ) ( V b ) )\n   ( S ( N\nc ) )',
    '\ufeff(S (N a) (V b))\n\ufeff(S (N c))',
    '# one (1\n(S (N a) (V b)) ; done :)\n/*\n(S (N x))\n*/\n/~*\nc\n*~/\n%% two\n(S (N c))',
    '*x* header *x*\n<DOC>\n<DATE> May (1996) </DATE>\n<S ID=1>\n(S (N a) (V b))\n</S>\n<S ID=2>(S (N c))</S>',
  ])('reads the layout %j', (text) => {
    expect(sentences(readTrees(text))).toEqual(['a b', 'c']);
  });

  it('takes bare words, backslashes, odd spaces and comment marks in a tree as words', () => {
    const [tree] = readTrees('(S (N a) + (X \\) (N 1\u00a02\u200a3)\n# (__proto__ <b>))');
    expect(leaves(tree).map(({ label, word }) => [label, word])).toEqual([
      ['N', 'a'],
      ['', '+'],
      ['X', '\\'],
      ['N', '1\u00a02\u200a3'],
      ['', '#'],
      ['__proto__', '<b>'],
    ]);
  });

  it('keeps odd spaces that are words, or within words, in a tree laid out with them', () => {
    const [tree] = readTrees('(S\n\u00a0(CD\u00a02\u00a0000)\n\u00a0(PU \u3000) (CD 3\u00a0000))');
    expect(leaves(tree).map(({ word }) => word)).toEqual(['2\u00a0000', '\u3000', '3\u00a0000']);
  });

  it('reads words that have brackets of their own, and may hold spaces', () => {
    const trees = readTrees(
      '(S (NP-SBJ (PRP (Kami))) (VP (VB (makan)) (NP (NN (nasi goreng)))))\n' +
        '(NP (NN (rumah sakit)))\n(SBAR (0) (S (NP-SBJ (*-1)) (VP (VB (ada)) (CD (0)))))',
    );
    expect(trees.map(toBrackets)).toEqual([
      '(ROOT (S (NP (PRP Kami)) (VP (VB makan) (NP (NN nasi\u00a0goreng)))))',
      '(ROOT (NP (NN rumah\u00a0sakit)))',
      '(ROOT (SBAR (S (VP (VB ada) (CD 0)))))',
    ]);
  });

  it.each([
    ['(S (NP (NN dogs)) (VP (VBP)))', 'input:1:23: "(VBP )" holds no word'],
    ['(S (X (A a)) (Y (B)))', '"(B )" holds no word'],
    ['(NP :Det (DP :Head (D :t "the")) :Head (N :t "cat"))', 'input:1:5: ":Det" names a function'],
    ['(NP (N :t "cat"))', '":t" names a function or feature'],
    ['(S (N a))\n(S (NN ))', 'input:2:4: "(NN )" holds no word'],
    [
      '(S (N a))\n(S (N b)\n(S (N c))',
      'input:2:1: unbalanced brackets: the tree that starts here lacks 1',
    ],
    ['(S\n  (N a)))', 'input:2:9: unbalanced brackets: this ")" closes nothing'],
    [
      '(S (N a))\nHello there',
      'input:2:1: expected a tree in Penn brackets, but found the text "Hello"',
    ],
    ['(S (N a))\n/* open\n(S (N b))', 'input:2: the comment that starts here is never closed'],
  ])('locates the fault in %j', (text, message) => {
    expect(() => readTrees(text)).toThrow(message);
  });

  it.each([
    '(ROOT (S (N a)))\n(ROOT (S (N x))\n(ROOT (S (N b)))',
    '(ROOT (S (N a))) (ROOT (S (N x)) (ROOT (S (N b)))',
    '(S (N a))\n(S (N x)\n(NP (N b))',
    '(S (N a))\n(S (N x)) (V y))\n(S (N b))',
    '( (S (N a)))\n( (S (N x)))\n     (V y)\n     (V z)))\n( (S (N b)))',
    '(S (N a))\n\n(S\n  (NP (N x)\n  (V y))\n\n(S\n  (N b))',
    '<S>\n(S (N a))\n</S>\n<S>\n(S (N x)\n</S>\n<S>\n(S (N b))\n</S>',
  ])('loses only the bad tree of %j with skipBad', (text) => {
    expect(lenient(text)).toEqual({
      read: ['a', 'b'],
      warnings: [expect.stringContaining('unbalanced')],
    });
  });

  it('does not let a missing bracket cancel a later extra one', () => {
    const { read, warnings } = lenient('(S (N x)\n(S (N a))\n(S (N y)))\n(S (N b))');
    expect(read).toEqual(['a', 'b']);
    expect(warnings).toHaveLength(2);
  });

  it('recovers thousands of trees after an unclosed one', () => {
    const { read, warnings } = lenient('(S (N x)\n' + '(NP (N a))\n'.repeat(5000));
    expect([read.length, warnings.length]).toEqual([5000, 1]);
  });

  it('counts the trees that have no words', () => {
    expect(lenient('(S (N a))\n( (CODE x))\n(())\n(S (-NONE- *))')).toEqual({
      read: ['a'],
      warnings: [expect.stringMatching(/3 trees with no words.*line 2/)],
    });
  });

  it('says once that words carry lemmas, unless it is told where they are', () => {
    const text = '( (S (V went=go) (N well-being=well-being) (N x)) (ID a))\n'.repeat(40);
    expect(lenient(text).warnings).toEqual([expect.stringContaining('--lemma-separator =')]);
    expect(readTrees(text, { lemmaSeparator: '=', onWarning: expect.unreachable })).toHaveLength(
      40,
    );
  });

  it('refuses CoNLL by name, even with skipBad', () => {
    const text = '# text = Go\n1\tGo\tgo\tVERB\tVB\t_\t0\troot\t_\t_';
    expect(() => lenient(text)).toThrow('input:2: this file is CoNLL, which has no phrases');
  });

  it('reads up to the nesting limit, and reads its own output there', () => {
    const nested = (depth) => '(X '.repeat(depth) + 'a' + ')'.repeat(depth);
    const written = toBrackets(readTrees(nested(1000))[0]);
    expect(toBrackets(readTrees(written)[0])).toBe(written);
    for (const depth of [1001, 10_000]) {
      expect(() => readTrees(nested(depth))).toThrow(/input:1:\d+: .* more than 1000 levels/);
    }
  });

  it('gives the same trees and warnings wherever the chunks are cut', () => {
    const text = '# c\r\n( (S (N a)\r\n  (V b)))\r\n(S (N x)\r\n(S (N c))\r\n(S (NN ))';
    const law = fc.property(fc.array(fc.nat(text.length)), (cuts) => {
      const warnings: string[] = [];
      const reader = new TreeReader({
        skipBad: true,
        onWarning: (message) => warnings.push(message),
      });
      const ends = [...cuts.sort((a, b) => a - b), text.length];
      const trees = ends.flatMap((end, i) => [...reader.push(text.slice(ends[i - 1] ?? 0, end))]);
      expect({
        read: sentences([...trees, ...reader.end()].map(({ tree }) => tree)),
        warnings,
      }).toEqual(lenient(text));
    });
    fc.assert(law, { seed: 1 });
  });
});
