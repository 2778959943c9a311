/** Holds the work around the agenda, for one input, to the same budget as the agenda's own. */
import { Clock, DEFAULT_MEGABYTES, stopError, type Budget } from '../search/budget.js';

const STEPS_BETWEEN_CHECKS = 1 << 14;

export class BudgetAccount {
  readonly clock: Clock;
  /** Arcs looked at so far. */
  steps = 0;
  /** States of projections so far. */
  projected = 0;
  /** The memory that is left. */
  megabytes: number;

  constructor(readonly budget: Budget) {
    this.clock = new Clock(budget);
    this.megabytes = budget.maxMegabytes ?? DEFAULT_MEGABYTES;
  }

  /** Counts a step, and now and then reads the clock. */
  readonly tick = (): void => {
    if (this.steps++ % STEPS_BETWEEN_CHECKS === 0) this.checkClock();
  };

  checkClock(): void {
    const stop = this.clock.check();
    if (stop) throw stopError(stop);
  }

  /** Call it before allocating. */
  reserve(bytes: number): void {
    if ((this.megabytes -= bytes / 2 ** 20) <= 0) throw stopError('memory');
  }

  release(bytes: number): void {
    this.megabytes += bytes / 2 ** 20;
  }
}
