import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { align } from '../../src/align.js';
import { Workspace } from '../../src/alignment/workspace.js';
import { randomFrom } from '../../src/base/random.js';
import { alignmentCases, completions, costOfRows, family } from '../oracles/alignment.js';
import { fullOnly, sweepSize } from '../sweep.js';

const small = { maxMegabytes: 32 };
const ungapped = (rows) => rows.map((row) => row.replaceAll('-', ''));

test.each(['triples', 'astar', 'ucs'])(
  '%s finds the optimum of the full dynamic program',
  (search) => {
    const property = fc.property(alignmentCases(1, 6), ({ sequences, scoring, cost }) => {
      const result = align(sequences, { ...scoring, ...small, search });
      const best = completions(sequences, cost)(sequences.map(() => 0));
      expect(result).toMatchObject({ cost: best, lowerBound: best, proven: true, stopped: null });
      expect(costOfRows(result.rows, cost)).toBe(best);
      expect(ungapped(result.rows)).toEqual(sequences);
      expect(new Set(result.rows.map(({ length }) => length)).size).toBe(1);
    });
    fc.assert(property, { seed: 1, numRuns: sweepSize({ few: 10, all: 80 }) });
  },
);

test.each([
  [3, 90, 0],
  [3, 90, 9],
  [4, 45, 0],
  [4, 45, 9],
  [5, 25, 2],
  [7, 12, 5],
])(
  'triples agree with pairs on %i distant sequences of %i, gap against gap %i',
  (count, length, gapGap) => {
    for (let seed = 1; seed <= sweepSize({ few: 1, all: 4 }); seed++) {
      const sequences = family(randomFrom(seed), count, length, 0.7);
      const [triples, pairs] = ['triples', 'astar'].map((search) =>
        align(sequences, { gapGap, search, maxMegabytes: 256 }),
      );
      expect([triples.proven, pairs.proven, triples.cost]).toEqual([true, true, pairs.cost]);
    }
  },
);

fullOnly()('each stronger bound pops fewer nodes', () => {
  const sequences = family(randomFrom(5), 4, 24, 0.7);
  const [ucs, pairs, triples] = ['ucs', 'astar', 'triples'].map(
    (search) => align(sequences, { gapGap: 9, search }).popped,
  );
  expect(ucs).toBeGreaterThan(5 * pairs);
  expect(pairs).toBeGreaterThan(2 * triples);
});

describe('past a budget', () => {
  const sequences = family(randomFrom(2), 5, 70, 0.8);
  const optimum = align(sequences).cost;

  test.each([
    ['items', { maxItems: 1 }],
    ['items', { maxItems: 40 }],
    ['items', { maxItems: 500, search: 'astar' }],
    ['memory', { maxMegabytes: 0.001 }],
    ['memory', { maxMegabytes: 0.5 }],
    ['time', { maxSeconds: 1e-6 }],
  ])(
    'of %s (%o), an unproven alignment and its lower bound enclose the optimum',
    (stopped, budget) => {
      const result = align(sequences, budget);
      expect(result).toMatchObject({ proven: false, stopped });
      expect(ungapped(result.rows)).toEqual(sequences);
      expect(result.lowerBound).toBeLessThanOrEqual(optimum);
      expect(result.cost).toBeGreaterThanOrEqual(optimum);
    },
  );

  test('an abort at any moment gives an error or a true bound', () => {
    expect(() => align(sequences, { signal: AbortSignal.abort() })).toThrow('aborted');
    for (const after of [5, 20, 45, 60, 80, 100, 130, 170, 250]) {
      let reads = 0;
      const signal = {
        get aborted() {
          return ++reads > after;
        },
      };
      const { cost, lowerBound, stopped } = align(sequences, { ...small, signal });
      expect(stopped).toBe('aborted');
      expect([lowerBound <= optimum, optimum <= cost]).toEqual([true, true]);
    }
  });

  test('long sequences that there was no time for are still in the result', () => {
    const long = family(randomFrom(3), 15, 3500, 0.1);
    const { rows, stopped } = align(long, { maxSeconds: 1e-6 });
    expect([ungapped(rows), stopped]).toEqual([long, 'time']);
  });

  /** Returns the time, which only the caller moves. */
  function fakeClock() {
    const time = { seconds: 0 };
    const now = vi.spyOn(performance, 'now').mockImplementation(() => time.seconds * 1000);
    onTestFinished(() => now.mockRestore());
    return time;
  }

  test('the time spent on reading the sequences counts', () => {
    const time = fakeClock();
    const slow = sequences.map((letters) => ({
      get name() {
        time.seconds += 1;
        return 'slow';
      },
      residues: letters,
    }));
    expect(align(slow, { maxSeconds: 2 })).toMatchObject({ stopped: 'time', popped: 0 });
  });

  test('a step that would end past the deadline is not started', () => {
    const time = fakeClock();
    // Each table that is filled asks for the costs once.
    const { costs } = Workspace.prototype;
    const tables = vi.spyOn(Workspace.prototype, 'costs');
    onTestFinished(() => tables.mockRestore());
    tables.mockImplementation(function (width) {
      time.seconds += 3;
      return costs.call(this, width);
    });
    expect(align(sequences, { maxSeconds: 20 }).stopped).toBe('time');
    expect(time.seconds).toBe(18);
  });

  test('sequences too long even for a quick alignment are refused', () => {
    expect(() => align(['AC'.repeat(2000), 'GT'.repeat(2000)], small)).toThrow(/needs 62 MB/);
  });
});

