import { setTimeout } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { readModelFile } from '../../../src/node/model/model-files.js';
import { ParsePool } from '../../../src/node/corpus/parse-pool.js';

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
  for await (const { result } of new ParsePool(job, 1).stream(numbers(200, progress))) {
    if (written.length === 0) {
      await setTimeout(1000);
      readWhileStalled = progress.read;
    }
    written.push(Number(/\d+/.exec(result.text)[0]));
  }
  expect(readWhileStalled).toBeLessThan(50);
  expect(written).toEqual([...Array(200).keys()]);
});

test('a reader that fails ends an endless run with its error', async () => {
  const run = async () => {
    for await (const { result } of new ParsePool(job, 1).stream(numbers(Infinity))) {
      throw new Error(`no room for ${result.sentences}`);
    }
  };
  await expect(run()).rejects.toThrow('no room for 1');
});

test('a job without an output format gives the records that JSON would hold', async () => {
  const segments = ['It fell .', '', 'a/NOPE'].map((text, i) => ({ text, start: 0, line: i + 1 }));
  const parse = (output) =>
    new ParsePool({ ...job, input: 'tagged', output }, 1).parse({ segments });
  const [{ text }, { records }] = [await parse('json'), await parse(undefined)];
  expect(records).toStrictEqual(
    text
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line)),
  );
  expect(records[2].error).toContain('NOPE');
});
