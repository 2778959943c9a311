import { describe, expect, test } from 'vitest';
import { loadParser, phrases } from '../../src/index.js';

const TEXT = 'She saw the man with a telescope.';
const OBJECT = { start: 2, end: 7, label: 'NP' };
const parser = await loadParser();
const parse = (options) => parser.parse(TEXT, options)[0];
const hasObject = (sentence) =>
  phrases(sentence, 'NP').some(({ text }) => text === 'the man with a telescope');

describe("a call's options", () => {
  test('hold for that call alone', () => {
    const before = parse();
    expect(hasObject(before)).toBe(false);
    expect(hasObject(parse({ constraints: { require: [OBJECT] } }))).toBe(true);
    expect(parse({ kbest: 3, samples: 2, confidence: true }).kbest).toHaveLength(3);
    expect(parse()).toEqual(before);
  });

  test("take the place of the parser's, which hold otherwise", async () => {
    const listing = await loadParser(undefined, { kbest: 4, objective: 'viterbi' });
    expect(listing.parse(TEXT)[0].kbest).toHaveLength(4);
    expect(listing.parse(TEXT, { kbest: 2 })[0]).toEqual(parse({ kbest: 2, objective: 'viterbi' }));
  });

  test.each([{ kbest: 0 }, { kBest: 2 }, { objective: 'best' }, { constraints: { top: 1 } }])(
    '%j is refused',
    (options) => {
      expect(() => parse(options)).toThrow(expect.objectContaining({ code: 'bad-option' }));
    },
  );
});

test("a user's loss chooses among the candidates", () => {
  const { kbest } = parse({ kbest: 10 });
  const size = (tree) => tree.children.reduce((sum, child) => sum + size(child), 1);
  const largest = Math.max(...kbest.map(({ brackets }) => brackets.split('(').length - 1));
  const chosen = parse({ loss: (candidate) => -size(candidate) });
  expect([size(chosen.tree), chosen.score]).toEqual([largest, largest]);
  expect(() => parse({ loss: () => NaN })).toThrow('must return a finite number');
});

test('the seed decides the samples', () => {
  const drawn = (seed) => parse({ samples: 50, seed }).samples;
  expect(drawn(1)).toEqual(drawn(1));
  expect(drawn(1)).not.toEqual(drawn(2));
});

test('the trees of a sentence share its probability', () => {
  const { kbest, logProbability } = parse({ kbest: 200, probabilities: true });
  const share = (tree) => Math.exp(tree.logProbability - logProbability.sentence);
  expect(kbest.reduce((sum, tree) => sum + share(tree), 0)).toBeCloseTo(1, 1);
  expect(parser.logProbability(kbest[1].brackets)).toBeCloseTo(kbest[1].logProbability, 4);
});

test('contradicting constraints are named', () => {
  const constraints = { require: [OBJECT], forbid: [{ start: 2, end: 7 }] };
  expect(() => parse({ constraints })).toThrow(
    'the required span 2:7 (NP) and the forbidden span 2:7 contradict each other',
  );
});
