import { expect, test } from 'vitest';
import { scoreAlignments } from '../../src/bitext/aligner/error-rate.js';
import { Hmm, NULL_PROBABILITY } from '../../src/bitext/aligner/hmm.js';
import { wordsOf } from '../../src/bitext/pair.js';
import { alignWords } from '../../src/bitext.js';
import { randomFrom } from '../../src/base/random.js';
import { randomExamples } from './random-pairs.js';

test.each([
  [1, 1],
  [3, 4],
  [4, 2],
  [9, 3],
])("the HMM's posteriors are those of all alignments of %i and %i words", (n, m) => {
  const random = randomFrom(n);
  const table = Float64Array.from({ length: m * (n + 1) }, random);
  const hmm = new Hmm();
  const transitions = hmm.transitions(n);
  const sums = new Float64Array(table.length);
  const extend = (step, last, before) => {
    if (step === m) return before * transitions[last * (n + 1)];
    let total = 0;
    for (let to = 0; to <= n; to++) {
      const move = to === 0 ? NULL_PROBABILITY : transitions[last * (n + 1) + to];
      const mass = extend(step + 1, to || last, before * move * table[step * (n + 1) + to]);
      sums[step * (n + 1) + to] += mass;
      total += mass;
    }
    return total;
  };
  const total = extend(0, 0, 1);
  hmm.posteriors(table, n, m);
  table.forEach((posterior, cell) => expect(posterior).toBeCloseTo(sums[cell] / total, 10));
});

test('the error rate counts sure and possible links as Och and Ney do', () => {
  const gold = wordsOf({ source: 'a b c', target: 'x y z', alignment: '0-0 1-1 2?2' });
  const { precision, recall, errorRate } = scoreAlignments(
    [gold],
    [
      [
        [0, 0],
        [2, 2],
        [2, 1],
      ],
    ],
  );
  expect([precision.toFixed(2), recall, errorRate]).toEqual(['66.67', 50, 40]);
});

test('the aligner finds the links of a made-up language, and never sees the gold ones', () => {
  const examples = randomExamples(400, 3);
  const pairs = examples.map(({ source, target }) => ({ source, target }));
  const gold = examples.slice(0, 50).map(({ links }, i) => ({ ...pairs[i], alignment: links }));
  const aligned = alignWords(pairs, { gold });
  expect(aligned.scores.errorRate).toBeLessThan(10);
  const wrong = gold.map((pair) => ({ ...pair, alignment: '0-0' }));
  expect(alignWords(pairs, { gold: wrong }).pairs).toEqual(aligned.pairs);
});

test('a pair keeps its own links, and one that cannot be aligned keeps its place', () => {
  const warnings = [];
  const { pairs } = alignWords(
    [
      { source: 'a b.', target: 'x y.', alignment: '0-1 1-0' },
      { source: 'Hello', target: '' },
      { source: 'a '.repeat(101), target: 'x' },
      { source: 'constructor', target: '__proto__' },
    ],
    { onWarning: (message) => warnings.push(message) },
  );
  expect(pairs.map(({ alignment }) => alignment.join(' '))).toEqual(['0,1 1,0', '', '', '0,0']);
  expect(warnings).toEqual(['Pairs left out for a side that is empty or over 100 words: 2.']);
});
