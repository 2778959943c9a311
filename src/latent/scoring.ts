/** From a search's result to a parse: reranks, and adds confidence, substates and probabilities. */
import { addConfidence, addSubstates, calibrateConfidence } from '../chart/decode/annotate.js';
import { GivenTrees } from '../chart/decode/given-tree.js';
import {
  isReranking,
  type Candidate,
  type Inference,
  type Parse,
} from '../chart/decode/inference.js';
import type { Passes } from '../chart/passes.js';
import type { DecodeRequest, DecodeResult, Task } from '../chart/plan.js';
import { listSteps, type UnaryStep } from '../chart/sparse/steps.js';
import { bracketLoss, risk, type Measure } from '../eval/min-risk.js';
import type { Calibration } from '../grammar/model.js';

/** The paper's sizes for reranking. */
const [CANDIDATES, RISK_SAMPLES] = [10, 500];

/** What an inference needs of the chart. */
export function requestFor(inference: Inference): DecodeRequest {
  const { objective, loss, kbest = 1, samples = 0, seed = 0, substates = false } = inference;
  const { candidates = CANDIDATES, riskSamples = RISK_SAMPLES } = inference;
  const reranks = loss !== undefined || isReranking(objective);
  const isJudged = loss !== undefined || (reranks && objective !== 'rerank-likelihood');
  const trees = reranks ? Math.max(kbest, candidates) : kbest;
  const count = isJudged ? Math.max(samples, riskSamples) : samples;
  return {
    trees,
    samples: count > 0 ? { count, seed, substates } : undefined,
    posteriors: !inference.confidence ? 0 : reranks ? trees : 1,
  };
}

export class ParseScoring {
  private listedSteps: UnaryStep[] | undefined;
  private given: GivenTrees | undefined;

  constructor(private readonly passes: Passes) {}

  get steps(): UnaryStep[] {
    return (this.listedSteps ??= listSteps(this.passes.model.backbone));
  }

  get givenTrees(): GivenTrees {
    return (this.given ??= new GivenTrees(this.passes, this.steps));
  }

  /** With `probabilities`, the result must have its `logTotal`. */
  finish(
    result: DecodeResult,
    task: Task,
    inference: Inference,
    calibration?: Calibration | null,
  ): Omit<Parse, 'fallback'> {
    const { kbest, samples } = inference;
    const candidates = this.rerank(result, task, inference).slice(0, kbest ?? 1);
    if (inference.substates) this.addSubstates(candidates, task);
    const total = inference.probabilities
      ? this.addProbabilities(candidates, task, result.logTotal!)
      : undefined;
    if (inference.confidence) {
      addConfidence(candidates[0].tree, result.posteriors!);
      if (calibration) {
        calibrateConfidence(candidates[0].tree, calibration, {
          hasTag: (word) => task.words[word].tag >= 0,
          hasFilter: (start, end) => !!task.restrictions?.filterAt(start, end),
        });
      }
    }
    const parse: Omit<Parse, 'fallback'> = { ...candidates[0] };
    if (kbest) parse.kbest = candidates;
    if (samples) parse.samples = result.samples!.slice(0, samples);
    if (inference.probabilities) parse.sentenceLogProbability = total;
    return parse;
  }

  /** Ties keep their order. */
  private rerank(
    { candidates, samples = [] }: DecodeResult,
    task: Task,
    inference: Inference,
  ): Candidate[] {
    const { objective, riskSamples = RISK_SAMPLES } = inference;
    if (!inference.loss && !isReranking(objective)) return candidates;
    const measure = objective?.replace('rerank-', '') as Measure | 'likelihood';
    const loss = inference.loss ?? (measure === 'likelihood' ? null : bracketLoss(measure));
    const judges = samples.slice(0, riskSamples);
    const scored = candidates.map((candidate) => ({
      ...candidate,
      score: loss
        ? 0 - risk(candidate.tree, judges, loss)
        : this.givenTrees.logProbability(candidate.tree, task.words, task.goal),
    }));
    // Only a grammar with no derivation of a tree scores it -Infinity, which JSON cannot hold.
    const possible = scored.filter(({ score }) => score > -Infinity);
    return possible.length > 0 ? possible.sort((a, b) => b.score - a.score) : candidates;
  }

  private addSubstates(candidates: readonly Candidate[], { words, goal }: Task): void {
    for (const { tree } of candidates) {
      const derivation = this.givenTrees.bestDerivation(tree, words, goal);
      if (derivation) addSubstates(tree, derivation);
    }
  }

  /**
   * Gives each candidate its log probability, and returns the sentence's. Pruning can leave that
   * sum below one tree's probability, so it is raised to the greatest of them.
   */
  private addProbabilities(
    candidates: readonly Candidate[],
    { words, goal }: Task,
    logTotal: number,
  ): number {
    for (const candidate of candidates) {
      candidate.logProbability = this.givenTrees.logProbability(candidate.tree, words, goal);
      logTotal = Math.max(logTotal, candidate.logProbability);
    }
    return logTotal;
  }
}
