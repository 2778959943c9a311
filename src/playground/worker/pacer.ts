/** Lets a long job in the worker tell its progress, give way to other calls, and be stopped. */
import { EspalierError } from '../../base/errors.js';

export interface Progress {
  /** One of each kind runs at a time. */
  job: 'reading' | 'listing' | 'saving';
  /** How much of it is done, from 0 to 1. */
  share: number;
}

/** Milliseconds of work between two pauses. */
const STRETCH = 50;

export class Pacer {
  /** The job then ends at its next pause, with the error `aborted`. */
  isStopped = false;
  /** When the next pause is due. */
  private due = performance.now() + STRETCH;

  constructor(private readonly report: (share: number) => void) {}

  /** Calls `step` for each item in turn. */
  async each<Item>(items: readonly Item[], step: (item: Item) => void): Promise<void> {
    for (let i = 0; i < items.length; i++) {
      if (performance.now() > this.due) await this.pause(i / items.length);
      step(items[i]);
    }
  }

  private async pause(share: number): Promise<void> {
    if (!this.isStopped) this.report(share);
    await new Promise((resolve) => setTimeout(resolve));
    if (this.isStopped) throw new EspalierError('aborted', 'stopped');
    this.due = performance.now() + STRETCH;
  }
}
