/** The families that PA-Star does not finish in 15 s: how many are proven within 15 s and 4 GB. */
import { megabytes, number, print, printTable, seconds } from '../../harness/markdown.js';
import { alignFamily, families } from './proteins.js';

export const title = 'Multiple alignment of the hard families';

const SECONDS = 15;
const QUICK_SECONDS = 1;
const BYTES = 4e9;

export async function run(bench) {
  const hard = families(bench).filter(({ optimum }) => Number.isNaN(optimum));
  const limit = bench.quick ? QUICK_SECONDS : SECONDS;
  const rows = [];
  for (const family of bench.quick ? hard.slice(0, 1) : hard) {
    const { name, sequences, longest } = family;
    rows.push({
      name,
      sequences,
      longest,
      ...(await alignFamily(bench, family, ['--max-seconds', String(limit)])),
    });
  }

  const proven = rows.filter(
    ({ proven, cpu, memory }) => proven && cpu <= limit && memory <= BYTES,
  );
  print(`${proven.length} of ${rows.length} are proven optimal within ${limit} s and 4 GB.`);
  printTable(rows, {
    Family: ({ name }) => name,
    Sequences: ({ sequences }) => sequences,
    Longest: ({ longest }) => longest,
    Cost: ({ cost }) => number(cost),
    'Lower bound': ({ proven, lowerBound }) => (proven ? 'proven' : number(lowerBound)),
    Time: ({ cpu }) => seconds(cpu),
    Memory: ({ memory }) => megabytes(memory),
  });
  return { proven: proven.length, rows };
}
