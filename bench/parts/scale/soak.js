/** A long run that is killed and resumed again and again must give the bytes of a plain one. */
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Option } from 'commander';
import { COMMAND } from '../../harness/checkout.js';
import { countOption, digestOf, launch, lightModel, longInput, sizeOf } from './long-runs.js';
import { megabytes, number, print, printTable, seconds } from '../../harness/markdown.js';
import { measure } from '../../harness/measure.js';

export const title = 'Killed and resumed';
export const options = [
  new Option('--soak-model <file>', 'soak: the model (default: a light one, from 2,000 trees)'),
  countOption('--soak-sentences <n>', 'soak: how many sentences', 500_000),
  countOption('--soak-words <n>', 'soak: the most words in a sentence', 10),
  countOption('--soak-kills <n>', 'soak: how many kills', 20),
];

/** Each of these kills comes while the command starts, or checks what it resumes. */
const EARLY_KILL = 5;

export async function run(bench) {
  const [size, kills] = bench.quick ? [3000, 1] : [bench.soakSentences, bench.soakKills];
  const model = bench.soakModel ?? (await lightModel(bench));
  const args = ['parse', longInput(bench, size, bench.soakWords), '--input', 'tokens', '-m', model];
  const [plain, resumed] = ['plain.mrg', 'resumed.mrg'].map((name) => join(bench.scratch, name));
  const usage = await measure([process.execPath, COMMAND, ...args, '--threads', '1'], {
    output: plain,
  });

  const resume = (threads) => launch([...args, '-o', resumed, '--resume', '--threads', threads]);
  for (let kill = 1; kill <= kills; kill++) {
    const command = resume(2 - (kill % 2));
    if (kill % EARLY_KILL === 0) await sleep((1500 * kill) / kills);
    else await command.until(() => sizeOf(resumed) >= (sizeOf(plain) * kill) / (kills + 1));
    const [, signal] = await command.kill();
    if (signal !== 'SIGKILL') throw new Error(`The run ended before kill ${kill}.`);
    console.error(`Kill ${kill}, at ${megabytes(sizeOf(resumed), 1)}`);
  }
  const count = (await resume(2).succeeds()).trim().split('\n').at(-1);
  const rows = [
    { name: 'Plain, to standard output', file: plain },
    { name: `Killed and resumed ${kills} times`, file: resumed },
  ];
  for (const row of rows) row.digest = await digestOf(row.file);

  print(
    `${number(size)} held-out sentences of up to ${bench.soakWords} words, repeated as needed, with the model`,
    `\`${basename(model)}\`. The plain run takes ${seconds(usage.cpu)} and ${megabytes(usage.memory)}.`,
    `The other gets SIGKILL at even steps of its output and, every ${EARLY_KILL}th time, as it starts;`,
    `it runs on one thread and two in turn. It ends with "${count}"`,
  );
  printTable(rows, {
    Run: (row) => row.name,
    Bytes: (row) => number(sizeOf(row.file)),
    'SHA-256': (row) => `\`${row.digest.slice(0, 16)}\``,
  });
  if (rows[0].digest !== rows[1].digest) throw new Error('The two outputs differ.');
  return { sentences: size, kills, ...usage, digest: rows[0].digest };
}
