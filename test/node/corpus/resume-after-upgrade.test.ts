import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { sha256 } from '../../../src/node/corpus/identity.js';
import { ParsedText } from '../../../src/node/corpus/parsed-text.js';
import { ResumableFile } from '../../../src/node/corpus/resumable-file.js';
import { readTrees } from '../../../src/formats/read-trees.js';
import { leaves } from '../../../src/tree/tree.js';
import { runInProcess } from '../../cli/run-in-process.js';
import { scratchFiles } from '../../scratch-files.js';

const read = (file) => fs.readFileSync(file, 'utf8');
const fixture = (name) => read(new URL(`../../fixtures/release-0.1.0/${name}`, import.meta.url));
const KILLED = fixture('killed.mrg');
const { journal: JOURNAL } = JSON.parse(fixture('killed.mrg.resume'));

const killedRun = (text = fixture('pasted.txt'), resume = fixture('killed.mrg.resume')) =>
  scratchFiles({ 'in.txt': text, out: `${KILLED}(ROOT (S`, 'out.resume': resume });

afterEach(() => vi.restoreAllMocks());

describe('a run of the first release, with its English model and its sentence ends', () => {
  test('goes on at the word where it stopped, and then stays finished', async () => {
    const path = killedRun();
    const { error, messages } = await runInProcess(path, 'parse @in.txt -o @out --resume');
    expect(error).toBeUndefined();
    expect(messages[0]).toContain("begun with an earlier release's English model");
    const output = read(path('out'));
    expect(output.startsWith(KILLED)).toBe(true);
    const added = readTrees(output.slice(KILLED.length));
    expect(added.map((tree) => leaves(tree).map(({ word }) => word))).toEqual([
      ['Swiss', 'cheese', 'and', 'stir', 'well', '.'],
      ['Serve', 'it', 'hot', '.'],
    ]);
    expect((await runInProcess(path, 'parse @in.txt -o @out --resume')).error).toBeUndefined();
    expect(read(path('out'))).toBe(output);
  });

  test.each([
    ['other input', fixture('pasted.txt').replace('flat', 'tall'), []],
    ['longer input', 'It opened in 1990.', []],
    ['another model', undefined, ['-m', 'test/fixtures/version-1.espalier']],
  ])('is refused if it had %s', async (cause, text, flags) => {
    const path = killedRun(text);
    const { error } = await runInProcess(path, 'parse @in.txt -o @out --resume', ...flags);
    expect(error).toContain(`the run that wrote it had ${cause}`);
    expect(read(path('out'))).toBe(`${KILLED}(ROOT (S`);
  });
});

describe('a run whose input is now cut elsewhere', () => {
  const texts = ['It opened in 1990.', 'The roof (a flat one) leaked.', 'Add 8 oz. Swiss cheese.'];
  const segments = texts.map((text, i) => ({ text, start: 100 * i, line: 1 }));

  /** Opens the killed run as if it had had these options, and gives what is left to parse. */
  function resumer(options = {}) {
    const identity = { ...JOURNAL.identity, input: 'same' };
    identity.options = { ...identity.options, ...options };
    const journal = { ...JOURNAL, identity };
    const sum = sha256(JSON.stringify(journal));
    const path = killedRun(
      '',
      JSON.stringify({ format: 'espalier-resume', version: 1, journal, sum }),
    );
    return async (use = () => undefined) => {
      const file = await ResumableFile.open(path('out'), identity, { resume: true });
      try {
        const left = [];
        for await (const batch of file.remaining([{ segments }])) left.push(...batch.segments);
        await use(file, left);
        return left.map(({ text }) => text);
      } finally {
        await file.abandon();
        file.unlock();
      }
    };
  }

  test('loses and repeats nothing when it stops again', async () => {
    const resume = resumer();
    expect(await resume((file) => file.finish())).toEqual(['Swiss cheese.']);
    const result = { text: '(X (X Swiss) (X cheese) (X .))\n', failures: [] };
    expect(await resume((file, left) => file.append(result, { segments: left }))).toEqual([
      'Swiss cheese.',
    ]);
    expect(await resume()).toEqual([]);
  });

  test('is refused if it is a shard, which would not meet the others', async () => {
    await expect(resumer({ shard: '{"index":1,"count":2}' })()).rejects.toThrow(
      'the release that wrote it cut this input into other sentences',
    );
  });
});

const FIRST = '(ROOT (X (-LRB- -LRB-) (N café) (-RRB- -RRB-)))\n';
const PRETTY = '(ROOT\n  (X (-LRB- -LRB-)\n    (N café) (-RRB- -RRB-)))\n\n';

test.each([
  ['brackets', {}, `${FIRST}(ROOT (N 😀))\n`],
  ['brackets', { kbest: '2' }, `${FIRST}${FIRST}\n(ROOT (N 😀))\n\n`],
  ['pretty', {}, `${PRETTY}(ROOT (N 😀))\n\n`],
  ['pretty', { samples: '2' }, `${PRETTY}${PRETTY}\n(ROOT (N 😀))\n\n(ROOT (V 😀))\n\n\n`],
  ['json', { kbest: '2' }, '{"text":"(café)"}\n{"text":"😀"}\n'],
  ['conllu', {}, '# text = (café)\n1\t(\n2\tcafé\n3\t)\n\n# text = 😀\n1\t😀\n\n'],
])('%s with %j tells how much text is parsed', async (output, options, written) => {
  const bytes = [...Buffer.from(written)].map((byte) => Uint8Array.of(byte));
  const text = await ParsedText.of(bytes, { input: '"text"', output: `"${output}"`, ...options });
  expect(text.pass({ text: '( café', start: 0, line: 1 })).toBeUndefined();
  expect(text.pass({ text: ') 😀\r\n more', start: 10, line: 2 })).toEqual({
    text: 'more',
    start: 17,
    line: 3,
  });
  expect([text.isPassed, text.isSame]).toEqual([true, true]);
});
