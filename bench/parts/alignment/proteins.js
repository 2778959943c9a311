/** The protein families, and `espalier align` on one of them under their costs. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../harness/checkout.js';
import { readLines } from '../../harness/corpora.js';
import { measure } from '../../harness/measure.js';

export const proteinFile = (bench, name) => join(bench.data, 'proteins', name);

/** `optimum` is NaN where PA-Star found none within 15 s. */
export function families(bench) {
  return readLines(proteinFile(bench, 'optimal.tsv'))
    .slice(1)
    .map((line) => line.split('\t'))
    .map(([name, sequences, longest, optimum]) => ({
      name,
      file: proteinFile(bench, `${name}.fasta`),
      sequences: Number(sequences),
      longest: Number(longest),
      optimum: Number(optimum),
    }));
}

/** The measures of the whole process, and its JSON record without the rows. */
export async function alignFamily(bench, { name, file }, flags = []) {
  console.error(`espalier align ${name}`);
  const output = join(bench.scratch, 'alignment.json');
  const costs = [
    '--costs',
    proteinFile(bench, 'pam250-costs.tsv'),
    '--gap',
    '30',
    '--gap-gap',
    '30',
  ];
  const command = [
    process.execPath,
    COMMAND,
    'align',
    file,
    ...costs,
    '--output',
    'json',
    ...flags,
  ];
  const usage = await measure(command, { output });
  const { cost, lowerBound, proven, popped } = JSON.parse(readFileSync(output, 'utf8'));
  return { ...usage, cost, lowerBound, proven, popped };
}
