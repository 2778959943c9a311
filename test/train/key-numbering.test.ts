import { expect, test } from 'vitest';
import { KeyNumbering } from '../../src/train/key-numbering.js';

test('keys are numbered as they first appear, and keep their numbers as the table grows', () => {
  const spread = Array.from({ length: 50_000 }, (_, i) => Math.imul(i, 0x10001) >>> 0);
  const keys = [...new Set([0, 2 ** 31, 2 ** 32 - 1, ...spread])];
  const numbering = new KeyNumbering();
  for (const pass of ['first', 'second']) {
    expect(
      keys.findIndex((key, i) => numbering.numberOf(key) !== i),
      pass,
    ).toBe(-1);
  }
  expect(numbering.keys.join()).toBe(keys.join());
});
