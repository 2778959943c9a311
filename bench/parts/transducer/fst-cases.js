/** The same costs as OpenFst, on seeded small cases with epsilons, cycles and negative arcs. */
import { Option } from 'commander';
import { number, print, printTable } from '../../harness/markdown.js';
import { ABSENT, hasOpenFst, peerCost } from '../../peers/openfst.js';
import { smallCase, toText } from './random-transducers.js';

export const title = 'Transducers: agreement with OpenFst';
export const options = [
  new Option(
    '--openfst <dir>',
    "fst-cases, fst-cascades: OpenFst's tools (default: on the path)",
  ).env('OPENFST'),
];

export async function run(bench) {
  if (!hasOpenFst(bench)) return print(ABSENT);
  const fst = await import('../../../dist/fst.js');
  const { randomFrom } = await import('../../../dist/base/random.js');
  const rows = ['compose', 'intersect'].map((operation) => ({
    operation,
    cases: 0,
    paths: 0,
    differing: [],
  }));
  for (let seed = 1; seed <= (bench.quick ? 10 : 1000); seed++) {
    const row = rows[seed % 2];
    const problem = smallCase(randomFrom(seed));
    const product = fst[row.operation](
      problem.machines.map((machine) => fst.readFst(toText(machine))),
    );
    // The weights are quarters, which OpenFst's 32-bit floats add exactly.
    const { cost } = product.best(
      problem.input.map((label) => `s${label}`),
      { maxMegabytes: 32 },
    );
    row.cases++;
    if (cost !== null) row.paths++;
    if (cost !== peerCost(bench, row.operation, problem)) row.differing.push(seed);
  }
  printTable(rows, {
    Operation: ({ operation }) => `\`${operation}\``,
    Cases: ({ cases }) => number(cases),
    'With a path': ({ paths }) => number(paths),
    'Same result': ({ cases, differing }) => number(cases - differing.length),
  });
  const differing = rows.flatMap((row) => row.differing);
  if (differing.length > 0)
    throw new Error(`OpenFst differs on the seeds ${differing.join(', ')}.`);
  return { rows };
}
