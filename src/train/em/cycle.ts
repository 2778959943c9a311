/** One cycle of training a grammar (split, EM, merge, EM), and the grammar that its counts give. */
import { decodeRules, encodeRules } from '../../grammar/codes.js';
import type { Grammar } from '../../grammar/model.js';
import { expectedCounts, type Refinement } from '../../grammar/projection.js';
import { makeBatches } from './batches.js';
import type { TrainingCorpus } from '../corpus.js';
import { Em } from './em.js';
import type { ExpectedCounts, EmCorpus } from './layout.js';
import type { Smoothing } from './tasks.js';
import { randomFrom } from '../../base/random.js';
import type { Entries } from './entries.js';
import { buildMixtures } from './mixtures.js';
import { merge, split } from './split-merge.js';
import type { Team } from '../team.js';

/** A grammar between two cycles. */
export interface GrammarState {
  /** Its expected counts. */
  counts: ExpectedCounts;
  /** A refinement for each cycle so far. */
  hierarchy: Refinement[];
}

const SMOOTHING: Smoothing = { share: 0.01, prior: 1 };

/** Stepwise passes after splitting and after merging, then full ones. More passes would overfit. */
const PASSES = { split: 5, merged: 2, full: 1 };

/** Rules less likely than this are dropped from the stored grammar. */
const LEAST_PROBABILITY = 1e-8;

/** See buildMixtures. */
const DISCOUNT = 0.5;

/** Rough, for the progress bar. */
export function cycleCost(cycle: number): number {
  return 0.5 + 0.25 * 2 ** cycle;
}

/** What one grammar learns from. */
export function prepareEmCorpus(corpus: TrainingCorpus, entries: Entries, seed: number): EmCorpus {
  const batches = makeBatches(corpus, entries, randomFrom(seed));
  const mixtures = buildMixtures(entries, DISCOUNT);
  return { ...entries, ...batches, backbone: corpus.backbone, mixtures };
}

/** Yields, after each pass over the treebank, the share of the cycle that it was. */
export function* trainCycle(
  team: Team,
  emCorpus: EmCorpus,
  stage: GrammarState,
  seed: number,
): Generator<number, GrammarState> {
  const share = 1 / (PASSES.split + PASSES.merged + PASSES.full);
  let em = new Em(team, emCorpus, split(emCorpus, stage.counts, randomFrom(seed)), SMOOTHING);
  for (let pass = 0; pass < PASSES.split; pass++) {
    em.stepwisePass();
    yield share;
  }
  const merged = merge(emCorpus, em.counts(), em.mergeLosses());
  em.release();
  em = new Em(team, emCorpus, merged.counts, SMOOTHING);
  for (let pass = 0; pass < PASSES.merged + PASSES.full; pass++) {
    if (pass < PASSES.merged) em.stepwisePass();
    else em.fullPass();
    yield share;
  }
  const counts = em.counts();
  em.release();
  return { counts, hierarchy: [...stage.hierarchy, merged.refinement] };
}

export function finishGrammar(team: Team, emCorpus: EmCorpus, counts: ExpectedCounts): Grammar {
  const { backbone } = emCorpus;
  const em = new Em(team, emCorpus, counts, SMOOTHING);
  const { probabilities, rows } = em.estimate();
  em.release();
  const rules = encodeRules(backbone, probabilities, LEAST_PROBABILITY);
  const expected = new Float32Array(expectedCounts(backbone, decodeRules(backbone, rules)));
  return { rules, expected, rows };
}
