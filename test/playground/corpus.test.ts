/** The workbench's worker, without a browser. */
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { CorpusSession } from '../../src/playground/worker/corpus-session.js';
import { ModelSession } from '../../src/playground/worker/model-session.js';

const AS_WRITTEN = { functionTags: true, traces: true };
const roles = { given: AS_WRITTEN, parsed: AS_WRITTEN };
afterEach(() => void vi.restoreAllMocks());

async function corpusOf(...contents) {
  const progress = [];
  const corpus = new CorpusSession(new ModelSession(), (report) => progress.push(report));
  const summaries = [];
  for (const [id, part] of contents.entries())
    summaries.push(await corpus.read(id, { name: `${id}.txt`, blob: new Blob([part]) }, false));
  return { corpus, summaries, progress };
}

test('a page of rows may start and end inside a tree', async () => {
  const { corpus } = await corpusOf('(S (N a) (N b) (N c))\n(S (V x))', '(S (N d) (N e))');
  const { length, trees, files } = await corpus.list({ pattern: 'N', roles });
  expect([length, trees, ...files.values()]).toEqual([
    5,
    2,
    { first: 0, count: 3 },
    { first: 3, count: 2 },
  ]);
  expect(corpus.rows(1, 4).map(({ left, match }) => left + match)).toEqual(['a b', 'a b c', 'd']);
  expect([corpus.open(4).chosen.word, corpus.open(5)]).toEqual(['e', undefined]);
});

test('a tree with several matches is saved once, and one with none only among all', async () => {
  const { corpus } = await corpusOf('(S (N a) (N b))\n(S (V x))\n');
  await corpus.list({ pattern: 'N', roles });
  expect(await (await corpus.treebank('listed')).text()).toBe('(S (N a) (N b))\n');
  expect(await (await corpus.treebank('all')).text()).toBe('(S (N a) (N b))\n(S (V x))\n');
});

test('a long search tells its progress, and gives way to the next', async () => {
  const { corpus, progress } = await corpusOf('(S (N a))\n'.repeat(4));
  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => (now += 40));
  const first = corpus.list({ pattern: 'S', roles });
  const second = corpus.list({ pattern: 'V', roles });
  await expect(first).rejects.toMatchObject({ code: 'aborted' });
  expect((await second).length).toBe(0);
  expect(progress.at(-1)).toEqual({ job: 'listing', share: 0.75 });
});

test('a treebank is known by its contents, and prose waits for a model', async () => {
  const negra = '#BOS 1\nGeh\tVV\t--\tHD\t500\n#500\tS\t--\t--\t0\n#EOS 1\n';
  const { summaries } = await corpusOf(
    '# A comment\n( (S (N a)))',
    negra,
    '[S [N a] [V b]]',
    '[{ "brackets": "(S (N a) (N b) (N c))", "span": [0, 3]}]',
    'He (the cook) left.',
  );
  expect(summaries.map((summary) => summary?.words)).toEqual([1, 1, 2, 3, undefined]);
});

test.each([
  [gzipSync('(S (N a))').subarray(0, 15), 'this gzip file is damaged or cut short'],
  ['PK\x03\x04', 'this is a zip archive'],
  ['\x89PNG\0\0', 'this file is not text'],
  ['1\tGo\t_\tVERB\t_\t_\t0\troot\t_\t_\n', 'CoNLL-U holds no phrases'],
])('what cannot be read is refused with its cause: %#', async (contents, cause) => {
  await expect(corpusOf(contents)).rejects.toThrow(cause);
});
