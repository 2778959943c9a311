import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readTrees } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { cleanTree } from '../../src/tree/clean.js';
import { leaf, phrase, type Tree } from '../../src/tree/tree.js';

function cleaned(text, options = {}) {
  const tree = cleanTree(readTrees(text, { raw: true })[0], options);
  return tree && toBrackets(tree);
}

describe('cleanTree', () => {
  it.each([
    '(S (V go))',
    '( (S (V go)))',
    '(TOP (S (V go)))',
    '(S1 (S (V go)))',
    '( (ROOT (S (V go))))',
    '(VROOT (S-IMP ( (V go))))',
  ])('puts %s under one ROOT', (text) => expect(cleaned(text)).toBe('(ROOT (S (V go)))'));

  it('keeps every child of the root, and a lone word', () => {
    expect(cleaned('( (S (V go)) (. .))')).toBe('(ROOT (S (V go)) (. .))');
    expect(cleaned('(UH Hello)')).toBe('(ROOT (UH Hello))');
  });

  it('cuts function tags and indices unless asked to keep them', () => {
    const text = '(S (NP-SBJ-1 (PRP$ a)) (NP=2 (-LRB- b) ($-LRB- c) (-- d)))';
    expect(cleaned(text)).toBe('(ROOT (S (NP (PRP$ a)) (NP (-LRB- b) ($-LRB- c) (-- d))))');
    expect(cleaned(text, { keepFunctionTags: true })).toBe(`(ROOT ${text})`);
  });

  it.each([
    '(NP (NP (-NONE- *)))',
    '(NP-SBJ *T*-1)',
    '(WNP-1 0)',
    '(C 0)',
    '(NP -NONE- *-1)',
    '*T*-2',
    '(CODE <TURN>)',
    '(ID text,1)',
  ])('removes %s', (empty) => expect(cleaned(`(S (V go) ${empty})`)).toBe('(ROOT (S (V go)))'));

  it('gives null for a tree with no words', () => {
    expect(cleaned('( (S (NP-SBJ *T*-1) (VP (-NONE- *?*))))')).toBeNull();
  });

  it('keeps words that only look like traces', () => {
    const text = '(ROOT (S (SYM *) (CD 0) (NN *T*) (NNP *T*-1) * (X 0)))';
    expect(cleaned(text)).toBe(text);
  });

  it('removes traces under tags in a CorpusSearch tree, but not the number 0', () => {
    expect(cleaned('( (IP (TO *) (P 0) (NUM-N 0)) (ID a,1))')).toBe('(ROOT (IP (NUM 0)))');
  });

  it('is idempotent and leaves its input alone', () => {
    const label = fc.constantFrom(
      '',
      'ROOT',
      'TOP',
      'TOP-1',
      'NP',
      'NP-SBJ',
      'C',
      'C-1',
      'NN',
      '-NONE-',
      'ID',
      '-',
    );
    const word = fc.constantFrom('a', '*', '0', '*T*-1', '-NONE-');
    const { tree } = fc.letrec<{ tree: Tree }>((tie) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.tuple(label, word).map(([tag, text]) => leaf(tag, text)),
        fc.tuple(label, fc.array(tie('tree'), { maxLength: 3 })).map(([l, c]) => phrase(l, c)),
      ),
    }));
    const law = fc.property(tree, fc.boolean(), (input, keepFunctionTags) => {
      const before = structuredClone(input);
      const once = cleanTree(input, { keepFunctionTags });
      expect(once && cleanTree(once, { keepFunctionTags })).toEqual(once);
      expect(input).toEqual(before);
    });
    fc.assert(law, { seed: 1, numRuns: 3000 });
  });

  it('refuses a tree nested 10,000 deep', () => {
    let tree: Tree = leaf('N', 'a');
    for (let i = 0; i < 10_000; i++) tree = phrase('NP', [tree]);
    expect(() => cleanTree(tree)).toThrow(/more than 1000 levels/);
  });
});
