/** What a run has parsed so far. */
import type { Rendered } from '../../batch/render.js';

export interface Counts {
  readonly sentences: number;
  readonly fallbacks: number;
  readonly failures: number;
}

export const NO_COUNTS: Counts = { sentences: 0, fallbacks: 0, failures: 0 };

export function addCounts(
  counts: Counts,
  { sentences = 0, fallbacks = 0, failures }: Rendered,
): Counts {
  return {
    sentences: counts.sentences + sentences,
    fallbacks: counts.fallbacks + fallbacks,
    failures: counts.failures + failures.length,
  };
}
