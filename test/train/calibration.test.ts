import { expect, test } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { fitLogistic, judgePhrases } from '../../src/train/calibration.js';
import { wordsOf } from '../../src/train/held-out.js';
import { trainModel } from '../../src/train/train.js';
import { leaves } from '../../src/tree/tree.js';
import { expectClose } from '../expect-close.js';
import { range } from '../oracles/dense-algebra.js';
import { randomTrees } from '../oracles/random-trees.js';

const logistic = (x) => 1 / (1 + Math.exp(-x));

function verdicts(count, slope, intercept) {
  const random = randomFrom(1);
  return range(count).map(() => {
    const x = 12 * random() - 2;
    return { confidence: logistic(x), isRight: random() < logistic(slope * x + intercept) };
  });
}

test('the fit finds the map that made the data', () => {
  const { slope, intercept } = fitLogistic(verdicts(20_000, 0.4, -0.5));
  expectClose([slope, intercept], [0.4, -0.5], { absolute: 0.05 });
});

test('no map is fitted to a few nodes, or to confidence that misleads', () => {
  expect(fitLogistic(verdicts(30, 0.4, 0))).toBeNull();
  expect(fitLogistic(verdicts(2000, -0.4, 1))).toBeNull();
});

const dev = randomTrees(150, 2);
const model = await trainModel(randomTrees(60, 1), { cycles: 1, dev });

test.each([true, false])(
  'training brings confidence nearer to the share that is right (guide: %s)',
  (guide) => {
    const gap = (own) => {
      const parser = new SentenceParser(own, { guide, confidence: true });
      const found = randomTrees(150, 3).flatMap((gold) =>
        judgePhrases(parser.parse(wordsOf(gold)).tree, gold),
      );
      return (
        Math.abs(found.reduce((sum, one) => sum + one.confidence - one.isRight, 0)) / found.length
      );
    };
    expect(gap(model)).toBeLessThan(gap({ ...model, calibration: undefined }) / 2);
  },
);

test('a given tag is certain, and the root and a required phrase keep their posteriors', () => {
  const gold = dev.find((tree) => leaves(tree).length > 3);
  const label = gold.children[0].label;
  const constraints = { require: [{ start: 0, end: leaves(gold).length, label }] };
  const confidences = (own) => {
    const { tree } = new SentenceParser(own).parse(wordsOf(gold), [leaves(gold)[0].label], {
      confidence: true,
      constraints,
    });
    const required = [tree, ...tree.children, ...tree.children[0].children].find(
      (node) => node.label === label,
    );
    return [tree, required, ...leaves(tree)].map((node) => node.confidence);
  };
  const [found, posteriors] = [model, { ...model, calibration: undefined }].map(confidences);
  expect(found.slice(0, 3)).toEqual([...posteriors.slice(0, 2), 1]);
  expectClose(found.slice(0, 2), [1, 1], { absolute: 0.02 });
  expect(found[3]).not.toBe(posteriors[3]);
});
