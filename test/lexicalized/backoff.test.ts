import { describe, expect, test } from 'vitest';
import { Events, KEY_LIMIT, pathOf, probability, sample } from '../../src/lexicalized/backoff.js';
import { randomFrom } from '../../src/base/random.js';

const BIG = KEY_LIMIT - 1;
const events = new Events([1, 2]);
for (const [general, specific, outcome] of [
  [7, BIG, 0],
  [7, BIG, 0],
  [7, 3, 1],
  [7, 3, 0],
  [2, 3, 2],
]) {
  events.add([general, specific], outcome);
}
const backoff = events.count();
const chance = (context, outcome) => probability(backoff, pathOf(backoff, context), outcome, 1 / 4);

describe('Witten-Bell smoothing', () => {
  test('mixes each context with the shorter one by its number of distinct outcomes', () => {
    const general = (3 + 2 / 4) / (4 + 2);
    expect(chance([7, 99], 0)).toBeCloseTo(general, 12);
    expect(chance([7, BIG], 0)).toBeCloseTo((2 + 2 * general) / (2 + 2), 12);
    expect(chance([5, 3], 0)).toBe(1 / 4);
  });

  test.each([[[7, BIG]], [[7, 3]], [[2, BIG]]])(
    'sums to one in %j, and samples agree',
    (context) => {
      const chances = [0, 1, 2, 3].map((outcome) => chance(context, outcome));
      expect(chances.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
      const random = randomFrom(1);
      const shares = [0, 0, 0, 0];
      for (let draw = 0; draw < 20_000; draw++) {
        const outcome = sample(backoff, pathOf(backoff, context), random);
        shares[outcome < 0 ? Math.floor(random() * 4) : outcome] += 1 / 20_000;
      }
      shares.forEach((share, outcome) =>
        expect(Math.abs(share - chances[outcome])).toBeLessThan(0.015),
      );
    },
  );
});
