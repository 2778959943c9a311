import { describe, expect, test } from 'vitest';
import { readTrees } from '../../../src/formats/read-trees.js';
import { toBrackets } from '../../../src/formats/write-brackets.js';
import { MAX_WORDS } from '../../../src/lexicalized/pcfg/chart.js';
import { PcfgParser } from '../../../src/lexicalized/pcfg/parser.js';
import { PCFG_KINDS, toTree } from '../../../src/lexicalized/pcfg/pcfg.js';
import { trainPcfg } from '../../../src/lexicalized/pcfg/train.js';
import { wordsOf } from '../../../src/train/held-out.js';
import { readHeadRules } from '../../../src/tree/head-rules.js';
import { HeadFinder } from '../../../src/tree/heads.js';
import { leaves, phrase } from '../../../src/tree/tree.js';
import { randomTrees } from '../../oracles/random-trees.js';

const heads = new HeadFinder(readHeadRules('S left V\nNP right N\n* right-any D NP'));
const [first, second, ...others] = randomTrees(300, 1);
const RANDOM = [
  ...others,
  phrase('ROOT', [...first.children, ...second.children]),
  ...readTrees('(UH Hello) (@NP (NP_1 (N N) (ROOT (N a) (__proto__ b))) (NP (NP c)))'),
];

describe.each(['basic', 'pa', 'ling'])('PCFG %s', (kind) => {
  test('derives each training tree with its heads', async () => {
    const { pcfg, derivations } = await trainPcfg(RANDOM, { kind, heads });
    const { parents, lefts, rights, tags } = pcfg.backbone;
    RANDOM.forEach((tree, t) => {
      const derived = toTree(pcfg, wordsOf(tree), derivations[t]);
      expect(derived).toEqual({ tree, heads: heads.dependencies(tree) });
      const stack = [];
      for (const rule of derivations[t]) {
        const children = rule < 0 ? [] : [lefts[rule], rights[rule]].filter((child) => child >= 0);
        expect(stack.splice(stack.length - children.length).join()).toBe(children.join());
        stack.push(rule < 0 ? ~rule : parents[rule]);
      }
      expect(stack).toEqual([tags]);
    });
  });

  test('gives its trees a total probability of at most 1, and loses only part of it', async () => {
    const { backbone, costs } = (await trainPcfg(RANDOM, { kind, heads })).pcfg;
    const { labels, tags, parents, lefts, rights } = backbone;
    let tops = labels.map(() => 0);
    for (let depth = 0; depth < 100; depth++) {
      const bottoms = labels.map((_, state) => Number(state < tags));
      const unaries = labels.map(() => 0);
      parents.forEach((parent, rule) => {
        const probability = Math.exp(-costs[rule]);
        if (lefts[rule] < 0) unaries[parent] += probability * bottoms[rights[rule]];
        else bottoms[parent] += probability * tops[lefts[rule]] * tops[rights[rule]];
      });
      tops = bottoms.map((mass, state) => mass + unaries[state]);
    }
    // Unseen chains are left out, and costs are rounded. Smoothing also gives mass to rules that
    // are too unlikely to keep, and random trees have many of those.
    expect(tops[tags]).toBeGreaterThan(kind === 'ling' ? 0.4 : 0.5);
    expect(tops[tags]).toBeLessThan(1.02);
  });
});

const clause = (subject, object) => `(S (NP ${subject}) (VP (VBP see) (NP ${object})))`;
const CLAUSES = readTrees(
  clause('(PRP we)', '(DT the) (NNS cats)').repeat(3) +
    clause('(DT the) (NNS dogs)', '(DT the) (NNS cats)'),
);

test.each([
  ['basic', (3 / 8) * (5 / 8)],
  ['pa', 3 / 4],
])('PCFG %s gives a tree the relative frequencies of its rules', async (kind, probability) => {
  const { pcfg, derivations } = await trainPcfg(CLAUSES, { kind });
  const cost = derivations[0].reduce((sum, rule) => sum + (pcfg.costs[rule] ?? 0), 0);
  expect(cost).toBeCloseTo(-Math.log(probability), 1);
});

test('Markov rules build a longer phrase than was seen, and whole rules cannot', async () => {
  const noun = (adjectives) => `(ROOT (NP (DT the)${' (JJ old)'.repeat(adjectives)} (NN cat)))`;
  const trees = readTrees(noun(3) + noun(4));
  const [long] = readTrees(noun(7));
  const parse = async (kind) => {
    const { pcfg } = await trainPcfg(trees, { kind });
    return new PcfgParser(pcfg).parse(
      wordsOf(long),
      leaves(long).map(({ label }) => label),
    );
  };
  expect(await parse('ling')).toMatchObject({ tree: long, fallback: null });
  expect((await parse('basic')).fallback).toBe('joined');
});

describe.each(PCFG_KINDS)('PCFG %s alone', async (kind) => {
  const parser = new PcfgParser((await trainPcfg(CLAUSES, { kind, cycles: 1 })).pcfg);

  test('parses an unknown word, and gives the heads', () => {
    const parse = parser.parse(['we', 'see', 'the', 'rats']);
    expect(toBrackets(parse.tree)).toBe(`(ROOT ${clause('(PRP we)', '(DT the) (NNS rats)')})`);
    expect(parse).toMatchObject({ heads: [2, 0, 4, 2], fallback: null });
  });

  test('keeps given tags that no rule allows, and refuses one that it lacks', () => {
    const { tree, fallback } = parser.parse(['the', 'the'], ['DT', 'DT']);
    expect([toBrackets(tree), fallback]).toEqual(['(ROOT (DT the) (DT the))', 'joined']);
    expect(() => parser.parse(['the'], ['XY'])).toThrow('no tag "XY"');
  });

  test.each([MAX_WORDS, MAX_WORDS + 1])('gives %i words a tree', (length) => {
    const words = Array.from({ length }, (_, i) => ['we', 'see', 'the', 'cats'][i % 4]);
    const { tree, score } = parser.parse(words);
    expect(wordsOf(tree)).toEqual(words);
    expect(score).toBeGreaterThan(-Infinity);
  });
});
