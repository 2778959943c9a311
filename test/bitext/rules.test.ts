import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { binarizeRule } from '../../src/bitext/train/binarize-rule.js';
import { extractRules } from '../../src/bitext/train/extract-rules.js';
import { NOTHING, RARE_WORD } from '../../src/bitext/grammar.js';
import { learnModel } from '../../src/bitext/train/learn-model.js';
import { BitextModel } from '../../src/bitext/api/model.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { randomExamples } from './random-pairs.js';

const treeOf = (text) => readTrees(text, { raw: true })[0];

function rulesOf(text, partners, targetLength) {
  return extractRules(treeOf(text), partners, targetLength).map(({ parent, children, order }) => {
    const target = order.map((child) => (child === NOTHING ? '_' : child));
    return `${parent.label} > ${children.map(({ label }) => label).join(' ')} : ${target.join(' ')}`;
  });
}

test("the paper's example gives its rule: translation systems, sistemas de traducción", () => {
  expect(rulesOf('(ROOT (NP (NN translation) (NNS systems)))', [2, 0], 3)).toEqual([
    'NP > NN NNS : 1 _ 0',
    'ROOT > NP : 0',
  ]);
});

const CROSSED = '(ROOT (S (NP (PRP he)) (VP (VBZ sees) (NP (PRP her)))))';

test('a phrase whose translation is broken up lies inside the rule above it', () => {
  expect(rulesOf(CROSSED, [1, 0, 2], 3)).toContain('S > NP VBZ NP : 1 0 2');
});

test('a parse puts such a phrase back into the English tree', async () => {
  const pair = { source: ['he', 'sees', 'her'], target: ['gwel', 'ef', 'hi'] };
  const links = [
    [0, 1],
    [1, 0],
    [2, 2],
  ];
  const model = await learnModel(Array(5).fill({ ...pair, links, tree: treeOf(CROSSED) }));
  expect(new BitextModel(model).parse(pair)).toMatchObject({
    source: { brackets: CROSSED },
    target: { brackets: '(ROOT (S (VBZ gwel) (NP (PRP ef)) (NP (PRP hi))))' },
    alignment: links,
  });
});

/** Bose, Buss and Lubiw 1998: a permutation has a binary form unless it holds 2413 or 3142. */
function isSeparable(order) {
  const places = [...order.keys()];
  return !places.some((a) =>
    places.some((b) =>
      places.some((c) =>
        places.some((d) => {
          const [w, x, y, z] = [a, b, c, d].map((place) => order[place]);
          return (
            a < b && b < c && c < d && ((y < w && w < z && z < x) || (x < z && z < w && w < y))
          );
        }),
      ),
    ),
  );
}

test('binarising keeps the order in both languages, and fails only where it must', () => {
  const yieldOf = (step, isTarget) => {
    if (typeof step === 'number') return [step];
    const steps = isTarget && step.inverted ? [step.right, step.left] : [step.left, step.right];
    return steps.flatMap((inner) => yieldOf(inner, isTarget));
  };
  const children = [10, 11, 12, 13, 14, 15];
  const orders = fc.shuffledSubarray([0, 1, 2, 3, 4, 5, NOTHING, NOTHING], { minLength: 3 });
  const property = fc.property(orders, (order) => {
    const step = binarizeRule(children, order);
    expect(step !== null).toBe(isSeparable(order.filter((child) => child !== NOTHING)));
    if (step === null) return;
    expect(yieldOf(step, false).filter((symbol) => symbol >= 10)).toEqual(children);
    const inTarget = yieldOf(step, true).map((symbol) => (symbol < 10 ? NOTHING : symbol - 10));
    expect(inTarget.filter((child) => order.includes(child))).toEqual(order);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

const examples = randomExamples(200, 1);

describe.each(['two-stage', 'lexicalized'])('a %s model', async (type) => {
  const data = await learnModel(examples, type);

  test("each symbol's rules have probabilities that sum to 1", () => {
    const sums = new Map();
    data.grammar.parents.forEach((parent, r) =>
      sums.set(parent, (sums.get(parent) ?? 0) + Math.exp(-data.grammar.costs[r])),
    );
    for (const sum of sums.values()) expect(sum).toBeCloseTo(1, 2);
  });

  test('the projections hold most of the costs, and the training pairs have parses', () => {
    expect(data.training.tightness).toBeGreaterThan(0.8);
    expect(data.training.tightness).toBeLessThanOrEqual(1);
    const model = new BitextModel(data);
    // One pair needs a rule with no binary form. Only the two-stage model can link its words anew.
    const unparsed = examples.filter((pair) => model.parse(pair).cost === null);
    expect(unparsed).toHaveLength(type === 'lexicalized' ? 1 : 0);
  });
});

describe("the lexicalized model of the paper's example", async () => {
  const example = (tree, target, links) => ({
    tree: treeOf(tree),
    source: [...tree.matchAll(/(\w+)\)/g)].map((match) => match[1]),
    target: target.split(' '),
    links,
  });
  const links = [
    [1, 2],
    [2, 0],
  ];
  const phrase = (noun) => `(ROOT (S (NP (PRP we)) (NP (NN ${noun}) (NNS systems))))`;
  const data = await learnModel(
    [
      ...Array(6).fill(example(phrase('translation'), 'sistemas de traducción', links)),
      example(phrase('rail'), 'sistemas de trenes', links),
      example(phrase('water'), 'sistemas de agua', links),
    ],
    'lexicalized',
  );
  const parse = (source, target) => new BitextModel(data).parse({ source, target });

  test('has the frequent words as terminals', () => {
    expect(new Set(data.lexicon.terminals)).toEqual(
      new Set([RARE_WORD, 'we', 'translation', 'systems', 'sistemas', 'de', 'traducción']),
    );
  });

  test('gives both trees, with the words and the phrase that have no link', () => {
    expect(parse('we translation systems', 'Sistemas de traducción')).toMatchObject({
      source: { brackets: phrase('translation') },
      target: { brackets: '(ROOT (S (NP (NNS Sistemas) (X de) (NN traducción))))' },
      alignment: links,
    });
  });

  test('reads an unknown word as a rare one, at its relative frequency', () => {
    const known = parse('we translation systems', 'sistemas de traducción');
    const unknown = parse('we road systems', 'sistemas de carreteras');
    expect(unknown.cost - known.cost).toBeCloseTo(Math.log(6 / 2), 2);
  });

  test('has no parse for another word in the place of a terminal', () => {
    expect(parse('we translation systems', 'sistemas para traducción').cost).toBeNull();
  });
});
