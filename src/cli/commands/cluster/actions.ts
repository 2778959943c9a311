/** What the subcommands of `espalier cluster` do. */
import { resolve } from 'node:path';
import type { Model } from '../../../api/model.js';
import type { TrainOptions } from '../../../api/train.js';
import { EspalierError } from '../../../base/errors.js';
import { Cluster } from '../../../node/cluster/connection.js';
import {
  collect,
  cutIntoJobs,
  resultOf,
  checkContiguous,
  startParsing,
  submit,
  type CollectedResult,
  type ParseSettings,
} from '../../../node/cluster/parse-run.js';
import { Run } from '../../../node/cluster/run.js';
import { countWorkers, statusOf, type RunStatus } from '../../../node/cluster/status.js';
import { ClusterWorker } from '../../../node/cluster/worker.js';
import type { Corpus } from '../../../node/corpus/corpus.js';
import { fingerprint, identityOf, type Identity } from '../../../node/corpus/identity.js';
import { saveModel } from '../../../node/model/model-files.js';
import { ResumableFile } from '../../../node/corpus/resumable-file.js';
import { checkWritable } from '../../../node/io/write-file.js';
import type { Tree } from '../../../tree/tree.js';
import { counted } from '../../input-progress.js';
import { standardOutput } from '../../output.js';
import { prepare, type ParseFlags, type ParseTask } from '../parse/flags.js';
import { ParseReport } from '../parse/report.js';
import { say } from '../../messages.js';
import { SENTENCE_FORMATS } from '../../../batch/writers.js';
import { warnOfEnding } from '../../hints/arguments.js';

export interface RedisFlags {
  /** The URL of Redis. */
  redis: string;
}
export type WorkerFlags = RedisFlags & { threads: number };
export type RunFlags = RedisFlags & ParseFlags & { name?: string; ahead?: number };
export type CollectFlags = RedisFlags & { outFile?: string; quiet?: boolean };
export type StatusFlags = RedisFlags & { output?: 'text' | 'json' };
export type TrainFlags = RedisFlags & { name?: string; outFile: string };

async function connected<Result>(
  { redis }: RedisFlags,
  action: (cluster: Cluster) => Promise<Result>,
  log: (message: string) => void = say,
): Promise<Result> {
  const cluster = await Cluster.connect(redis, log);
  try {
    return await action(cluster);
  } catch (error) {
    throw cluster.explain(error);
  } finally {
    await cluster.close();
  }
}

export function work(flags: WorkerFlags): Promise<void> {
  return connected(flags, async (cluster) => {
    const worker = new ClusterWorker(cluster, flags.threads);
    await worker.ready();
    await new Promise<void>((stopped) => {
      const stop = (): void => {
        process.off('SIGINT', stop).off('SIGTERM', stop);
        stopped();
      };
      process.on('SIGINT', stop).on('SIGTERM', stop);
      say(`Ready for jobs from ${cluster.address}, on ${counted(flags.threads, 'thread')}.`);
    });
    say('Finishing the jobs in hand. A second signal stops at once, and loses nothing.');
    await worker.close();
  });
}

/** A run is known by all its input, so that of a pipe is read to its end first. */
async function withCorpus(
  files: string[],
  flags: RunFlags,
  action: (cluster: Cluster, task: ParseTask, identity: Identity) => Promise<void>,
): Promise<void> {
  const task = await prepare(files, flags);
  const { job, corpus, report, reading } = task;
  const proceed = async (cluster: Cluster): Promise<void> => {
    await corpus.keep();
    const identity = identityOf(job, await corpus.digest(), { ...reading, cluster: true });
    await action(cluster, task, identity);
  };
  try {
    await connected(flags, proceed, report.progress.log);
  } finally {
    report.finish(false);
    await corpus.close();
  }
}

export function submitAll(files: string[], flags: RunFlags): Promise<void> {
  return withCorpus(files, flags, async (cluster, { job, corpus, report }, identity) => {
    const run = await startParsing(cluster, job, {
      identity,
      name: flags.name,
      timeout: flags.timeout,
      hasDocuments: corpus.hasDocuments,
    });
    const { name } = run.record;
    const { collected } = await run.state();
    try {
      for await (const { index } of submit(run, cutIntoJobs(corpus.batches()), collected)) {
        report.progress.update(() => `${counted(index + 1, 'job')} submitted`);
      }
    } finally {
      // This run can never be complete.
      if (corpus.failed) await run.remove();
    }
    const { total = 0 } = await run.state();
    const next = `espalier cluster collect ${name} -o FILE`;
    report.progress.finish(`Submitted ${counted(total, 'job')}. For the output: ${next}`, true);
    await standardOutput.write(`${name}\n`);
  });
}

export async function parse(files: string[], flags: RunFlags): Promise<void> {
  const { outFile, timeout, ahead } = flags;
  if (!outFile || outFile === '-') throw new EspalierError('bad-option', '-o must name a file');
  return withCorpus(files, flags, async (cluster, { job, corpus, report }, identity) => {
    // Two runs of one corpus into two files must not take each other's results.
    const { name = `parse-${fingerprint(identity, resolve(outFile)).slice(0, 8)}` } = flags;
    const plan = { identity, name, timeout, hasDocuments: corpus.hasDocuments };
    const start = (): Promise<Run> => startParsing(cluster, job, plan);
    async function* results(run: Run, first: number): AsyncIterable<CollectedResult> {
      if (!flags.quiet)
        cluster.log(`This is the run ${name}. If it stops, the same command goes on.`);
      const jobs = submit(run, cutIntoJobs(corpus.batches()), first, ahead);
      for await (const { index, input, end } of jobs) {
        const result = resultOf(await run.outcome(index, input));
        yield { result, fraction: report.shareOf(corpus, end) };
      }
    }
    await intoFile(outFile, { identity, report, corpus, start, results });
  });
}

