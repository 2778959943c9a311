/** OpenFst's command-line tools on the cases of random-transducers.js. */
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { measure } from '../harness/measure.js';
import { toText } from '../parts/transducer/random-transducers.js';

const pathOf = (bench) => [bench.openfst, process.env.PATH].filter(Boolean).join(delimiter);

export const ABSENT =
  'OpenFst is left out: put its tools on the path, or give their folder with `--openfst` or `OPENFST`.';

export function hasOpenFst(bench) {
  return !spawnSync('fstcompose', ['--help'], { env: { PATH: pathOf(bench) } }).error;
}

/** Shell commands that leave the product of `input` and the machines m0, m1, ... in `product`. */
const PRODUCTS = {
  compose: (machines) => [
    `cat input ${machines.map((m) => `| fstcompose - ${m}`).join(' ')} > product`,
  ],
  intersect: ([first, ...rest]) => {
    const outputs = (m) => `fstcompose input ${m} | fstproject --project_type=output`;
    return [
      ...rest.map((m) => `${outputs(m)} | fstarcsort > ${m}.outputs`),
      `${outputs(first)} ${rest.map((m) => `| fstintersect - ${m}.outputs`).join(' ')} > product`,
    ];
  },
};

/** Writes the case with numbers for labels, and returns a command that prints its shortest path. */
function commandFor(bench, operation, { machines, input }) {
  const arcs = input.map((label, i) => [i, i + 1, label, label, 0]);
  const files = [
    ['input', { arcs, finals: [[input.length, 0]] }],
    ...machines.map((machine, m) => [`m${m}`, machine]),
  ];
  for (const [name, machine] of files)
    writeFileSync(join(bench.scratch, `${name}.txt`), toText(machine, String));
  const names = files.map(([name]) => name);
  const script = [
    'PATH="$1"; cd "$2"',
    ...names.map((name) => `fstcompile ${name}.txt ${name}`),
    ...PRODUCTS[operation](names.slice(1)),
    'fstshortestpath product path',
    'fstprint path',
  ];
  return ['sh', '-ec', script.join('\n'), 'sh', pathOf(bench), bench.scratch];
}

/** Null if there is no path. */
function costOfPath(printed) {
  if (printed === '') return null;
  const lines = printed
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  return lines.reduce((sum, fields) => sum + Number(fields[fields.length > 2 ? 4 : 1] ?? 0), 0);
}

export function peerCost(bench, operation, problem) {
  const [shell, ...args] = commandFor(bench, operation, problem);
  return costOfPath(execFileSync(shell, args, { encoding: 'utf8' }));
}

/** From the text files to the path, with the size of the product, which has no dead ends. */
export async function timePeer(bench, problem) {
  const output = join(bench.scratch, 'openfst.out');
  const { cpu } = await measure(commandFor(bench, 'compose', problem), { output });
  const options = { encoding: 'utf8', env: { PATH: pathOf(bench) } };
  const info = execFileSync(
    'fstinfo',
    ['--test_properties=false', join(bench.scratch, 'product')],
    options,
  );
  return {
    cpu,
    cost: costOfPath(readFileSync(output, 'utf8')),
    states: Number(/# of states\s+(\d+)/.exec(info)[1]),
  };
}
