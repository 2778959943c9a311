import fs from 'node:fs';
import { expect, test } from 'vitest';
import { RELEASE } from '../../src/node/corpus/identity.js';
import { CHECKOUT, scratchFolder } from '../run-espalier.js';
import { startCluster } from './start-cluster.js';

const fixture = (name) =>
  fs.readFileSync(`${CHECKOUT}/test/fixtures/release-0.1.0/${name}`, 'utf8');
const { run, path, cwd } = scratchFolder({ 'trees.mrg': fixture('trees.mrg') });

/** A cluster whose Redis holds what the first release left in one. */
async function restoredCluster(context) {
  const cluster = await startCluster(context, cwd);
  const { redis } = cluster;
  for (const [key, { string, hash, list, zset = [] }] of Object.entries(
    JSON.parse(fixture('cluster.json')),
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
