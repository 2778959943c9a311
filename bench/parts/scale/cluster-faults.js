/** A cluster of two workers must give the bytes of a plain run, whichever part of it is killed. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { withCluster } from './local-cluster.js';
import { digestOf, launch, lightModel, longInput, sizeOf } from './long-runs.js';
import { number, print, printTable } from '../../harness/markdown.js';

export const title = 'Faults in a cluster';

const LONGEST = 12;

/** Each takes the running submitter, and gives the one that ends the run. */
const FAULTS = {
  None: ({ submitter }) => submitter,
  async 'A worker is killed'({ submitter, workers }) {
    await workers[0].kill();
    return submitter;
  },
  async 'The submitter is killed, and started again'({ submitter, submit }) {
    await submitter.kill();
    return submit();
  },
  async 'Redis is killed, and started again 2 s later'({ submitter, server }) {
    await server.kill();
    await sleep(2000);
    await server.start();
    return submitter;
  },
};

export async function run(bench) {
  // Only `ahead` jobs are submitted at once, so the fault comes while some are still to be submitted.
  const [size, ahead] = bench.quick ? [1200, 2] : [30_000, 20];
  const model = await lightModel(bench);
  const args = [
    longInput(bench, size, LONGEST),
    '--input',
    'tokens',
    '--output',
    'json',
    '-m',
    model,
  ];
  const plain = join(bench.scratch, 'plain.json');
  await launch(['parse', ...args, '-o', plain]).succeeds();
  const expected = await digestOf(plain);

  const rows = [];
  for (const [name, fault] of Object.entries(FAULTS)) {
    console.error(name);
    const output = join(bench.scratch, `cluster-${rows.length}.json`);
    await withCluster(2, async (cluster) => {
      const submit = () => cluster.command('parse', ...args, '-o', output, '--ahead', ahead);
      const submitter = submit();
      await submitter.until(() => sizeOf(output) > sizeOf(plain) / 3);
      await (await fault({ ...cluster, submitter, submit })).succeeds();
      rows.push({ name, same: (await digestOf(output)) === expected });
    });
  }

  print(
    `${number(size)} sentences of up to ${LONGEST} words to JSON, with a light model, on two workers. Each`,
    'fault is a SIGKILL when a third of the output is written.',
  );
  printTable(rows, {
    Fault: (row) => row.name,
    'The bytes of `parse`': (row) => (row.same ? 'yes' : 'NO'),
  });
  if (!rows.every((row) => row.same)) throw new Error('An output differs from the plain one.');
  return { sentences: size, rows };
}
