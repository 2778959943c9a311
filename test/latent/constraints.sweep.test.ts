import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { leaves } from '../../src/tree/tree.js';
import { expectClose } from '../expect-close.js';
import { meets } from '../oracles/all-trees.js';
import { range, sum } from '../oracles/dense-algebra.js';
import { LOSSLESS, SMALL_CASES } from './small-cases.js';
import { sweepSize } from '../sweep.js';

function constraintsOver(words) {
  const label = fc.option(fc.constantFrom('S', 'NP', 'VP', 'N', 'V'), { nil: undefined, freq: 2 });
  const span = fc
    .tuple(fc.nat(words - 1), fc.nat(words - 1), label)
    .map(([a, b, label]) => ({ start: Math.min(a, b), end: Math.max(a, b) + 1, label }))
    .filter(({ start, end, label }) => end - start === 1 || !['N', 'V'].includes(label));
  const spans = fc.array(span, { maxLength: 3 });
  const top = fc.option(fc.constantFrom('S', 'NP'), { nil: undefined, freq: 2 });
  return fc.record({ require: spans, forbid: spans, top });
}

/** The parse, or null if the constraints are refused. */
function tryParse(parser, texts, inference) {
  try {
    return parser.parse(texts, [], inference);
  } catch (error) {
    if (error.code !== 'bad-constraint') throw error;
    return null;
  }
}

describe.each(SMALL_CASES)('on small grammar $seed', ({ seed, model, texts, trees }) => {
  test.each(Object.keys(LOSSLESS))(
    'with %s, just the trees that meet the constraints are left',
    (name) => {
      const parser = new SentenceParser(model, ...LOSSLESS[name](model));
      const check = (constraints) => {
        const bare = (spans) =>
          spans.filter(({ label }) => !label).map(({ start, end }) => `${start} ${end}`);
        // A word with no phrase over it would meet both, but to ask for both is a contradiction.
        fc.pre(!bare(constraints.require).some((span) => bare(constraints.forbid).includes(span)));
        const allowed = trees.filter(({ tree }) => meets(tree, constraints));
        const inference = { constraints, objective: 'viterbi', kbest: 5, probabilities: true };
        const parse = tryParse(parser, texts, inference);
        expect(parse?.fallback === null).toBe(allowed.length > 0);
        if (allowed.length === 0) return;
        const best = allowed.map(({ scores }) => scores.viterbi).sort((a, b) => b - a);
        const total = Math.log(sum(allowed.map(({ logProbability }) => Math.exp(logProbability))));
        expectClose(
          parse.kbest.map(({ score }) => score),
          best.slice(0, 5),
          { absolute: 2e-3 },
        );
        if (name === 'unpruned')
          expectClose(parse.sentenceLogProbability, total, { absolute: 2e-3 });
      };
      fc.assert(fc.property(constraintsOver(texts.length), check), {
        seed,
        numRuns: sweepSize({ few: 10, all: 40 }),
      });
    },
  );

  test.each([texts.length, 9])(
    'every tree of %i words meets them, even if the grammar has none',
    (words) => {
      const parser = new SentenceParser(model);
      const sentence = range(words).map((i) => texts[i % texts.length]);
      const check = (constraints, objective) => {
        const parse = tryParse(parser, sentence, { constraints, objective, kbest: 3, samples: 3 });
        if (!parse) return;
        const listed = parse.kbest.map(({ tree }) => tree);
        expect(new Set(listed.map(toBrackets)).size).toBe(listed.length);
        for (const tree of [parse.tree, ...listed, ...parse.samples]) {
          expect(leaves(tree).map(({ word }) => word)).toEqual(sentence);
          expect(meets(tree, constraints), toBrackets(tree)).toBe(true);
        }
      };
      const objectives = fc.constantFrom('viterbi', 'max-rule-product', 'max-rule-sum');
      fc.assert(fc.property(constraintsOver(words), objectives, check), {
        seed,
        numRuns: sweepSize({ few: 20, all: 120 }),
      });
    },
  );
});

describe('constraints that cannot hold', () => {
  const parser = new SentenceParser(SMALL_CASES[2].model);
  const span = (start, end, label?) => ({ start, end, label });

  test.each([
    [
      { require: [span(0, 2), span(1, 3, 'NP')] },
      /required span 0:2 and the required span 1:3 \(NP\).*cross/,
    ],
    [
      { require: [span(0, 2, 'NP')], forbid: [span(0, 2)] },
      /span 0:2 \(NP\) and the forbidden span 0:2 /,
    ],
    [{ top: 'S', forbid: [span(0, 4, 'S')] }, /the top label S and the forbidden span 0:4 \(S\)/],
    [{ require: [span(3, 4, 'V')] }, /span 3:4 \(V\) and the tag N given for token 3/],
    [{ forbid: [span(3, 4, 'N')] }, /the tag N given for token 3 and the forbidden span 3:4 \(N\)/],
    [{ require: [span(2, 5)] }, /2:5 ends past the sentence, which has 4 tokens/],
    [{ forbid: [span(2, 2)] }, /2:2 is empty/],
    [{ require: [span(0, 2, 'N')] }, /a tag as its label/],
    [{ top: 'constructor' }, /top label constructor has a label that the model lacks/],
  ])('%j is refused by name', (constraints, message) => {
    const tags = [undefined, undefined, undefined, 'N'];
    expect(() => parser.parse(['a', 'fig', 'old', 'pear'], tags, { constraints })).toThrow(message);
  });
});

test('a sentence too long for one chart still meets its constraints, and has K trees', () => {
  const parser = new SentenceParser(SMALL_CASES[2].model);
  const texts = range(260).map((i) => ['pear', 'tie', 'the'][i % 3]);
  const constraints = { require: [{ start: 55, end: 65, label: 'VP' }], top: 'S' };
  const parse = parser.parse(texts, [], { constraints, kbest: 4 });
  expect([parse.fallback, parse.kbest.length]).toEqual(['forced', 4]);
  expect(parse.kbest.every(({ tree }) => meets(tree, constraints))).toBe(true);
});
