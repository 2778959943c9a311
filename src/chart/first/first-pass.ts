/** The pass that looks at every span, and decides which items the sparse chart starts with. */
import type { Chart } from '../sparse/chart.js';
import type { Restrictions } from '../sparse/restrictions.js';
import type { Word } from '../words.js';

export interface FirstPass {
  /** Scores a sentence's spans, into room that it takes from the top of the heap. */
  score(words: readonly Word[], restrictions?: Restrictions): void;
  /**
   * After `score`: begins the chart afresh, with the items within `beam` nats of the best. Returns
   * false if there is no tree. `margins` gets, for each item, how far each layer is below the best.
   */
  fill(chart: Chart, goal: number, beam: number, margins?: number[]): boolean;
}
