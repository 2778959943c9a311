/**
 * Spreads batches of sentences over threads, and gives their results in input order.
 * The main thread may be one of the parsers: it takes a batch whenever every worker has enough
 * queued. So nothing waits for a worker to start, and short input starts none.
 * A batch that kills or outlasts its thread is tried again a sentence at a time.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { mostTreesAsked } from '../../api/option-table.js';
import { joinResults, type Batch, type BatchJob, type BatchResult } from '../../batch/batch.js';
import { BUDGET_RULES } from '../../search/budget.js';
import { mapInOrder } from '../threads/in-order.js';
import { createHandler, type TimedResult } from '../../batch/parse-task.js';
import { ThreadFault, ThreadPool } from '../threads/thread-pool.js';
import { limitedTo } from '../threads/time-limit.js';

/** Some twenty sentences: messages cost little beside them, and threads finish close together. */
const BATCH_CHARACTERS = 2000;
/** A slow search gets smaller batches, which take about this long. */
const BATCH_MILLISECONDS = 200;
/** Input that takes about as long to parse as a worker takes to start. */
const CHARACTERS_PER_WORKER = 20_000;
/** With a slow search, far less input is worth another worker. */
const MILLISECONDS_PER_WORKER = 1000;
/** Enough that a worker does not run dry while the main thread parses a batch of its own. */
const QUEUED_PER_WORKER = 4;
/** How far the threads may run ahead of a slow batch or a slow reader. This bounds memory. */
const UNWRITTEN_PER_THREAD = 32;
/** How often a sentence is tried on its own before it is marked. */
const TRIES = 2;
/** The default time for a sentence, beyond its search's own budget. */
const SPARE_SECONDS = 600;
/** Lists of more trees could fill the heap, which a worker survives and the main thread does not. */
const MOST_TREES_ON_MAIN_THREAD = 1000;

export const TIMEOUT = BUDGET_RULES.maxSeconds;

/** A module that threads run: its URL, and what it exports. */
export interface PoolTask<Job> {
  url: URL;
  createHandler: (job: Job) => (batch: Batch) => TimedResult;
}

export interface PoolOptions<Job> {
  /** What to do with each batch, if that is more than parsing it. */
  task?: PoolTask<Job>;
  /** The seconds that one sentence may take. */
  timeout?: number;
  /** Leaves all parsing to the workers, so that the caller's event loop stays free. */
  background?: boolean;
  /** From `loadScript`. The threads run this, not the package's files, which a bundle lacks. */
  script?: string;
}

export interface ParsedBatch {
  /** A part of the input. */
  batch: Batch;
  /** What parsing it gave. */
  result: BatchResult;
}

export class ParsePool<Job extends BatchJob = BatchJob> {
  /** The other threads. */
  private readonly workers: ThreadPool<Batch, TimedResult>;
  /** The time limit for a batch. */
  private readonly seconds: number;
  /** Absent if the main thread does not parse. After a fault, a worker takes its place. */
  private parseOnMainThread: ((batch: Batch) => TimedResult) | undefined;
  /** How many workers have been asked for. */
  private started = 0;
  /** The input read so far. */
  private characters = 0;
  /** The time spent parsing so far, on all threads. */
  private milliseconds = 0;
  /** The size of the next batch. */
  private batchCharacters = 1;

  constructor(
    job: Job,
    private readonly threads: number,
    { timeout, background, task, script }: PoolOptions<Job> = {},
  ) {
    const options = 'options' in job ? job.options : { kbest: job.berkeley.kbest };
    this.seconds = timeout ?? SPARE_SECONDS + (options.maxSeconds ?? 0);
    const code = script
      ? ({ script, name: 'batches' } as const)
      : (task?.url ?? new URL('../../batch/parse-task.js', import.meta.url));
    this.workers = new ThreadPool(code, job, QUEUED_PER_WORKER);
    if (background || mostTreesAsked(options) > MOST_TREES_ON_MAIN_THREAD) return;
    const [handle, limited] = [
      (task?.createHandler ?? createHandler)(job),
      limitedTo(this.seconds),
    ];
    this.parseOnMainThread = (batch) => limited(() => handle(batch));
  }

