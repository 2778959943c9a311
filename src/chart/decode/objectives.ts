/** What a decoder maximises. Petrov and Klein 2007, section 4; kernels/chart/rule-scores.ts. */
import {
  BERKELEY,
  DecoderRecord,
  LOG_POSTERIOR,
  SUM,
  VARIATIONAL,
} from '../../wasm/generated/chart.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import type { Pass } from '../sparse/pass.js';

export const OBJECTIVES = ['max-rule-product', 'max-rule-sum', 'variational', 'viterbi'] as const;

export type Objective = (typeof OBJECTIVES)[number];

/** Viterbi has a decoder only for the posteriors, which are the same under every objective. */
const RULE_SCORES: Record<Objective, number> = {
  'max-rule-product': LOG_POSTERIOR,
  'max-rule-sum': SUM,
  variational: VARIATIONAL,
  viterbi: LOG_POSTERIOR,
};

/** Substates with a posterior of at most `least` count for nothing. */
export function storeDecoder(
  heap: Heap,
  passes: readonly Pass[],
  { objective, isBerkeley }: { objective: Objective; isBerkeley: boolean },
  least: number,
): Address {
  const ruleScore = RULE_SCORES[objective];
  return storeRecord(heap, DecoderRecord, {
    objective: isBerkeley && ruleScore === LOG_POSTERIOR ? BERKELEY : ruleScore,
    passes: heap.list(passes.map((pass) => pass.at)),
    count: passes.length,
    least,
  }).at;
}
