import { createReadStream } from 'node:fs';
import { Readable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { loadParser, parseStream } from '../../../dist/index.js';
import { toyLines, toyModel, until } from '../../toy-corpus.js';

const model = await toyModel();
const parser = await loadParser(model);
const all = (source, options) =>
  Readable.from(parseStream(source, { model, ...options })).toArray();

function endless() {
  const state = { lines: 0, closed: false };
  function* lines() {
    try {
      for (;;) yield `the bird${state.lines++} slept .\n`;
    } finally {
      state.closed = true;
    }
  }
  return { state, lines: lines() };
}

test('gives the sentences of `parse`, from text or from bytes cut anywhere', async () => {
  const text = 'The café fell. She saw a bird.\n\nIt grew.';
  const bytes = [...gzipSync(text)].map((byte) => Uint8Array.of(byte));
  expect(await all(text, { kbest: 2 })).toEqual(parser.parse(text, { kbest: 2 }));
  expect(await all(Readable.from(bytes))).toEqual(parser.parse(text));
  const trees = '(ROOT (S (. .) (DT the)))\n';
  expect(await all(trees, { input: 'trees' })).toEqual(parser.parse(trees, { input: 'trees' }));
  expect(await all([])).toEqual([]);
});

test('keeps the order on several threads, and marks a line that fails', async () => {
  const lines = toyLines(2000);
  const found = await all(lines, { input: 'tagged', threads: 3 });
  const kept = lines.split('\n', 2000).map((line) => (line.includes('BOGUS') ? '' : line));
  expect(found.map(({ text }) => text)).toEqual(kept);
  expect(found[1099].error).toMatch(/^input:1100: .*BOGUS/);
});

test('gives documents with their other fields', async () => {
  const found = await all('{"id":7,"body":"It fell."}\n', { input: 'jsonl', field: 'body' });
  expect(found).toEqual([{ id: 7, body: 'It fell.', sentences: parser.parse('It fell.') }]);
});

test('reads little ahead of a slow caller, and closes the source when the caller leaves', async () => {
  const { state, lines } = endless();
  for await (const sentence of parseStream(lines, { model, input: 'tokens', threads: 1 })) {
    expect(sentence.text).toBe('the bird0 slept .');
    await setTimeout(300);
    break;
  }
  expect(state.lines).toBeLessThan(100);
  await until(() => state.closed);
});

test('an abort ends the loop at once, even while the source is silent', async () => {
  const source = new Readable({ read() {} });
  source.push('it fell .\n');
  const controller = new AbortController();
  const sentences = parseStream(source, { model, input: 'tokens', signal: controller.signal });
  expect((await sentences.next()).value.text).toBe('it fell .');
  const next = sentences.next();
  controller.abort();
  await expect(next).rejects.toMatchObject({ name: 'EspalierError', code: 'aborted' });
  await expect(all('a', { signal: controller.signal })).rejects.toMatchObject({ code: 'aborted' });
});

test.each([
  [5, {}, /the text must be/],
  [[{ text: 'a' }], {}, /each piece of the text must be a string/],
  ['a', { loss: () => 0 }, /cannot go to a thread/],
  ['a', { search: 'astar', kbest: 2 }, /does not apply/],
  ['a', { thread: 2 }, /no option "thread"/],
])('refuses %j with %j', async (source, options, message) => {
  const refusal = { code: 'bad-option', message: expect.stringMatching(message) };
  await expect(all(source, options)).rejects.toMatchObject(refusal);
});

test("a source's failure reaches the loop", async () => {
  await expect(all(createReadStream('no/such/file'))).rejects.toThrow(/no such file/);
});
