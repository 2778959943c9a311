import { execFileSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { EspalierError, loadParser, loadWorkerParser } from '../../dist/index.js';
import { CHECKOUT } from '../run-espalier.js';

const fixture = (name) => join(CHECKOUT, 'test/fixtures', name);
const MODEL = fixture('version-1.espalier');
const TEXT = 'the pear fell. she saw a bird.';
/** Takes minutes, so a test that waited for it would fail. */
const ENDLESS = `${'the old gardener saw a bird near the wall and '.repeat(20)}fell.\n`.repeat(2e4);
const ABORTED = expect.objectContaining({ name: 'EspalierError', code: 'aborted' });

const plain = await loadParser(MODEL);
const parser = await loadWorkerParser(MODEL);
afterAll(() => parser.close());

test('calls at once each get what the plain parser gives', async () => {
  const tokens = ['the', { text: 'pear', tag: 'NN' }, 'fell'];
  const { tree } = plain.parse(TEXT)[0];
  const callsOf = (one) => [
    one.parse(TEXT, { kbest: 2, confidence: true }),
    one.parseTokens(tokens),
    one.logProbability(tree),
    one.parse(''),
  ];
  expect(await Promise.all(callsOf(parser))).toEqual(callsOf(plain));
});

test('reactive state, which cannot be cloned, is taken as it reads', async () => {
  const options = new Proxy({ constraints: new Proxy({ top: 'NP' }, {}) }, {});
  const tokens = new Proxy(['the', 'pear'], {});
  expect(await parser.parseTokens(tokens, options)).toEqual(plain.parseTokens(tokens, options));
});

test('an error keeps its class, its code and its place, and the parser goes on', async () => {
  const error = await parser.parse('a/DT\nb/NOPE', { input: 'tagged' }).catch((error) => error);
  expect(error).toBeInstanceOf(EspalierError);
  expect(error).toMatchObject({ code: 'unknown-tag', place: { line: 2 } });
  expect(await parser.parse(TEXT)).toHaveLength(2);
});

test('a bad model or option is refused on loading', async () => {
  await expect(loadWorkerParser(Uint8Array.of(1))).rejects.toMatchObject({ code: 'foreign-model' });
  await expect(loadWorkerParser(MODEL, { part: 'pcfg' })).rejects.toBeInstanceOf(EspalierError);
  await expect(loadWorkerParser(MODEL, { loss: () => 0 })).rejects.toThrow('cannot go to a thread');
});

test("the worker reads a Berkeley grammar's bytes, and passes warnings on", async () => {
  const bytes = readFileSync(fixture('berkeley/1.7.gr'));
  const [told, expected] = [[], []];
  const headRules = { searches: [], punctuation: [], conjunctions: [] };
  const optionsFor = (list) => ({ heads: true, headRules, onWarning: (one) => list.push(one) });
  const other = await loadWorkerParser(bytes, optionsFor(told));
  const sentences = (await loadParser(bytes, optionsFor(expected))).parse(TEXT);
  expect(await other.parse(TEXT)).toEqual(sentences);
  expect(told).toEqual(expected);
  expect(told).not.toEqual([]);
  await other.close();
});

test('a signal stops its calls, running or waiting, and no others', async () => {
  const controller = new AbortController();
  const { signal } = controller;
  const stopped = [ENDLESS, TEXT, TEXT].map((text) => parser.parse(text, { signal }));
  const other = parser.parse(TEXT);
  // This thread gets a turn while the worker parses.
  await new Promise(setImmediate);
  expect(getEventListeners(signal, 'abort')).toHaveLength(1);
  controller.abort();
  await Promise.all(stopped.map((call) => expect(call).rejects.toEqual(ABORTED)));
  expect(await other).toEqual(plain.parse(TEXT));
  expect(getEventListeners(signal, 'abort')).toEqual([]);
  await expect(parser.parse(TEXT, { signal })).rejects.toEqual(ABORTED);
});

test.each(['close', 'its signal'])('%s fails the unfinished calls and later ones', async (way) => {
  const controller = new AbortController();
  const own = await loadWorkerParser(MODEL, { signal: controller.signal });
  const running = expect(own.parse(ENDLESS)).rejects.toEqual(ABORTED);
  await (way === 'close' ? own.close() : controller.abort());
  await running;
  await expect(own.parse(TEXT)).rejects.toEqual(ABORTED);
  await own.close();
});

test('a signal stops the loading', () =>
  expect(loadWorkerParser(MODEL, { signal: AbortSignal.abort() })).rejects.toEqual(ABORTED));

test('the process waits for a call, and ends though the parser is open', () => {
  const program = `import { loadWorkerParser } from 'espalier';
    const parser = await loadWorkerParser(${JSON.stringify(MODEL)});
    setTimeout(() => parser.parse('${TEXT}').then(({ length }) => console.log(length)), 1);`;
  const options = { cwd: CHECKOUT, encoding: 'utf8', timeout: 60_000 };
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program], options)).toBe(
    '2\n',
  );
});
