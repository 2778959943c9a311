/** Parsing a corpus on the cluster: cutting it into jobs, and reading their results in order. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Batch, BatchResult, ParseJob } from '../../batch/batch.js';
import { createBatchParser } from '../../batch/parse-batch.js';
import { EspalierError } from '../../base/errors.js';
import { segmentKey, sha256, type Identity } from '../corpus/identity.js';
import { mapInOrder } from '../threads/in-order.js';
import type { Cluster } from './connection.js';
import { Run } from './run.js';
import { JOB_VERSION, VERSION } from './stored.js';

/** Some hundred sentences: Redis's work is small beside them, and a lost job is soon redone. */
const JOB_CHARACTERS = 10_000;
/** Requests in flight, so that a distant Redis is not waited for job by job. */
const PIPELINE = 16;
const SUBMITTER_POLL_MILLISECONDS = 200;
const POLLS_BEFORE_NOTICE = 25;

export type ParseSettings = Omit<ParseJob, 'model'> & { timeout?: number };

/** A job's place in the input: a hash of all the segments before it, and one of those to its end. */
interface Extent {
  /** Empty for the first job. */
  from: string;
  /** Null for the last job. */
  to: string | null;
}

export type JobInput = Batch & Extent;
export type JobResult = BatchResult & Extent;

export interface CollectedResult {
  /** That of one job. */
  result: JobResult;
  /** The share of the run that is done with it, if that is known. */
  fraction?: number;
}

export interface NumberedJob {
  /** From 0. */
  index: number;
  /** What its worker gets. */
  input: JobInput;
  /** The segments up to its end. */
  end: number;
}

interface ParsePlan {
  /** That of the run. */
  identity: Identity;
  /** The default is made from its hash. */
  name?: string;
  /** The seconds for a sentence. */
  timeout?: number;
  /** Whether some input is Markdown, HTML, Word or CSV. */
  hasDocuments: boolean;
}

export function startParsing(
  cluster: Cluster,
  job: ParseJob,
  { timeout, hasDocuments, ...plan }: ParsePlan,
): Promise<Run> {
  // A bad model or option is refused here, and not by every worker.
  createBatchParser(job);
  const { model, ...settings } = job;
  return Run.start(
    cluster,
    { ...plan, kind: 'parse', settings: { ...settings, timeout } },
    model.bytes,
    hasDocuments || job.output === 'ud' ? JOB_VERSION : VERSION,
  );
}

/** The cuts depend on the segments alone, so a second submitter makes the same jobs. */
export async function* cutIntoJobs(batches: AsyncIterable<Batch>): AsyncIterable<NumberedJob> {
  let [index, characters, end, from] = [0, 0, 0, ''];
  let batch: Batch = { segments: [] };
  for await (const { file, segments } of batches) {
    for (const segment of segments) {
      if (characters >= JOB_CHARACTERS || file !== batch.file) {
        if (characters > 0) {
          const to = sha256(from + batch.segments.map(segmentKey).join(''));
          yield { index: index++, input: { ...batch, from, to }, end };
          from = to;
        }
        [batch, characters] = [{ file, segments: [] }, 0];
      }
      batch.segments.push(segment);
      end++;
      characters += segment.text.length + 1;
    }
  }
  if (characters > 0) yield { index, input: { ...batch, from, to: null }, end };
}

/**
 * Passes results on if they cover the input after `reached` exactly once. They would not if it
 * had changed since, or if releases with different sentence splitters had cut it.
 */
export async function* checkContiguous(
  results: AsyncIterable<CollectedResult>,
  reached: string | null = '',
): AsyncIterable<CollectedResult> {
  const misfit = (): EspalierError =>
    new EspalierError(
      'cluster',
      'the jobs do not fit together: the input has changed, or another release has cut it into other sentences; cancel the run, delete its output and start again',
    );
  for await (const collected of results) {
    if (collected.result.from !== reached) throw misfit();
    reached = collected.result.to;
    yield collected;
  }
  // Only empty input has no last job.
  if (reached) throw misfit();
}

/** Adds the jobs from `first` on, and gives each once Redis has it. It runs `ahead` of its reader. */
export async function* submit(
  run: Run,
  jobs: AsyncIterable<NumberedJob>,
  first: number,
  ahead = PIPELINE,
): AsyncIterable<NumberedJob> {
  async function* wanted(): AsyncIterable<NumberedJob> {
    let total = 0;
    for await (const job of jobs) if (total++ >= first) yield job;
    await run.note('total', total);
  }
  const add = (job: NumberedJob): Promise<NumberedJob> =>
    run.add(job.index, job.input).then(() => job);
  yield* mapInOrder(wanted(), add, () => ahead);
}

export function resultOf(bytes: Buffer): JobResult {
  return JSON.parse(bytes.toString()) as JobResult;
}

/** The results from job `first` on, of a run that another process submits, or has submitted. */
export async function* collect(
  run: Run,
  first: number,
  log: (message: string) => void,
): AsyncIterable<CollectedResult> {
  const { name } = run.record;
  let { total } = await run.state();
  for (let index = first, polls = 0; index !== total;) {
    const result = await run.result(index);
    if (result) {
      if (total === undefined) ({ total } = await run.state());
      [index, polls] = [index + 1, 0];
      yield { result: resultOf(result), fraction: total && index / total };
      continue;
    }
    const state = await run.state();
    if (index < state.collected) {
      const reason = `the start of ${name} was collected into another file; go on with that file, or cancel the run and submit it again`;
      throw new EspalierError('cluster', reason);
    }
    if (total !== undefined) {
      throw new EspalierError(
        'cluster',
        `Redis has lost job ${index + 1} of ${name}; submit the run again`,
      );
    }
    ({ total } = state);
    if (++polls === POLLS_BEFORE_NOTICE) {
      log(`Waiting for the rest of ${name}. If its submitter has stopped, run that command again.`);
    }
    if (total === undefined) await sleep(SUBMITTER_POLL_MILLISECONDS);
  }
}
