/** The scorer for each kind of guide. */
import type { Guide } from '../grammar/guide.js';
import type { Heap } from '../wasm/heap.js';
import { LstmScorer } from './lstm/scorer.js';
import type { SpanScorer } from './span-scorer.js';
import { DistilledScorer } from './distilled/scorer.js';

export function createScorer(heap: Heap, guide: Guide, maxWords: number): SpanScorer {
  if ('encoder' in guide) return new DistilledScorer(heap, guide, maxWords);
  return new LstmScorer(heap, guide, maxWords);
}
