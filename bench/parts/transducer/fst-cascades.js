/** Large cascades: what laziness saves, what each bound saves, and the time beside OpenFst's. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from '../../harness/checkout.js';
import { writeLines } from '../../harness/corpora.js';
import { number, print, printTable, ratio, seconds } from '../../harness/markdown.js';
import { measure } from '../../harness/measure.js';
import { ABSENT, hasOpenFst, timePeer } from '../../peers/openfst.js';
import { denseCascade, spellingCascade, toText } from './random-transducers.js';

export const title = 'Transducers: large cascades';

const CASCADES = [
  ['3 × 100 states, 9 symbols', denseCascade, { machines: 3, states: 100, length: 9 }],
  ['3 × 40 states, 24 symbols', denseCascade, { machines: 3, states: 40, length: 24 }],
  ['Speller, 10,000 words', spellingCascade, { words: 10_000, length: 5 }],
];
const QUICK = [['Speller, 100 words', spellingCascade, { words: 100, length: 2 }]];
const SEARCHES = ['ucs', 'astar', 'length', 'chained'];

async function timeSearch(bench, { machines, input }, search) {
  const files = machines.map((machine, m) =>
    writeLines(bench, `machine-${m}.txt`, [toText(machine)]),
  );
  const flags = ['--text', input.map((label) => `s${label}`).join(' '), '--search', search];
  const output = join(bench.scratch, 'fst.json');
  const usage = await measure(
    [process.execPath, COMMAND, 'fst', 'compose', ...files, ...flags, '--output', 'json'],
    { output },
  );
  const { cost, popped, projected } = JSON.parse(readFileSync(output, 'utf8'));
  return { ...usage, cost, popped, projected };
}

export async function run(bench) {
  const { randomFrom } = await import('../../../dist/base/random.js');
  const withPeer = hasOpenFst(bench);
  if (!withPeer) print(ABSENT);
  const rows = [];
  for (const [name, generate, size] of bench.quick ? QUICK : CASCADES) {
    console.error(name);
    const problem = generate(randomFrom(1), size);
    const peer = withPeer ? await timePeer(bench, problem) : undefined;
    const runs = [];
    for (const search of SEARCHES)
      runs.push({ name, search, peer, ...(await timeSearch(bench, problem, search)) });
    if (runs.some(({ cost }) => cost !== (peer ?? runs[0]).cost))
      throw new Error(`The costs differ on "${name}".`);
    rows.push(...runs.map((row) => ({ ...row, unbounded: runs[0].popped })));
  }
  const onFirst = (cell) => (row) => (row.search === SEARCHES[0] ? cell(row) : '');
  print(
    'All searches of a cascade give one cost. Times run from the text files to the result.',
    "The gain from laziness is the product's states over the pops of `ucs`; that from a bound is those pops over its own.",
  );
  const columns = {
    Cascade: onFirst(({ name }) => name),
    'States of the product': onFirst(({ peer }) => number(peer ? peer.states : null)),
    'Gain from laziness': onFirst(({ peer, unbounded }) =>
      ratio(peer ? peer.states / unbounded : null),
    ),
    Search: ({ search }) => `\`${search}\``,
    Popped: ({ popped }) => number(popped),
    'Gain from the bound': ({ popped, unbounded }) => ratio(unbounded / popped),
    Projected: ({ projected }) => number(projected),
    Time: ({ cpu }) => seconds(cpu),
    "OpenFst's time": onFirst(({ peer }) => seconds(peer ? peer.cpu : null)),
  };
  printTable(rows, columns);
  return { rows };
}
