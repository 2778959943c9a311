import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { escapeAtom, toBrackets, toPretty } from '../../src/formats/write-brackets.js';
import { isLeaf, leaf, phrase, type Tree } from '../../src/tree/tree.js';

const escaped = (tree) =>
  isLeaf(tree)
    ? leaf(escapeAtom(tree.label), escapeAtom(tree.word))
    : phrase(escapeAtom(tree.label), tree.children.map(escaped));

describe('writing brackets', () => {
  it('escapes brackets and spaces, and leaves a bare word bare', () => {
    const tree = phrase('S', [leaf('N', 'book(s)'), leaf('', '+'), leaf('CD', '2 000')]);
    expect(toBrackets(tree)).toBe('(S (N book-LRB-s-RRB-) + (CD 2\u00a0000))');
  });

  it('indents a phrase a line', () => {
    const [tree] = readTrees('(S (NP (D the) (N cat)) (VP (V sleeps)) (. .))');
    expect(toPretty(tree)).toBe(
      '(ROOT\n  (S\n    (NP (D the) (N cat))\n    (VP (V sleeps))\n    (. .)))',
    );
  });

  it('keeps a final backslash from the closing bracket, and reads the word back', () => {
    const tree = phrase('ROOT', [leaf('SYM', '\\'), leaf('NN', 'C:\\'), leaf('NN', 'a\\b')]);
    expect(toBrackets(tree)).toBe('(ROOT (SYM \\\u00a0) (NN C:\\\u00a0) (NN a\\b))');
    expect(readTrees(toBrackets(tree))).toEqual([tree]);
  });

  it("writes a word that was broken at a line's end in one piece", () => {
    expect(toBrackets(leaf('VBD', 'an-\r\n  nounced'))).toBe('(VBD an-nounced)');
  });

  it('refuses an empty word', () => {
    expect(() => toBrackets(leaf('N', ''))).toThrow('empty word');
  });

  it.each([toBrackets, toPretty])('%o reads back in the same shape', (write) => {
    const unit = fc.constantFrom(...'ab() \t\r\n\\#<*/\u00a0\u200a\ufeff猫😀');
    const label = fc.string({ unit, maxLength: 2 }).map((text) => text.trim());
    const word = fc.string({ unit, minLength: 1, maxLength: 3 });
    const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.tuple(label, word).map(([tag, text]) => leaf(tag, text)),
        fc
          .tuple(label, fc.array(tie('tree'), { minLength: 1, maxLength: 3 }))
          .map(([l, c]) => phrase(l, c)),
      ),
    }));
    const law = fc.property(fc.array(tree, { maxLength: 3 }), (trees) => {
      expect(readTrees(trees.map(write).join('\n'), { raw: true })).toEqual(trees.map(escaped));
    });
    fc.assert(law, { seed: 1, numRuns: 1000 });
  });
});
