/**
 * Spreads batches of sentences over threads, and writes their results in input order.
 * The main thread is one of the parsers: it takes a batch whenever every worker has enough queued.
 * So nothing waits for a worker to start, and short input starts none.
 */
import { setImmediate as nextTurn } from 'node:timers/promises';
import { createRenderer, type Batch, type Rendered, type RenderJob } from '../api/render.js';
import { ParseThread } from './parse-thread.js';

/** Some twenty sentences: messages cost little beside them, and threads finish close together. */
const BATCH_CHARACTERS = 2000;
/** Input that takes about as long to parse as a worker takes to start. */
const CHARACTERS_PER_WORKER = 20_000;
/** Enough that a worker does not run dry while the main thread parses a batch of its own. */
const QUEUED_PER_WORKER = 4;
/** How far the threads may run ahead of a slow batch or a slow reader. This bounds memory. */
const UNWRITTEN_PER_THREAD = 32;

export class ParsePool {
  private readonly renderHere: (batch: Batch) => Rendered;
  private readonly workers: ParseThread[] = [];
  /** A promise for each recent batch, which settles once it and all before it are written. */
  private readonly writes: Promise<void>[] = [];
  private characters = 0;

  constructor(
    private readonly job: RenderJob,
    private readonly threads: number,
  ) {
    this.renderHere = createRenderer(job);
  }

  /** Parses all the input. What was read before a fault in the input is still written. */
  async run(
    input: AsyncIterable<Batch>,
    write: (rendered: Rendered) => Promise<void>,
  ): Promise<void> {
    try {
      for await (const arrived of input) {
        this.grow(arrived);
        for (const batch of smallBatches(arrived)) await this.submit(batch, write);
      }
    } finally {
      await Promise.allSettled(this.writes);
      await Promise.all(this.workers.map((worker) => worker.close()));
    }
    await this.writes.at(-1);
  }

  private grow({ segments }: Batch): void {
    for (const { text } of segments) this.characters += text.length;
    const wanted = Math.min(this.threads - 1, Math.floor(this.characters / CHARACTERS_PER_WORKER));
    while (this.workers.length < wanted) this.workers.push(new ParseThread(this.job));
  }

  private async submit(batch: Batch, write: (rendered: Rendered) => Promise<void>): Promise<void> {
    let idlest: ParseThread | undefined;
    for (const worker of this.workers) {
      if (worker.load < (idlest?.load ?? QUEUED_PER_WORKER)) idlest = worker;
    }
    const rendered = idlest ? idlest.render(batch) : this.renderHere(batch);
    const written = Promise.all([rendered, this.writes.at(-1)]).then(([result]) => write(result));
    // A failure is thrown where the promise is awaited, which may be many batches later.
    written.catch(() => undefined);
    this.writes.push(written);
    if (this.writes.length > UNWRITTEN_PER_THREAD * (this.workers.length + 1)) {
      await this.writes.shift();
    }
    // Answers from workers and news of a closed pipe arrive only between turns of the event loop.
    if (!idlest) await nextTurn();
  }
}

function* smallBatches({ file, segments }: Batch): Iterable<Batch> {
  let first = 0;
  let characters = 0;
  for (let i = 0; i < segments.length; i++) {
    characters += segments[i].text.length + 1;
    if (characters < BATCH_CHARACTERS && i < segments.length - 1) continue;
    yield { file, segments: segments.slice(first, i + 1) };
    first = i + 1;
    characters = 0;
  }
}
