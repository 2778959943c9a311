/** The scorer for each kind of guide. */
import type { Guide } from '../grammar/model.js';
import type { Heap } from '../wasm/heap.js';
import { LstmScorer } from './lstm/scorer.js';
import type { SpanScorer } from './span-scorer.js';

export function createScorer(heap: Heap, guide: Guide, maxWords: number): SpanScorer {
  return new LstmScorer(heap, guide, maxWords);
}
