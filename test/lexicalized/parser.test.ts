import { describe, expect, test } from 'vitest';
import { encodeModel, Model, modelFromBytes } from '../../src/api/model.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { LexicalizedParser } from '../../src/lexicalized/parser.js';
import { MAX_WORDS } from '../../src/lexicalized/pcfg/chart.js';
import { trainLexicalized } from '../../src/lexicalized/train.js';
import { leaves } from '../../src/tree/tree.js';
import { yieldOf } from '../oracles/lexicalized.js';
import { toyTreebank } from '../toy-treebank.js';

/** The tags are the same in both, so only the words can tell where the PP belongs. */
const ATTACHMENTS = [
  '(ROOT (S (NP (PRP she)) (VP (VBD moved) (NP (DT the) (NN pear)) (PP (IN into) (NP (DT the) (NN shed)))) (. .)))',
  '(ROOT (S (NP (PRP she)) (VP (VBD moved) (NP (NP (DT the) (NN branch)) (PP (IN of) (NP (DT the) (NN pear))))) (. .)))',
];
const trees = readTrees(toyTreebank(100) + `${ATTACHMENTS.join('\n')}\n`.repeat(10));
const textsOf = (tree) => leaves(tree).map(({ word }) => word);
const SENTENCE = 'the bird saw a ladder .'.split(' ');

function expectWhole({ tree, heads, score }, texts) {
  expect(textsOf(tree)).toEqual(texts);
  expect(yieldOf(heads, heads.indexOf(0))).toHaveLength(texts.length);
  expect(Number.isFinite(score)).toBe(true);
}

describe.each(['factored', 'joint'])('a %s parser', async (type) => {
  const model = await trainLexicalized(trees, { type, pcfg: 'basic' });
  const parser = new LexicalizedParser(model);

  test('gives phrases, heads and counts', () => {
    const { tree, heads, fallback, stats } = parser.parse(SENTENCE);
    expect(toBrackets(tree)).toBe(
      '(ROOT (S (NP (DT the) (NN bird)) (VP (VBD saw) (NP (DT a) (NN ladder))) (. .)))',
    );
    expect({ heads, fallback }).toEqual({ heads: [2, 3, 0, 5, 3, 3], fallback: null });
    expect(stats.popped).toBeGreaterThan(SENTENCE.length);
  });

  test('attaches a phrase by its words', () => {
    for (const brackets of ATTACHMENTS) {
      expect(toBrackets(parser.parse(textsOf(readTrees(brackets)[0])).tree)).toBe(brackets);
    }
  });

  test('keeps a given tag, and names one that it lacks', () => {
    const { tree } = parser.parse('the saw fell .'.split(' '), [undefined, 'NN']);
    expect(leaves(tree).map(({ label }) => label)).toEqual(['DT', 'NN', 'VBD', '.']);
    expect(() => parser.parse(SENTENCE, ['XYZ'])).toThrow('no tag "XYZ"');
  });

  test.each(['astar', 'ucs', 'hastar', 'agenda-ctf', 'exhaustive'])(
    '%s marks a tree that no rule allows',
    (search) => {
      const parse = new LexicalizedParser(model, { search }).parse(['the', 'the'], ['DT', 'DT']);
      expectWhole(parse, ['the', 'the']);
      expect(parse.fallback).toBe('joined');
    },
  );

  test.each([MAX_WORDS - 1, MAX_WORDS, MAX_WORDS + 1, 500])('parses %i words', (length) => {
    const texts = Array.from({ length }, (_, i) => SENTENCE[i % SENTENCE.length]);
    const parse = parser.parse(texts);
    expectWhole(parse, texts);
    expect(parse.fallback === 'split').toBe(length > MAX_WORDS);
  });

  test.each(['astar', 'ucs', 'hastar', 'exhaustive'])(
    '%s marks a tree found past its budget',
    (search) => {
      const parse = new LexicalizedParser(model, { search, maxItems: 3 }).parse(SENTENCE);
      expectWhole(parse, SENTENCE);
      expect(parse.fallback).toBe('budget');
    },
  );

  test('throws once it is aborted', () => {
    const aborted = new LexicalizedParser(model, { signal: AbortSignal.abort() });
    expect(() => aborted.parse(SENTENCE)).toThrow(expect.objectContaining({ code: 'aborted' }));
  });
});

describe('the parts of a factored model', async () => {
  const model = await trainLexicalized(trees, { type: 'factored', pcfg: 'basic' });

  test('the PCFG alone cannot attach by words', () => {
    const parser = new LexicalizedParser(model, { part: 'pcfg' });
    const [one, other] = ATTACHMENTS.map((tree) => parser.parse(textsOf(readTrees(tree)[0])).heads);
    expect(one).toEqual(other);
  });

  test('the dependency model alone gives heads and unlabelled phrases', () => {
    const { tree, heads } = new LexicalizedParser(model, { part: 'dependencies' }).parse(SENTENCE);
    expect(heads).toEqual([2, 3, 0, 5, 3, 3]);
    expect(toBrackets(tree)).toBe(
      '(ROOT (X (X (DT the) (NN bird)) (VBD saw) (X (DT a) (NN ladder)) (. .)))',
    );
  });

  test('a learned heuristic must have been trained', () => {
    expect(() => new LexicalizedParser(model, { heuristic: 'learned' })).toThrow('no learned');
  });
});

test('a latent PCFG part survives its file, and A* over it agrees with uniform-cost search', async () => {
  const trained = await trainLexicalized(trees, { type: 'factored', pcfg: 'latent', cycles: 2 });
  const model = Model.contents(modelFromBytes(encodeModel(new Model(trained))));
  for (const brackets of ATTACHMENTS) {
    const texts = textsOf(readTrees(brackets)[0]);
    const [astar, ucs] = ['astar', 'ucs'].map((search) =>
      new LexicalizedParser(model, { search }).parse(texts),
    );
    expect([toBrackets(astar.tree), astar.score]).toEqual([brackets, ucs.score]);
  }
});
