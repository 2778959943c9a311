/** `espalier cluster`: parsing and training on many machines, through BullMQ and Redis. */
import { availableParallelism } from 'node:os';
import { Option, type Command } from 'commander';
import { THREADS, wholeNumber } from '../../../base/check-options.js';
import { SENTENCE_FORMATS } from '../../../batch/writers.js';
import { EspalierError } from '../../../base/errors.js';
import type * as Actions from './actions.js';
import { choice, count } from '../../flags/common.js';
import { addParseFlags } from '../parse/flags.js';
import { register as registerTrain } from '../train.js';

/** BullMQ is optional and slow to load, so nothing imports it before a subcommand runs. */
async function actions(): Promise<typeof Actions> {
  try {
    return await import('./actions.js');
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.endsWith('MODULE_NOT_FOUND') || !/bullmq|ioredis/.test(message)) throw error;
    const reason =
      'the cluster needs two more packages beside Espalier: npm install bullmq ioredis ' +
      '(with -g if Espalier was installed so)';
    throw new EspalierError('cluster', reason);
  }
}

function subcommand(cluster: Command, name: string, description: string): Command {
  return cluster.command(name).description(description).addOption(redisFlag());
}

function redisFlag(): Option {
  return new Option('--redis <url>', 'where Redis is')
    .env('ESPALIER_REDIS')
    .default('redis://127.0.0.1:6379');
}

const nameFlag = (): Option => new Option('--name <name>', "the run's name (default: its hash)");
/** The cluster always resumes; the flag is taken so that a command line of `parse` carries over. */
const resumeFlag = (): Option => new Option('--resume').hideHelp();

export function register(program: Command): void {
  const cluster = program
    .command('cluster')
    .description('parse or train on many machines, through Redis');

  subcommand(cluster, 'worker', 'work on every run, until stopped')
    .addOption(
      count('--threads <n>', 'threads to work on', THREADS).default(
        availableParallelism(),
        'every core',
      ),
    )
    .action(async (flags: Actions.WorkerFlags) => (await actions()).work(flags));

  const parse = subcommand(cluster, 'parse', 'submit and collect at once; the same command resumes')
    .requiredOption('-o, --out-file <file>', 'the file to write')
    .addOption(nameFlag())
    .addOption(resumeFlag())
    .addOption(
      count('--ahead <jobs>', 'the most jobs in Redis at once', wholeNumber(1, 100_000)).default(
        500,
      ),
    );
  addParseFlags(parse, SENTENCE_FORMATS).action(async (files: string[], flags: Actions.RunFlags) =>
    (await actions()).parse(files, flags),
  );

  const submit = subcommand(
    cluster,
    'submit',
    "put a whole corpus in Redis, and print the run's name",
  );
  addParseFlags(submit.addOption(nameFlag()), SENTENCE_FORMATS).action(
    async (files: string[], flags: Actions.RunFlags) => (await actions()).submitAll(files, flags),
  );

  subcommand(cluster, 'collect', "write a run's output in order; the same command resumes")
    .argument('<name>', 'the run')
    .option('-o, --out-file <file>', 'write to this file, not to standard output')
    .option('-q, --quiet', 'show no progress and no closing count')
    .addOption(resumeFlag())
    .action(async (name: string, flags: Actions.CollectFlags) =>
      (await actions()).collectAll(name, flags),
    );

  subcommand(cluster, 'status', 'list the workers and the runs')
    .argument('[name]', 'only this run')
    .addOption(choice('--output <format>', 'json is a record for each run', ['text', 'json']))
    .action(async (name: string | undefined, flags: Actions.StatusFlags) =>
      (await actions()).status(name, flags),
    );

  subcommand(cluster, 'cancel', 'remove a run and its jobs from Redis')
    .argument('<name>', 'the run')
    .action(async (name: string, flags: Actions.RedisFlags) =>
      (await actions()).cancel(name, flags),
    );

  registerTrain(cluster, async (trees, options = {}) =>
    (await actions()).train(trees, options, train.opts()),
  );
  const train = cluster.commands.at(-1)!;
  train
    .description('train each grammar of a --product as a job; the same command resumes')
    .addOption(redisFlag())
    .addOption(nameFlag());
}