  /** Parses all the input, and closes the pool. What was read before a fault in it is still given. */
  async *stream(
    input: AsyncIterable<Batch>,
    signal?: AbortSignal,
  ): AsyncGenerator<ParsedBatch, void> {
    const close = (): void => void this.close();
    signal?.addEventListener('abort', close);
    try {
      const parse = async (batch: Batch): Promise<ParsedBatch> => ({
        batch,
        result: await this.parseWithRetries(batch),
      });
      const ahead = (): number => UNWRITTEN_PER_THREAD * (this.started + 1);
      yield* mapInOrder(this.smallBatches(input), parse, ahead, signal);
    } finally {
      signal?.removeEventListener('abort', close);
      await this.close();
    }
  }

  /** `stream`, for a caller that needs only the results. */
  async run(
    input: AsyncIterable<Batch>,
    write: (result: BatchResult) => Promise<void>,
  ): Promise<void> {
    for await (const { result } of this.stream(input)) await write(result);
  }

  /** Parses one large batch, and leaves the pool open. Calls may overlap. */
  async parse(batch: Batch): Promise<BatchResult> {
    const parts: BatchResult[] = [];
    const parse = (small: Batch): Promise<BatchResult> => this.parseWithRetries(small);
    const ahead = (): number => QUEUED_PER_WORKER * this.threads;
    for await (const part of mapInOrder(this.smallBatches([batch]), parse, ahead)) parts.push(part);
    return joinResults(parts);
  }

  close(): Promise<void> {
    this.parseOnMainThread = undefined;
    return this.workers.close();
  }

  private async *smallBatches(input: AsyncIterable<Batch> | Batch[]): AsyncIterable<Batch> {
    for await (const { file, segments } of input) {
      this.characters += charactersOf({ segments });
      let [first, characters] = [0, 0];
      for (let i = 0; i < segments.length; i++) {
        characters += segments[i].text.length + 1;
        if (characters < this.batchCharacters && i < segments.length - 1) continue;
        this.grow();
        yield { file, segments: segments.slice(first, i + 1) };
        [first, characters] = [i + 1, 0];
        // Answers from workers and news of a closed pipe arrive only between turns of the event loop.
        if (this.parseOnMainThread && !this.workers.hasRoom) await nextTurn();
      }
    }
  }

  private grow(): void {
    const earned = Math.max(
      this.characters / CHARACTERS_PER_WORKER,
      this.milliseconds / MILLISECONDS_PER_WORKER,
    );
    const wanted =
      Math.min(this.threads, 1 + Math.floor(earned)) - (this.parseOnMainThread ? 1 : 0);
    if (wanted > this.started) this.workers.grow((this.started = wanted));
  }

  private async parseWithRetries(batch: Batch, tries = TRIES): Promise<BatchResult> {
    try {
      const { result, milliseconds } = await this.attempt(batch);
      const characters = charactersOf(batch);
      const fitting = (characters * BATCH_MILLISECONDS) / milliseconds;
      this.batchCharacters = Math.min(BATCH_CHARACTERS, this.batchCharacters + characters, fitting);
      this.milliseconds += milliseconds;
      return result;
    } catch (error) {
      if (!(error instanceof ThreadFault)) throw error;
      const { file, segments } = batch;
      if (segments.length > 1) {
        const alone = segments.map((segment) =>
          this.parseWithRetries({ file, segments: [segment] }),
        );
        return joinResults(await Promise.all(alone));
      }
      if (tries > 1) return this.parseWithRetries(batch, tries - 1);
      const fault = `parsing this ${error.message}, and failed again when it was retried`;
      // Writing the mark is no parsing, so no limit may stand in its way.
      return (await this.workers.run({ file, segments: [{ ...segments[0], fault }] })).result;
    }
  }

  private attempt(batch: Batch): TimedResult | Promise<TimedResult> {
    const { parseOnMainThread, workers, seconds } = this;
    if (!parseOnMainThread || workers.hasRoom) return workers.run(batch, { seconds });
    try {
      return parseOnMainThread(batch);
    } catch (error) {
      this.parseOnMainThread = undefined;
      throw error;
    }
  }
}

function charactersOf({ segments }: Batch): number {
  return segments.reduce((sum, { text }) => sum + text.length + 1, 0);
}
