/** Holds the work around the agenda to the same budget as the agenda's own. */
import { Clock, DEFAULT_MEGABYTES, stopError, type Budget } from '../search/budget.js';

const STEPS_BETWEEN_CHECKS = 1 << 14;

export class Effort {
  readonly clock: Clock;
  /** Arcs looked at so far. */
  steps = 0;
  /** States of projections so far. */
  projected = 0;
  /** What the tables of bounds have left for the agenda. */
  megabytes: number;

  constructor(readonly budget: Budget) {
    this.clock = new Clock(budget);
    this.megabytes = budget.maxMegabytes ?? DEFAULT_MEGABYTES;
  }

  readonly tick = (): void => {
    const stop = this.steps++ % STEPS_BETWEEN_CHECKS === 0 && this.clock.check();
    if (stop) throw stopError(stop);
  };

  take(bytes: number): void {
    if ((this.megabytes -= bytes / 2 ** 20) <= 0) throw stopError('memory');
  }
}