test('more sequences than can be searched get a quick alignment, proven only if it meets the bound', () => {
  const many = family(randomFrom(4), 40, 30, 0.3);
  const result = align(many);
  expect(result).toMatchObject({ proven: false, stopped: 'sequences', popped: 0 });
  expect(ungapped(result.rows)).toEqual(many);
  expect(align(Array(40).fill('MKVLAW'))).toMatchObject({ proven: true, score: 780 * 33 });
});

test('24 close sequences are searched to a proof', () => {
  const result = align(family(randomFrom(6), 24, 12, 0.1), { maxMegabytes: 256 });
  expect(result.proven).toBe(true);
  expect(result.popped).toBeGreaterThan(0);
});

test('nucleotides and proteins each get their own matrix, and scores are reported as such', () => {
  expect(align(['acgu', 'ACGT'])).toMatchObject({ score: 20, cost: -20, rows: ['ACGU', 'ACGT'] });
  expect(align(['ACGTN', 'ACGTA']).score).toBe(18);
  expect(align(['HEW', 'HW'])).toMatchObject({ score: 8 + 11 - 6, rows: ['HEW', 'H-W'] });
  expect(align(['WBZX', 'WDEA'], { matrix: 'pam250' }).score).toBe(17 + 3 + 3 - 1);
});

test('a letter that the matrix lacks is named, with its sequence and position', () => {
  const sequences = ['MKV', { name: 'odd one', residues: 'MK-@v' }];
  expect(() => align(sequences)).toThrow('"odd one" has the letter @ at position 3');
  expect(() => align(['ACGT', 'ACEF'], { matrix: 'dna' })).toThrow('has the letter E');
});

const flatMatrix = (letters) => ({
  kind: 'scores',
  letters,
  values: [...letters].map((x, i) => [...letters].map((y, j) => (x === y ? 9 : -i - j))),
});

test.each([
  ['MKULV', 'MKXLV', 'MKCLV', undefined],
  ['MO?LV', 'MXXLV', 'MKCLV', 'pam250'],
  ['AC?TA', 'ACNTA', 'ACGTA', undefined],
  ['AXXXA', 'ANNNA', 'ACGTA', undefined],
  ['ACRUX', 'ACNTN', 'ACGTA', flatMatrix('ACGTN')],
  ['MBZUN', 'MXXXN', 'MLLLN', flatMatrix('MLNX')],
])('%s scores as %s, and keeps its letters', (odd, plain, other, matrix) => {
  const { score, rows } = align([odd, other], { matrix });
  expect([score, ungapped(rows)]).toEqual([align([plain, other], { matrix }).score, [odd, other]]);
});

test('N is not the unknown residue of a protein matrix', () => {
  expect(() => align(['MU', 'ML'], { matrix: flatMatrix('MLN') })).toThrow('has the letter U');
});

test.each([
  [[], {}, /at least one/],
  [['A', 7], {}, /the sequences must be/],
  [['A'], { gap: -1 }, /"gap" must be a number from 0/],
  [['A'], { matrix: 'pam1' }, /blosum62, pam250, dna/],
  [['A'], { matrix: { kind: 'costs', letters: 'AC', values: [[0]] } }, /2 rows/],
  [['A'], { gap: 1 / 3 }, /4 decimal places/],
  [['A', 'C'], { gap: 1e9 }, /overflow/],
  [['A'.repeat(30_001)], {}, /the limit is 30000/],
  [Array(1001).fill('A'), {}, /the limit is 1000/],
])('bad input %# is refused with its cause', (sequences, options, message) => {
  expect(() => align(sequences, options)).toThrow(message);
});
