import { describe, expect, test } from 'vitest';
import { OBJECTIVES } from '../../src/chart/decode/objectives.js';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { evaluate } from '../../src/eval/evaluate.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { leaf, phrase } from '../../src/tree/tree.js';
import { expectClose } from '../expect-close.js';
import { nodesOf } from '../oracles/all-trees.js';
import { sum } from '../oracles/dense-algebra.js';
import { LOSSLESS, SMALL_CASES } from './small-cases.js';
import { sweepCases } from '../sweep.js';

const LOG = { absolute: 2e-3 };

describe.each(sweepCases(SMALL_CASES, { few: [0, 2] }))(
  'on small grammar $seed',
  ({ model, texts, trees, logTotal }) => {
    const byBrackets = new Map(trees.map((tree) => [tree.brackets, tree]));
    const known = (tree) => byBrackets.get(toBrackets(tree));
    const best = (objective, count) =>
      trees
        .map(({ scores }) => scores[objective])
        .sort((a, b) => b - a)
        .slice(0, count);

    describe.each(Object.keys(LOSSLESS))('with %s', (name) => {
      const parser = new SentenceParser(model, ...LOSSLESS[name](model));
      const parse = (inference) => parser.parse(texts, [], inference);

      test.each(OBJECTIVES)('%s finds the best tree and its score', (objective) => {
        const { tree, score, fallback } = parse({ objective });
        expect(fallback).toBe(null);
        expectClose(
          [score, known(tree).scores[objective]],
          [best(objective, 1), best(objective, 1)],
          LOG,
        );
      });

      test.each(OBJECTIVES)('%s lists the k best trees, each once and in order', (objective) => {
        const { kbest, tree } = parse({ objective, kbest: 40 });
        expect(kbest[0].tree).toBe(tree);
        expect(new Set(kbest.map(({ tree }) => toBrackets(tree))).size).toBe(kbest.length);
        expectClose(
          kbest.map(({ score }) => score),
          best(objective, 40),
          LOG,
        );
        expectClose(
          kbest.map(({ tree }) => known(tree).scores[objective]),
          best(objective, 40),
          LOG,
        );
      });

      test.each(['viterbi', 'variational'])(
        "with %s, a node's confidence is its posterior",
        (objective) => {
          const nodes = nodesOf(parse({ objective, confidence: true }).tree);
          const alike = (list, { label, start, end, isTag }) =>
            list.filter(
              (other) =>
                `${[other.label, other.start, other.end, other.isTag]}` ===
                `${[label, start, end, isTag]}`,
            );
          const listed = trees.map(({ tree }) => nodesOf(tree));
          const posteriors = nodes.map((node) => {
            const needed = alike(nodes, node).indexOf(node) + 1;
            return sum(
              trees.map(({ posterior }, t) =>
                alike(listed[t], node).length >= needed ? posterior : 0,
              ),
            );
          });
          expectClose(
            nodes.map(({ node }) => node.confidence),
            posteriors,
            { absolute: 1e-4 },
          );
        },
      );

      test('sample frequencies converge to the posteriors', () => {
        const count = 4000;
        const drawn = parse({ samples: count, seed: 7 }).samples.map(known);
        expect(drawn).not.toContain(undefined);
        for (const tree of trees.filter(({ posterior }) => posterior > 0.005)) {
          const share = drawn.filter((other) => other === tree).length / count;
          const deviation = Math.sqrt((tree.posterior * (1 - tree.posterior)) / count);
          expect(Math.abs(share - tree.posterior)).toBeLessThan(4.5 * deviation + 1e-3);
        }
      });
    });

    const parser = new SentenceParser(model, { search: 'exhaustive', guide: false });
    const parse = (inference) => parser.parse(texts, [], inference);

    test('the probabilities are those of the sentence and of each tree, with or without the guide', () => {
      for (const one of [parser, new SentenceParser(model, { search: 'exhaustive' })]) {
        const { kbest, sentenceLogProbability } = one.parse(texts, [], {
          probabilities: true,
          kbest: 5,
        });
        expectClose(sentenceLogProbability, logTotal, LOG);
        expectClose(
          kbest.map(({ logProbability }) => logProbability),
          kbest.map(({ tree }) => known(tree).logProbability),
          LOG,
        );
      }
    });

    test('any given tree has its probability, and one that the grammar lacks has none', () => {
      const some = trees.filter((_, t) => t % Math.ceil(trees.length / 60) === 0);
      expectClose(
        some.map(({ tree }) => parser.logProbability(tree)),
        some.map(({ logProbability }) => logProbability),
        LOG,
      );
      const words = texts.map((text) => leaf('N', text));
      expect(
        parser.logProbability(phrase('ROOT', [phrase('S', [phrase('ZZ', words), words[0]])])),
      ).toBe(-Infinity);
    });

    test("substates are those of the tree's best derivation", () => {
      const { tree } = parse({ substates: true });
      expectClose(tree.logInside, known(tree).scores.viterbi, LOG);
      for (const { node } of nodesOf(tree).filter(({ isTag }) => isTag)) {
        const tag = model.backbone.labels.indexOf(node.label);
        expect(node.substate).toBeLessThan(model.grammars[0].rules.substates[tag]);
      }
    });

    test.each(['max-rule-product', 'viterbi'])(
      '%s widens the pruning until it has K trees, or all',
      (objective) => {
        const narrow = new SentenceParser(model, {}, { beam: 1, productBeam: 2 });
        const { kbest } = narrow.parse(texts, [], { objective, kbest: 300 });
        expect(new Set(kbest.map(({ tree }) => known(tree))).size).toBe(
          Math.min(300, trees.length),
        );
      },
    );

    test('a seed fixes the samples', () => {
      const draw = (seed) => parse({ samples: 200, seed }).samples;
      expect(draw(1)).toEqual(draw(1));
      expect(draw(1)).not.toEqual(draw(2));
    });

    test('reranking by likelihood takes the likeliest candidate', () => {
      const candidates = parse({ kbest: 10 }).kbest.map(({ tree }) => known(tree).logProbability);
      const { kbest } = parse({ objective: 'rerank-likelihood', kbest: 10 });
      expectClose(
        kbest.map(({ score }) => score),
        candidates.sort((a, b) => b - a),
        LOG,
      );
    });

    test.each([
      ['rerank-precision', ({ matched, test }) => (test > 0 ? matched / test : 1)],
      ['rerank-recall', ({ matched, gold }) => (gold > 0 ? matched / gold : 1)],
      [
        'rerank-f1',
        ({ matched, test, gold }) => (test + gold > 0 ? (2 * matched) / (test + gold) : 1),
      ],
      ['rerank-exact', ({ matched, test, gold }) => Number(matched === test && matched === gold)],
    ])('%s orders the candidates by their mean loss against the samples', (objective, gain) => {
      const { kbest, samples } = parse({ objective, kbest: 10, samples: 30, riskSamples: 30 });
      const loss = (tree, sample) => {
        const { matchedBrackets, testBrackets, goldBrackets } = evaluate([sample], [tree]).all;
        return 1 - gain({ matched: matchedBrackets, test: testBrackets, gold: goldBrackets });
      };
      const risks = kbest.map(({ tree }) => sum(samples.map((sample) => loss(tree, sample))) / 30);
      expectClose(
        kbest.map(({ score }) => -score),
        risks,
      );
      expectClose(
        risks,
        risks.toSorted((a, b) => a - b),
      );
    });

    test('any loss function can rerank', () => {
      const last = toBrackets(parse({ kbest: 10 }).kbest.at(-1).tree);
      const chosen = parse({
        loss: (tree) => Number(toBrackets(tree) !== last),
        riskSamples: 2,
        confidence: true,
      });
      expect([toBrackets(chosen.tree), chosen.score, chosen.tree.confidence]).toEqual([last, 0, 1]);
      expect(() => parse({ loss: () => NaN })).toThrow('finite number');
    });
  },
);
