/** Limits on a search, and the clock that watches them. */
import { EspalierError } from '../base/errors.js';

/** Each limit holds for one search: for a parser, one sentence. */
export interface Budget {
  /** Distinct items that may be stored. Default: as many as `maxMegabytes` holds. */
  maxItems?: number;
  /** Time on the clock. Default: no limit, unless the search says otherwise. */
  maxSeconds?: number;
  /**
   * Memory for the items, their index and the queue; at most 4000. Default: 1024, unless the search
   * says otherwise.
   */
  maxMegabytes?: number;
  /** An AbortSignal, or anything with `aborted`. It is read every few hundred items. */
  signal?: { readonly aborted: boolean };
}

/** Why a search ended early. */
export type Stop = 'items' | 'time' | 'memory' | 'aborted';

export const DEFAULT_MEGABYTES = 1024;
const MOST_MEGABYTES = 4000;

function limit(most: number): { expected: string; accepts(value: unknown): boolean } {
  return {
    expected: most === Infinity ? 'a number above 0' : `a number above 0 and at most ${most}`,
    accepts: (value) => typeof value === 'number' && value > 0 && value <= most,
  };
}

/** For `checkOptions`. */
export const BUDGET_RULES = {
  maxItems: limit(Infinity),
  maxSeconds: limit(Infinity),
  maxMegabytes: limit(MOST_MEGABYTES),
  signal: {
    expected: 'an AbortSignal',
    accepts: (value: unknown): boolean =>
      typeof value === 'object' && value !== null && 'aborted' in value,
  },
};

/** Starts when it is made, so one clock can cover a heuristic's passes and the search after them. */
export class Clock {
  private readonly deadline: number;

  constructor(private readonly budget: Budget) {
    this.deadline = performance.now() + (budget.maxSeconds ?? Infinity) * 1000;
  }

  /** Negative once the time is up. */
  get secondsLeft(): number {
    return (this.deadline - performance.now()) / 1000;
  }

  check(): Stop | null {
    if (this.budget.signal?.aborted) return 'aborted';
    return this.secondsLeft < 0 ? 'time' : null;
  }
}

/**
 * For work in long steps that cannot be interrupted. It runs out, for good, as soon as a step as long
 * as the one since the last check would end past the deadline.
 */
export class LookaheadClock extends Clock {
  private lastCheck = performance.now();
  private hasRunOut = false;

  override check(): Stop | null {
    const now = performance.now();
    this.hasRunOut ||= this.secondsLeft < (now - this.lastCheck) / 1000;
    this.lastCheck = now;
    return super.check() ?? (this.hasRunOut ? 'time' : null);
  }
}

export function describeStop(stop: Stop): string {
  return stop === 'aborted'
    ? 'the search was aborted'
    : `the search ran past its budget of ${stop}`;
}

export function stopError(stop: Stop): EspalierError {
  return new EspalierError(stop === 'aborted' ? 'aborted' : 'over-budget', describeStop(stop));
}