export function collectAll(name: string, flags: CollectFlags): Promise<void> {
  const outFile = flags.outFile === '-' ? undefined : flags.outFile;
  const report = new ParseReport([], { quiet: flags.quiet, usesStandardOutput: !outFile });
  const proceed = async (cluster: Cluster): Promise<void> => {
    const run = await Run.named(cluster, name);
    if (run.record.kind !== 'parse') {
      throw new EspalierError(
        'bad-option',
        `${name} is collected by its own cluster train command`,
      );
    }
    if (outFile) {
      const results = (_: Run, first: number): AsyncIterable<CollectedResult> =>
        collect(run, first, cluster.log);
      const { output } = run.record.settings as ParseSettings;
      if (output === 'brackets')
        warnOfEnding(outFile, output, SENTENCE_FORMATS, 'cluster submit --output');
      const start = (): Promise<Run> => Promise.resolve(run);
      return intoFile(outFile, { identity: run.record.identity, report, start, results });
    }
    await toStandardOutput(run, report, cluster.log);
    report.finish(true);
  };
  return connected(flags, proceed, report.progress.log).finally(() => report.finish(false));
}

/**
 * Nothing tells how much a pipe's reader has kept, so all stays in Redis to the end, unless Redis is
 * full and the workers wait for that room.
 */
async function toStandardOutput(
  run: Run,
  report: ParseReport,
  log: (message: string) => void,
): Promise<void> {
  const flush = (): Promise<unknown> => new Promise((flushed) => process.stdout.write('', flushed));
  let written = 0;
  run.onFull = async () => {
    if (written === 0) return;
    report.progress.warn(
      'Warning: to make room, what has been written leaves Redis, and cannot be collected again.',
    );
    await flush();
    await run.release(written);
  };
  for await (const { result, fraction } of checkContiguous(collect(run, 0, log))) {
    report.add(result, fraction);
    await standardOutput.write(result.text);
    written++;
  }
  await flush();
  await run.remove();
}

interface Collection {
  /** That of the run, which a file that is resumed must share. */
  identity: Identity;
  /** Told of each result. */
  report: ParseReport;
  /** Given if this process is also the submitter. */
  corpus?: Corpus;
  /** Starts the run, or joins it. */
  start: () => Promise<Run>;
  /** The run's results from the job `first` on. */
  results: (run: Run, first: number) => AsyncIterable<CollectedResult>;
}

/** A job leaves Redis only when its result is on the disk, and the run only when all are. */
async function intoFile(
  outFile: string,
  { identity, report, corpus, start, results }: Collection,
): Promise<void> {
  let run: Run | undefined;
  const onSaved = (position: number): Promise<void> => run!.release(position);
  const onWarning = report.progress.warn;
  const file = await ResumableFile.open(outFile, identity, { resume: true, onSaved, onWarning });
  try {
    await checkWritable(outFile);
    run = await start();
    if (file.position > 0) report.resume(file.counts);
    for await (const { result, fraction } of checkContiguous(
      results(run, file.position),
      file.reached,
    )) {
      report.add(result, fraction);
      await file.append(result, result);
    }
    await file.finish();
    await run.remove();
    await file.forget();
  } catch (error) {
    await file.abandon(corpus?.failed);
    // All before a fault in the input is in the file, and the mended input will be another run.
    if (corpus?.failed) await run?.remove();
    throw error;
  } finally {
    file.unlock();
  }
  report.finish(true);
}

export function train(trees: Tree[], options: TrainOptions, flags: TrainFlags): Promise<Model> {
  return connected(flags, async (cluster) => {
    const { trainOnCluster } = await import('../../../node/cluster/train-run.js');
    const { model, run } = await trainOnCluster(cluster, trees, options, flags.name);
    // The grammars may leave Redis only when they are on the disk.
    await saveModel(model, flags.outFile);
    await run.remove();
    return model;
  });
}

export function cancel(name: string, flags: RedisFlags): Promise<void> {
  return connected(flags, async (cluster) => {
    await (await Run.named(cluster, name)).remove();
    say(`Cancelled ${name}.`);
  });
}

export function status(name: string | undefined, flags: StatusFlags): Promise<void> {
  return connected(flags, async (cluster) => {
    const runs = await statusOf(cluster, name);
    const workers = await countWorkers(cluster);
    const count = workers === null ? 'An unknown number of workers' : counted(workers, 'worker');
    const summary = `${count} at ${cluster.address}`;
    const lines =
      flags.output === 'json'
        ? runs.map((run) => JSON.stringify(run))
        : [`${summary}${runs.length > 0 ? '' : ', and no run'}.`, ...runs.map(statusLine)];
    await standardOutput.write(lines.map((line) => line + '\n').join(''));
  });
}

function statusLine(run: RunStatus): string {
  const { name, total, workers } = run;
  const share = total ? Math.min(1, (run.done + run.collected) / total) : 1;
  const size =
    total === null
      ? 'not all submitted'
      : `${Math.floor(100 * share)}% of ${counted(total, 'job')}`;
  const counts = (['waiting', 'active', 'done', 'failed', 'collected'] as const)
    .filter((state) => run[state] > 0)
    .map((state) => `, ${run[state]} ${state}`);
  return `${name}: ${size}${counts.join('')}${workers === 0 && share < 1 ? '; no worker for it' : ''}`;
}
