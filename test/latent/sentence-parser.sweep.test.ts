import { describe, expect, test } from 'vitest';
import { MAX_WORDS } from '../../src/chart/plan.js';
import { MAX_EXHAUSTIVE_WORDS, SentenceParser } from '../../src/latent/sentence-parser.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { trainModel } from '../../src/train/train.js';
import { leaves } from '../../src/tree/tree.js';
import { range } from '../oracles/dense-algebra.js';
import { fullOnly } from '../sweep.js';

/** The only tree of `length` words, from 3 up, in a language of clauses joined by semicolons. */
function treeOf(length) {
  const clause = (words) => {
    const adjectives = words > 6 ? 0 : words - 3;
    const rest = words > 6 ? `(: ;) ${clause(words - 4)}` : '';
    return `(S (NP (DT the) ${'(JJ old) '.repeat(adjectives)}(NN pear)) (VP (VBD fell)) ${rest})`;
  };
  return readTrees(`(ROOT ${clause(length)})`)[0];
}

const wordsOf = (tree) => leaves(tree).map(({ word }) => word);
const treebank = range(120).map((i) => treeOf(3 + (i % 20)));
const model = await trainModel(treebank, { cycles: 1, guide: 'small' });

function expectTree(parser, length, fallback) {
  const gold = treeOf(length);
  const parse = parser.parse(wordsOf(gold));
  expect(parse.fallback).toBe(fallback);
  expect(Number.isFinite(parse.score)).toBe(true);
  expect(wordsOf(parse.tree)).toEqual(wordsOf(gold));
  if (fallback !== 'split') expect(toBrackets(parse.tree)).toBe(toBrackets(gold));
}

describe.each([
  ['with the guide', {}],
  ['without it', { guide: false }],
  ['by Viterbi', { objective: 'viterbi' }],
])('%s', (_, options) => {
  const parser = new SentenceParser(model, options);

  test('a sentence of 200 words gets its tree and a finite score', () => {
    expectTree(parser, 200, null);
  });

  test.each([
    ['ctf', MAX_WORDS],
    ['exhaustive', MAX_EXHAUSTIVE_WORDS],
  ])('%s search splits a sentence only beyond %i words', (search, limit) => {
    const limited = new SentenceParser(model, { ...options, search });
    expectTree(limited, limit - 1, null);
    expectTree(limited, limit, null);
    expectTree(limited, limit + 1, 'split');
  });

  test('a sentence is split after punctuation, so that its clauses stay whole', () => {
    const clause = treeOf(6);
    const words = range(MAX_WORDS >> 1).flatMap(() => [...wordsOf(clause), ';']);
    const tags = words.map((_, i) => leaves(clause)[i % 7]?.label ?? ':');
    const { tree, fallback } = parser.parse(words, tags);
    expect(fallback).toBe('split');
    const subject = toBrackets(clause.children[0].children[0]);
    expect(toBrackets(tree).split(subject).length - 1).toBe(MAX_WORDS >> 1);
  });

  test('when pruning loses every parse, the search is widened', () => {
    const passes = [{ level: 0, beam: -1 }];
    expectTree(new SentenceParser(model, options, { passes }), 9, 'widened');
  });

  test('when only the final grammar has no parse, G0 gives one', () => {
    const [grammar] = model.grammars;
    const rules = { ...grammar.rules, codes: grammar.rules.codes.map(() => 0) };
    const barren = { ...model, grammars: [{ ...grammar, rules }] };
    expectTree(new SentenceParser(barren, options), 9, 'coarse');
  });

  test('when no grammar has a parse, the largest pieces are joined', () => {
    const words = 'pear the old pear fell the pear the'.split(' ');
    const { tree, score, fallback } = parser.parse(words, 'NN DT JJ NN VBD DT NN DT'.split(' '));
    expect(fallback).toBe('joined');
    expect(Number.isFinite(score)).toBe(true);
    expect(toBrackets(tree)).toBe(
      '(ROOT (NN pear) (S (NP (DT the) (JJ old) (NN pear)) (VP (VBD fell))) ' +
        '(NP (DT the) (NN pear)) (DT the))',
    );
  });
});

test('a Viterbi score is right far below what f32 holds', () => {
  const parser = new SentenceParser(model, { objective: 'viterbi' });
  const scoreOf = (clauses) => {
    const gold = leaves(treeOf(4 * clauses + 3));
    const words = gold.map(({ word }) => (word === 'pear' ? 'quince' : word));
    return parser.parse(
      words,
      gold.map(({ label }) => label),
    ).score;
  };
  // Each further pair of clauses costs the same.
  const [short, middle, long] = [6, 8, 50].map(scoreOf);
  expect(long).toBeLessThan(Math.log(1e-45));
  expect(long).toBeCloseTo(short + 22 * (middle - short), 1);
});

describe('the number of trees times the words', () => {
  const parser = new SentenceParser(model);
  const parse = (length, inference) => () => parser.parse(wordsOf(treeOf(length)), [], inference);

  test.each([{ kbest: 10000 }, { samples: 10000 }, { objective: 'rerank-f1', riskSamples: 10000 }])(
    'is limited, for %o',
    (inference) => {
      expect(parse(240, inference)).toThrow(/10000 trees .* 240 words; ask for at most 2500/);
    },
  );

  test('counts all of a sentence that is parsed in parts', () => {
    expect(parse(400, { kbest: 2000 })).toThrow(/at most 1500/);
  });

  fullOnly()('may reach the limit', () => {
    expect(parse(60, { kbest: 10000 })().kbest.length).toBeGreaterThan(0);
  });
});
