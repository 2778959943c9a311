/** What the parts on whole corpora share: a light model, long input, and commands to watch and kill. */
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, existsSync, statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { InvalidArgumentError, Option } from 'commander';
import { COMMAND } from '../../harness/checkout.js';
import { heldOutSentences, trainingSet, wordCount, writeLines } from '../../harness/corpora.js';
import { train } from '../../harness/espalier.js';
import { measure } from '../../harness/measure.js';
import { modelFile } from '../../harness/models.js';

export function countOption(flags, description, usual) {
  return new Option(flags, description).default(usual).argParser((text) => {
    if (/^[1-9]\d*$/.test(text)) return Number(text);
    throw new InvalidArgumentError('It must be a whole number from 1.');
  });
}

/** A small model that parses fast, so that the time outside parsing shows. */
export async function lightModel(bench) {
  const flags = ['--cycles', 1, '--guide', 'none'];
  const trees = trainingSet(bench, 'masc', 2000);
  const model = modelFile(bench, trees, flags);
  if (!existsSync(model)) await train(trees.file, model, { flags });
  return model;
}

/** A file of held-out sentences of up to `longest` words, repeated as needed. */
export function longInput(bench, size, longest = Infinity) {
  const source = heldOutSentences(bench).filter((sentence) => wordCount(sentence) <= longest);
  const sentences = Array.from({ length: size }, (_, i) => source[i % source.length]);
  return writeLines(bench, `sentences-${size}-${longest}.txt`, sentences);
}

export const sizeOf = (file) => statSync(file, { throwIfNoEntry: false })?.size ?? 0;

export async function digestOf(file) {
  const hash = createHash('sha256');
  for await (const block of createReadStream(file)) hash.update(block);
  return hash.digest('hex');
}

/** Runs `espalier` to its end, and measures it. */
export const espalier = (...args) => measure([process.execPath, COMMAND, ...args.map(String)]);

/** Starts `espalier`. It does not outlive the benchmark. */
export function launch(args) {
  const child = spawn(process.execPath, [COMMAND, ...args.map(String)], {
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  const kill = () => child.kill('SIGKILL');
  process.on('exit', kill);
  let messages = '';
  child.stderr.on('data', (chunk) => (messages = (messages + chunk).slice(-2000)));
  const ended = once(child, 'close').finally(() => process.off('exit', kill));
  const failure = (how) => new Error(`"espalier ${args.join(' ')}" ${how}:\n${messages}`);
  return {
    pid: child.pid,
    kill: () => (kill(), ended),
    /** Waits until the condition holds of the messages so far. The command must still be running. */
    async until(condition) {
      for (; child.exitCode === null; await sleep(2)) if (await condition(messages)) return;
      throw failure('ended too soon');
    },
    async succeeds() {
      if ((await ended)[0] !== 0) throw failure('failed');
      return messages;
    },
  };
}
