import { describe, expect, it } from 'vitest';
import { evaluate } from '../../src/eval/evaluate.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { leaf, phrase } from '../../src/tree/tree.js';

const raw = (text) => readTrees(text, { raw: true });
const score = (gold, test, options = {}) => evaluate(raw(gold), raw(test), options);

describe('evaluate', () => {
  it('counts matches, crossings and tags', () => {
    const { all, byLabel } = score(
      '(S (NP (D a) (N b)) (VP (V c) (NP (N d))))',
      '(S (D a) (X (N b) (V c)) (NP (NP (NP (V d)))))',
    );
    expect(all).toMatchObject({
      recall: 50,
      precision: 40,
      exactMatch: 0,
      averageCrossing: 1,
      taggingAccuracy: 75,
    });
    expect(all.f1).toBeCloseTo(400 / 9);
    expect(byLabel[0]).toMatchObject({
      label: 'NP',
      goldBrackets: 2,
      testBrackets: 3,
      matchedBrackets: 1,
    });
  });

  it('disregards the root, function tags, punctuation and PRT against ADVP', () => {
    const { all } = score(
      '( (S (VP-1 (V go) (PRT (R up))) (. .)))',
      '(TOP (S (VP (V go) (ADVP (R up) (. .)))))',
    );
    expect(all).toMatchObject({ f1: 100, exactMatch: 100, goldBrackets: 3 });
  });

  it('lets gold tags decide what is punctuation', () => {
    const { all } = score("(NP (N dogs) (POS '))", "(NP (N dogs) ('' '))");
    expect(all).toMatchObject({ f1: 100, taggingAccuracy: 50 });
  });

  it('takes other labels to ignore and other punctuation tags', () => {
    const pair = ['(NP (N a) (N b) (PU 。))', '(X (NP (NML (N a)) (N b)) (PU 。))'] as const;
    expect(score(...pair).all.f1).toBe(0);
    expect(score(...pair, { ignoreLabels: ['NML', 'X'], punctuationTags: ['PU'] }).all.f1).toBe(
      100,
    );
  });

  it('counts a failed parse against recall', () => {
    const gold = raw('(S (N a)) (S (N b))');
    expect(evaluate(gold, [gold[0], null]).all).toMatchObject({
      failed: 1,
      precision: 100,
      recall: 50,
      exactMatch: 50,
    });
  });

  it('keeps a parsed word that looks like a trace under its label', () => {
    expect(score('(S (CD 0) (SYM *))', '(S (C 0) (NP *))').all.f1).toBe(100);
  });

  it('equates a bracket in a word with its escape', () => {
    expect(evaluate(raw('(S (X -LRB-))'), [phrase('S', [leaf('X', '(')])]).all.f1).toBe(100);
  });

  it('names the first token that differs', () => {
    expect(() => score('(S (N a) (N b))', '(S (N a) (N c))')).toThrow(/token 2: .*"b".*"c"/);
    expect(() => score('(S (N a) (N b))', '(S (N a))')).toThrow('the end of the sentence');
  });

  it('splits at 40 words, and scores 300 words against themselves as 100', () => {
    const ofLength = (n) => '(S (N a) '.repeat(n - 1) + '(. .)' + ')'.repeat(n - 1);
    const text = [40, 41, 300].map(ofLength).join('\n');
    expect(score(text, text)).toMatchObject({
      all: { sentences: 3, f1: 100 },
      upTo40: { sentences: 1 },
    });
  });

  it('never gives NaN', () => {
    expect(() => evaluate([], [])).toThrow('no trees to score');
    expect(Object.values(evaluate(raw('(. .)'), [null]).all).every(Number.isFinite)).toBe(true);
  });
});
