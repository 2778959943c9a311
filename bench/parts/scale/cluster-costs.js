/** What a sentence costs the parts of a cluster that more workers do not speed up. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { totalsOf, withCluster } from './local-cluster.js';
import { espalier, lightModel, longInput } from './long-runs.js';
import { number, print, printTable } from '../../harness/markdown.js';

export const title = "The cluster's costs for a sentence";

/** About what the bundled model takes for a sentence, on one core. */
const WORKER_SECONDS = 0.004;
/** The seconds for which a sentence occupies each thing that all workers share. */
const BOTTLENECKS = {
  "Redis's one thread": (row) => row.cpu,
  'Its network, at 1 Gbit/s': (row) => row.traffic / 125e6,
  'Its disk, at 100 MB/s': (row) => row.log / 100e6,
  '`cluster parse`, which submits and collects': (row) => row.submit + row.collect,
};

async function untilParsed(url, worker) {
  const redis = new Redis(url);
  const isIdle = async () => !(await redis.keys('*')).some((key) => /:(wait|active)$/.test(key));
  await worker.until(() => sleep(1000).then(isIdle)).finally(() => redis.disconnect());
}

/** Submitting, parsing and collecting in turn, so that at one moment Redis holds every result. */
function costsOf(bench, args) {
  return withCluster(0, async ({ server: { url }, command }) => {
    const submit = await espalier('cluster', 'submit', ...args, '--name', 'costs', '--redis', url);
    const worker = command('worker', '--threads', 1);
    await untilParsed(url, worker);
    const { memory } = await totalsOf(url);
    const output = join(bench.scratch, 'costs.out');
    const collect = await espalier('cluster', 'collect', 'costs', '-o', output, '--redis', url);
    return { ...(await totalsOf(url)), memory, submit: submit.cpu, collect: collect.cpu };
  });
}

export async function run(bench) {
  const size = bench.quick ? 300 : 20_000;
  const model = await lightModel(bench);
  const args = (count) => [
    longInput(bench, count),
    '--input',
    'tokens',
    '-m',
    model,
    '--preset',
    'fast',
  ];
  const fixed = await costsOf(bench, args(1));
  const rows = [];
  for (const output of ['brackets', 'json']) {
    const costs = Object.entries(await costsOf(bench, [...args(size), '--output', output]));
    const each = costs.map(([name, total]) => [name, (total - fixed[name]) / (size - 1)]);
    rows.push({ output, ...Object.fromEntries(each) });
  }

  print(
    `${number(size)} held-out sentences of every length, with a light model, less the costs of a run of one`,
    'sentence. Times are CPU time.',
  );
  const microseconds = (value) => number(1e6 * value, 1, ' µs');
  printTable(rows, {
    Output: (row) => `\`${row.output}\``,
    Redis: (row) => microseconds(row.cpu),
    'Its traffic': (row) => number(row.traffic, 0, ' B'),
    'Its log': (row) => number(row.log, 0, ' B'),
    'Its memory': (row) => number(row.memory, 0, ' B'),
    Submitter: (row) => microseconds(row.submit),
    Collector: (row) => microseconds(row.collect),
  });
  print(`The cores that fill each, at ${1000 * WORKER_SECONDS} ms a sentence:`);
  const cores = (row) => [`\`${row.output}\``, ([, cost]) => number(WORKER_SECONDS / cost(row))];
  printTable(Object.entries(BOTTLENECKS), {
    Bottleneck: ([name]) => name,
    ...Object.fromEntries(rows.map(cores)),
  });
  return { sentences: size, rows };
}
