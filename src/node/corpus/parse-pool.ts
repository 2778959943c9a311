/**
 * Spreads batches of sentences over threads, and gives their results in input order.
 * The main thread may be one of the parsers: it takes a batch whenever every worker has enough
 * queued. So nothing waits for a worker to start, and short input starts none.
 * A batch that kills or outlasts its thread is tried again a sentence at a time.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Batch, Rendered, RenderJob } from '../../batch/render.js';
import { BUDGET_RULES } from '../../search/budget.js';
import { mapInOrder } from '../threads/in-order.js';
import { createHandler, type Timed } from './parse-task.js';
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

export interface PoolOptions {
  /** The seconds that one sentence may take. */
  timeout?: number;
  /** Leaves all parsing to the workers, so that the caller's event loop stays free. */
  background?: boolean;
}

export interface Parsed {
  batch: Batch;
  rendered: Rendered;
}

export class ParsePool {
  private readonly workers: ThreadPool<Batch, Timed>;
  private readonly seconds: number;
  /** Absent if the main thread does not parse. After a fault, a worker takes its place. */
  private here: ((batch: Batch) => Timed) | undefined;
  private started = 0;
  private characters = 0;
  private milliseconds = 0;
  private batchCharacters = 1;

  constructor(
    job: RenderJob,
    private readonly threads: number,
    { timeout, background }: PoolOptions = {},
  ) {
    const options = 'options' in job ? job.options : { kbest: job.berkeley.kbest };
    const { kbest = 0, samples = 0, candidates = 0, riskSamples = 0, maxSeconds = 0 } = options;
    this.seconds = timeout ?? SPARE_SECONDS + maxSeconds;
    const task = new URL('parse-task.js', import.meta.url);
    this.workers = new ThreadPool(task, job, QUEUED_PER_WORKER);
    const trees = Math.max(kbest, samples, candidates, riskSamples);
    if (background || trees > MOST_TREES_ON_MAIN_THREAD) return;
    const [handle, limited] = [createHandler(job), limitedTo(this.seconds)];
    this.here = (batch) => limited(() => handle(batch));
  }

  /** Parses all the input, and closes the pool. What was read before a fault in it is still given. */
  async *stream(input: AsyncIterable<Batch>, signal?: AbortSignal): AsyncGenerator<Parsed, void> {
    const close = (): void => void this.close();
    signal?.addEventListener('abort', close);
    try {
      const parse = async (batch: Batch): Promise<Parsed> => ({
        batch,
        rendered: await this.retrying(batch),
      });
      const ahead = (): number => UNWRITTEN_PER_THREAD * (this.started + 1);
      yield* mapInOrder(this.smallBatches(input), parse, ahead, signal);
    } finally {
      signal?.removeEventListener('abort', close);
      await this.close();
    }
  }

  async run(
    input: AsyncIterable<Batch>,
    write: (rendered: Rendered) => Promise<void>,
  ): Promise<void> {
    for await (const { rendered } of this.stream(input)) await write(rendered);
  }

  /** Parses one large batch, and leaves the pool open. Calls may overlap. */
  async render(batch: Batch): Promise<Rendered> {
    const parts: Rendered[] = [];
    const parse = (small: Batch): Promise<Rendered> => this.retrying(small);
    const ahead = (): number => QUEUED_PER_WORKER * this.threads;
    for await (const part of mapInOrder(this.smallBatches([batch]), parse, ahead)) parts.push(part);
    return joined(parts);
  }

  close(): Promise<void> {
    this.here = undefined;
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
        if (this.here && !this.workers.hasRoom) await nextTurn();
      }
    }
  }

  private grow(): void {
    const earned = Math.max(
      this.characters / CHARACTERS_PER_WORKER,
      this.milliseconds / MILLISECONDS_PER_WORKER,
    );
    const wanted = Math.min(this.threads, 1 + Math.floor(earned)) - (this.here ? 1 : 0);
    if (wanted > this.started) this.workers.grow((this.started = wanted));
  }

  private async retrying(batch: Batch, tries = TRIES): Promise<Rendered> {
    try {
      const { rendered, milliseconds } = await this.attempt(batch);
      const characters = charactersOf(batch);
      const fitting = (characters * BATCH_MILLISECONDS) / milliseconds;
      this.batchCharacters = Math.min(BATCH_CHARACTERS, this.batchCharacters + characters, fitting);
      this.milliseconds += milliseconds;
      return rendered;
    } catch (error) {
      if (!(error instanceof ThreadFault)) throw error;
      const { file, segments } = batch;
      if (segments.length > 1) {
        const alone = segments.map((segment) => this.retrying({ file, segments: [segment] }));
        return joined(await Promise.all(alone));
      }
      if (tries > 1) return this.retrying(batch, tries - 1);
      const fault = `parsing this ${error.message}, and failed again when it was retried`;
      // Writing the mark is no parsing, so no limit may stand in its way.
      return (await this.workers.run({ file, segments: [{ ...segments[0], fault }] })).rendered;
    }
  }

  private attempt(batch: Batch): Timed | Promise<Timed> {
    const { here, workers, seconds } = this;
    if (!here || workers.hasRoom) return workers.run(batch, { seconds });
    try {
      return here(batch);
    } catch (error) {
      this.here = undefined;
      throw error;
    }
  }
}

export function charactersOf({ segments }: Batch): number {
  return segments.reduce((sum, { text }) => sum + text.length + 1, 0);
}

export function joined(parts: Rendered[]): Rendered {
  const total = (name: 'sentences' | 'fallbacks'): number =>
    parts.reduce((sum, part) => sum + (part[name] ?? 0), 0);
  return {
    text: parts.map((part) => part.text).join(''),
    failures: parts.flatMap((part) => part.failures),
    notes: parts.flatMap((part) => part.notes ?? []),
    sentences: total('sentences'),
    fallbacks: total('fallbacks'),
  };
}
