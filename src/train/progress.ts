/** Drives the long steps of training, reporting how far the whole run is and heeding an abort. */

export interface Progress {
  /** What is being done, for display. */
  stage: string;
  /** Of the whole run; an estimate, which never falls. */
  fraction: number;
}

/** The event loop gets a turn this often, in milliseconds, for signals and progress bars. */
const TURN = 100;

export class ProgressTracker {
  private done = 0;
  private lastTurn = Date.now();

  /** `total` is the estimated cost of the run, in the units of `run`'s `cost`. */
  constructor(
    private readonly total: number,
    private readonly signal?: AbortSignal,
    private readonly onProgress?: (progress: Progress) => void,
  ) {}

  async report(stage: string, cost = 0): Promise<void> {
    this.done += cost;
    this.onProgress?.({ stage, fraction: Math.min(0.99, this.done / this.total) });
    if (Date.now() - this.lastTurn > TURN) {
      await new Promise((resolve) => setTimeout(resolve));
      this.lastTurn = Date.now();
    }
    this.signal?.throwIfAborted();
  }

  /** `steps` yields shares of its `cost`. */
  async run<Result>(
    stage: string,
    cost: number,
    steps: Generator<number, Result>,
  ): Promise<Result> {
    await this.report(stage);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      await this.report(stage, cost * step.value);
    }
  }
}
