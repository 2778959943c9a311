/** What a run has parsed so far. */
import type { BatchResult } from '../../batch/batch.js';

export interface Counts {
  /** Those that got a tree. */
  readonly sentences: number;
  /** Those whose tree is a fallback. */
  readonly fallbacks: number;
  /** The segments that were refused. */
  readonly failures: number;
}

export const NO_COUNTS: Counts = { sentences: 0, fallbacks: 0, failures: 0 };

export function addCounts(
  counts: Counts,
  { sentences = 0, fallbacks = 0, failures }: BatchResult,
): Counts {
  return {
    sentences: counts.sentences + sentences,
    fallbacks: counts.fallbacks + fallbacks,
    failures: counts.failures + failures.length,
  };
}
