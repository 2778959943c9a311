import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readModelFile } from '../../src/node/model/model-files.js';
import { ParsePool } from '../../src/node/corpus/parse-pool.js';

const job = { model: await readModelFile(), options: {}, input: 'tokens', output: 'brackets' };

async function* numbers(total, progress = { read: 0 }) {
  while (progress.read < total) {
    yield { segments: [{ text: String(progress.read++), start: 0, line: progress.read }] };
  }
}

test('a reader that stalls stops the input, and then loses nothing', async () => {
  const progress = { read: 0 };
  let readWhileStalled;
  const written = [];
  await new ParsePool(job, 1).run(numbers(200, progress), async ({ text }) => {
    if (written.length === 0) {
      await setTimeout(1000);
      readWhileStalled = progress.read;
    }
    written.push(Number(/\d+/.exec(text)[0]));
  });
  expect(readWhileStalled).toBeLessThan(50);
  expect(written).toEqual([...Array(200).keys()]);
});

test('a write that fails ends the run with its error', async () => {
  const run = new ParsePool(job, 1).run(numbers(Infinity), () => Promise.reject(new Error('full')));
  await expect(run).rejects.toThrow('full');
});
