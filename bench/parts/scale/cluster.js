/** A cluster of two workers against `parse` on two threads. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { totalsOf, withCluster } from './local-cluster.js';
import { countOption, digestOf, espalier, longInput } from './long-runs.js';
import { number, print, printTable, seconds } from '../../harness/markdown.js';

export const title = 'A cluster of two workers';
export const usesBundled = true;
export const options = [
  countOption('--cluster-sentences <n>', 'cluster: how many sentences', 20_000),
];

/** Only Linux tells the CPU time of another running process. */
const HAS_PROC = process.platform === 'linux';

function cpuOf({ pid }) {
  if (!HAS_PROC) return 0;
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8')
    .split(') ')[1]
    .split(' ')
    .slice(11);
  return (Number(user) + Number(system)) / 100;
}

async function sideBySide(bench, args) {
  const [local, shared] = ['threads.mrg', 'cluster.mrg'].map((name) => join(bench.scratch, name));
  const threads = await espalier('parse', ...args, '-o', local, '--threads', 2);
  const cluster = await withCluster(2, async ({ server, workers }) => {
    const others = async () =>
      cpuOf(workers[0]) + cpuOf(workers[1]) + (await totalsOf(server.url)).cpu;
    const before = await others();
    const { wall, cpu } = await espalier(
      'cluster',
      'parse',
      ...args,
      '-o',
      shared,
      '--redis',
      server.url,
    );
    return { wall, cpu: HAS_PROC ? cpu + (await others()) - before : null };
  });
  if ((await digestOf(local)) !== (await digestOf(shared))) throw new Error('The outputs differ.');
  return [
    { name: '`parse --threads 2`', ...threads },
    { name: '`cluster parse`, two workers of one thread', ...cluster },
  ];
}

export async function run(bench) {
  const size = bench.quick ? 30 : bench.clusterSentences;
  const rows = await sideBySide(bench, [
    longInput(bench, size),
    '--input',
    'tokens',
    '-m',
    bench.model,
  ]);
  print(
    `The bundled model on ${number(size)} held-out sentences; the two outputs are equal. Redis and the workers`,
    'are running before the clock starts, but have not seen the model. CPU time is that of all processes.',
  );
  printTable(rows, {
    Run: (row) => row.name,
    'Wall time': (row) => seconds(row.wall),
    Throughput: (row) => number((100 * rows[0].wall) / row.wall, 0, '%'),
    'CPU time': (row) => seconds(row.cpu),
    'Throughput by CPU time': (row) => number(row.cpu && (100 * rows[0].cpu) / row.cpu, 0, '%'),
  });
  return { sentences: size, rows };
}
