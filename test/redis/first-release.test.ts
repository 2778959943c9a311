import fs from 'node:fs';
import { expect, test } from 'vitest';
import { RELEASE } from '../../src/node/corpus/identity.js';
import { CHECKOUT, scratchFolder } from '../run-espalier.js';
import { startCluster } from './start-cluster.js';

const fixture = (name) =>
  fs.readFileSync(`${CHECKOUT}/test/fixtures/release-0.1.0/${name}`, 'utf8');
const { run, path, cwd } = scratchFolder({
  'trees.mrg': fixture('trees.mrg'),
  'notes.md': 'the *pear* fell.',
});

/** A cluster whose Redis holds what a release left in one. */
async function restoredCluster(context, stored = 'cluster.json') {
  const cluster = await startCluster(context, cwd);
  const { redis } = cluster;
  for (const [key, { string, hash, list, zset = [] }] of Object.entries(
    JSON.parse(fixture(stored)),
  )) {
    if (string) await redis.set(key, Buffer.from(string, 'base64'));
    if (hash) await redis.hset(key, hash);
    if (list) await redis.rpush(key, list);
    for (let i = 0; i < zset.length; i += 2) await redis.zadd(key, zset[i + 1], zset[i]);
  }
  return cluster;
}

test("the first release's runs of parsing are finished", async (context) => {
  const { launch, ask, leftovers } = await restoredCluster(context);
  expect((await ask('collect parsed')).stdout).toBe(fixture('parsed.mrg'));
  launch('worker --threads 1');
  expect((await ask('collect unparsed')).stdout).toBe(fixture('parsed.mrg'));
  expect((await leftovers()).filter((key) => key.includes('parse'))).toEqual([]);
});

// A run of training belongs to its release. test/node/cluster reads its records in any.
test.runIf(RELEASE === '0.1.0')(
  "the first release's runs of training are finished",
  async (context) => {
    const { launch, ask, leftovers } = await restoredCluster(context);
    const train = 'train trees.mrg --cycles 1 --product 2 --guide none -o';
    run(`${train} alone --threads 1`.split(' '));
    for (const name of ['trained', 'untrained']) {
      if (name === 'untrained') launch('worker --threads 1');
      expect(await ask(`${train} ${name} --name ${name}`)).toMatchObject({ status: 0 });
      expect(fs.readFileSync(path(name)).equals(fs.readFileSync(path('alone')))).toBe(true);
    }
    expect((await leftovers()).filter((key) => key.includes('train'))).toEqual([]);
  },
);

test('jobs of format version 2 are finished, with the offsets of their document', async (context) => {
  const { launch, ask } = await restoredCluster(context, '../cluster-version-2.json');
  launch('worker --threads 1');
  const lines = (await ask('collect notes')).stdout.trim().split('\n');
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { file: 'notes.md', line: 1, tokens: [{ text: 'pears', start: 2 }] },
    { line: 3, tokens: [{ start: 9 }, { text: 'pear', start: 14 }, { start: 20 }, { start: 24 }] },
  ]);
});

test("only jobs that the first release's workers would get wrong have version 2", async (context) => {
  const { ask, redis } = await startCluster(context, cwd);
  const model = `${CHECKOUT}/test/fixtures/version-3/lstm.espalier`;
  const runs = { plain: '--input text', markdown: '--output json', ud: '--input text --output ud' };
  const versions = {};
  for (const [name, flags] of Object.entries(runs)) {
    await ask(`submit notes.md -m ${model} --name ${name} ${flags}`);
    const [job] = await redis.keys(`espalier:parse-v1:${name}.*`);
    versions[name] = JSON.parse(await redis.hget(job, 'data')).version;
  }
  expect(versions).toEqual({ plain: 1, markdown: 2, ud: 2 });
});
