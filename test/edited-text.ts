/** Checks that a reader, given a sample with a few seeded edits, has a result or a typed error. */
import fc from 'fast-check';
import { expect } from 'vitest';
import { EspalierError } from '../src/base/errors.js';

const INSERTED = ['', ...'\t\n "-*>#.09e\0猫\ud800', '<eps>', ' ||| ', '1e99'];

export function expectResultOrTypedError(
  sample: string,
  use: (text: string) => void,
  numRuns = 300,
): void {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(3), fc.constantFrom(...INSERTED));
  let results = 0;
  for (const edits of fc.sample(fc.array(edit, { maxLength: 3 }), { seed: 1, numRuns })) {
    const text = edits.reduce(
      (s, [at, cut, added]) => s.slice(0, at) + added + s.slice(at + cut),
      sample,
    );
    try {
      use(text);
      results++;
    } catch (error) {
      if (!(error instanceof EspalierError))
        throw new Error(JSON.stringify(text), { cause: error });
    }
  }
  expect(results).toBeGreaterThan(numRuns / 10);
}
