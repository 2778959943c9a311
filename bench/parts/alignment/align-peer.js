/** `espalier align` and PA-Star's serial search, in turns, on the families whose optimum is known. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Option } from 'commander';
import { megabytes, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { measure } from '../../harness/measure.js';
import { alignFamily, families } from './proteins.js';

export const title = 'Multiple alignment beside PA-Star';
export const options = [
  new Option('--pastar <file>', "align-peer: PA-Star's msa_astar").env('PASTAR'),
];

const QUICK_FAMILIES = ['1aab', '1krn'];

async function runPeer(bench, { file }) {
  const output = join(bench.scratch, 'pastar.out');
  const usage = await measure([bench.pastar, file], { output });
  const cost = Number(/Final Score:.*g - (\d+)/.exec(readFileSync(output, 'utf8'))?.[1]);
  return { ...usage, cost };
}

function totals(name, rows, side) {
  const all = (field) => rows.map((row) => row[side][field] ?? 0);
  return {
    name,
    optimal: rows.filter((row) => row[side].cost === row.optimum).length,
    cpu: all('cpu').reduce((sum, cpu) => sum + cpu),
    slowest: Math.max(...all('cpu')),
    memory: Math.max(...all('memory')),
  };
}

export async function run(bench) {
  const known = families(bench).filter(({ optimum }) => optimum > 0);
  const rows = [];
  for (const family of bench.quick
    ? known.filter(({ name }) => QUICK_FAMILIES.includes(name))
    : known) {
    const ours = await alignFamily(bench, family);
    rows.push({
      name: family.name,
      optimum: family.optimum,
      ours,
      peer: bench.pastar && (await runPeer(bench, family)),
    });
  }

  const [ours, peer] = [
    totals('Espalier', rows, 'ours'),
    bench.pastar && totals('PA-Star, serial', rows, 'peer'),
  ];
  printTable(peer ? [ours, peer] : [ours], {
    Aligner: ({ name }) => name,
    'Optimal costs': ({ optimal }) => `${optimal} of ${rows.length}`,
    'Total time': ({ cpu }) => seconds(cpu),
    'Slowest family': ({ slowest }) => seconds(slowest),
    'Most memory': ({ memory }) => megabytes(memory),
  });
  print(
    peer
      ? `In total Espalier is ${ratio(peer.cpu / ours.cpu)} as fast.`
      : 'PA-Star is left out: give its `msa_astar` with `--pastar` or `PASTAR`.',
  );
  const wrong = rows.filter(({ ours, optimum }) => !ours.proven || ours.cost !== optimum);
  if (wrong.length > 0) throw new Error(`Not proven optimal: ${wrong.map(({ name }) => name)}`);
  return { rows };
}
