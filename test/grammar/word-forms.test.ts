import { expect, test } from 'vitest';
import { randomFrom } from '../../src/base/random.js';
import { findKey, keyOf } from '../../src/grammar/word-forms.js';

test('findKey agrees with a linear search, however the keys are spread', () => {
  const random = randomFrom(1);
  const spreads = [(x) => x, (x) => x ** 8, (x) => 1 - x ** 8, (x) => x / 2 ** 24];
  for (const size of [0, 1, 2, 50, 2000]) {
    for (const spread of spreads) {
      const draw = () => Math.floor(spread(random()) * (2 ** 32 - 1));
      const keys = Uint32Array.from({ length: size }, draw).sort();
      const wanted = [0, 2 ** 32 - 1, ...keys, ...Array.from({ length: 50 }, draw)];
      expect(wanted.map((key) => findKey(keys, key))).toEqual(
        wanted.map((key) => keys.indexOf(key)),
      );
    }
  }
});

test('a key can be carried on from that of the text before', () => {
  expect(keyOf('ing😀', keyOf('sx'))).toBe(keyOf('sxing😀'));
});
