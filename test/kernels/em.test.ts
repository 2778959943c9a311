import { describe, expect, test } from 'vitest';
import { Em } from '../../src/train/em/em.js';
import { soloTeam } from '../../src/train/team.js';
import { expectClose } from '../expect-close.js';
import { range, sum } from '../oracles/dense-algebra.js';
import { expectation, maximize } from '../oracles/reference-em.js';
import { splitGrammar } from '../oracles/split-grammar.js';
import { byEvent, randomEmCorpus } from '../train/em/random-corpus.js';

const team = soloTeam();
const NONE = { share: 0, prior: 0 };
/** The kernels do not follow negligible posteriors. */
const COUNTS = { absolute: 1e-3, relative: 1e-3 };

describe.each([
  { seed: 1, trees: 30, most: 1 },
  { seed: 2, trees: 40, most: 3 },
  { seed: 3, trees: 25, most: 6 },
  { seed: 4, trees: 12, most: 11 },
])('on $trees trees with up to $most substates', (settings) => {
  const { corpus, emCorpus, counts } = randomEmCorpus(settings);

  describe.each([NONE, { share: 0.2, prior: 3 }])('smoothed by $share and $prior', (smoothing) => {
    const start = () => new Em(team, emCorpus, counts, smoothing);
    const estimate = maximize(corpus, emCorpus, counts, smoothing);
    const expected = expectation(corpus, emCorpus, estimate, counts);

    test('counts become the probabilities of the reference', () => {
      const found = splitGrammar(corpus.backbone, start().estimate().probabilities);
      const numbers = ({ rules }) => rules.flat().map(({ index, value }) => [index, value]);
      expectClose(numbers(found), numbers(estimate.grammar), { absolute: 1e-8, relative: 1e-5 });
    });

    test('a full pass gives its likelihood and expected counts', () => {
      const em = start();
      expectClose(em.fullPass(), expected.likelihood, { relative: 1e-6 });
      expectClose(em.counts().rules.values, expected.rules, COUNTS);
      expectClose(em.counts().words, expected.words, COUNTS);
    });

    test('merging a pair of siblings loses as much as there', () => {
      expectClose(start().mergeLosses(), expected.losses, { absolute: 3e-3, relative: 1e-3 });
    });
  });

  test("after stepwise passes each event's counts still sum to its frequency", () => {
    const em = new Em(team, emCorpus, counts, NONE);
    em.stepwisePass();
    em.stepwisePass();
    expectClose(byEvent(emCorpus, em.counts()).map(sum), emCorpus.frequencies, { relative: 5e-3 });
  });
});

describe.each([2, 3, 4])('on random trees (%i)', (seed) => {
  const { emCorpus, counts } = randomEmCorpus({ seed, trees: 60, most: 5 });

  test('full passes never lower the likelihood when nothing is smoothed', () => {
    const em = new Em(team, emCorpus, counts, NONE);
    const likelihoods = range(20).map(() => em.fullPass());
    const gains = likelihoods.slice(1).map((likelihood, pass) => likelihood - likelihoods[pass]);
    expect(Math.min(...gains)).toBeGreaterThan(-1e-3);
    expect(sum(gains)).toBeGreaterThan(10);
  });

  test('stepwise passes raise it', () => {
    const before = new Em(team, emCorpus, counts, NONE).fullPass();
    const em = new Em(team, emCorpus, counts, NONE);
    for (let pass = 0; pass < 3; pass++) em.stepwisePass();
    expect(em.fullPass()).toBeGreaterThan(before + 10);
  });
});

test('a stepwise pass over a single batch is a full pass', () => {
  const { corpus, emCorpus, counts } = randomEmCorpus({ seed: 5, trees: 1, most: 5 });
  const expected = expectation(corpus, emCorpus, maximize(corpus, emCorpus, counts, NONE), counts);
  const em = new Em(team, emCorpus, counts, NONE);
  em.stepwisePass();
  expectClose(
    [em.counts().rules.values, em.counts().words],
    [expected.rules, expected.words],
    COUNTS,
  );
});
