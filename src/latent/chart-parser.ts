/**
 * Answers an inference from one chart: widens the search until it has a tree, and then until it has
 * enough of them; reranks; and adds confidence, substates and probabilities.
 */
import { bracketLoss, risk, type Measure } from '../eval/min-risk.js';
import type { Guide, Model } from '../grammar/model.js';
import { addConfidence, addSubstates } from '../chart/decode/annotate.js';
import { attemptsFor, widenings, type Pruning } from './attempts.js';
import { CoarseToFine, type Plan, type Task } from '../chart/coarse-to-fine.js';
import { GivenTrees } from '../chart/decode/given-tree.js';
import {
  isReranking,
  type Candidate,
  type Inference,
  type Parse,
} from '../chart/decode/inference.js';
import { readChart, type Harvest, type Needs } from '../chart/decode/read-chart.js';
import { listSteps, type Step } from '../chart/sparse/steps.js';

/** The paper's sizes for reranking. */
const [CANDIDATES, RISK_SAMPLES] = [10, 500];

export class ChartParser {
  readonly search: CoarseToFine;
  private listedSteps: Step[] | undefined;
  private given: GivenTrees | undefined;

  constructor(
    private readonly model: Model,
    guide: Guide | null,
    private readonly pruning: Pruning,
    private readonly override: Partial<Plan>,
  ) {
    this.search = new CoarseToFine(model, guide);
  }

  get steps(): Step[] {
    return (this.listedSteps ??= listSteps(this.model.backbone));
  }

  get givenTrees(): GivenTrees {
    return (this.given ??= new GivenTrees(this.search.passes, this.steps));
  }

  /** Null if not even G0 has a tree. */
  parse(texts: readonly string[], task: Task, inference: Inference): Parse | null {
    const { objective = 'max-rule-product' } = inference;
    const base = isReranking(objective) ? 'max-rule-product' : objective;
    const needs = needsOf(inference);
    for (const { plan, fallback } of attemptsFor(this.model, this.pruning, base, this.override)) {
      if (plan.first === 'guide' && task.goal !== this.model.backbone.tags) continue;
      const isPure = plan.first !== 'guide' && plan.level === this.model.hierarchy.length;
      const harvest = this.harvest(texts, task, plan, { ...needs, total: needs.total && isPure });
      if (harvest) return { ...this.finish(harvest, task, inference), fallback };
    }
    return null;
  }

  private harvest(texts: readonly string[], task: Task, first: Plan, needs: Needs): Harvest | null {
    let found: Harvest | null = null;
    for (const plan of widenings(first, texts.length)) {
      found = this.search.open(task, plan, (chart) => readChart(chart, texts, needs)) ?? found;
      if (!found || found.candidates.length === needs.trees) break;
    }
    return found;
  }

  /** Adds the candidates' substates and probabilities, if wanted, and returns the sentence's. */
  measure(
    candidates: readonly Candidate[],
    task: Task,
    { substates, probabilities }: Inference,
    logTotal?: number,
  ): number | undefined {
    const { words, goal } = task;
    for (const { tree } of substates ? candidates : []) {
      const derivation = this.givenTrees.bestDerivation(tree, words, goal);
      if (derivation) addSubstates(tree, derivation);
    }
    if (!probabilities) return undefined;
    let total = logTotal ?? this.logTotal(task);
    for (const candidate of candidates) {
      candidate.logProbability = this.givenTrees.logProbability(candidate.tree, words, goal);
      // Pruning leaves out a little of the sum, which must still hold each tree that is given.
      total = Math.max(total, candidate.logProbability);
    }
    return total;
  }

  private finish(harvest: Harvest, task: Task, inference: Inference): Omit<Parse, 'fallback'> {
    const { kbest, samples } = inference;
    const candidates = this.rerank(harvest, task, inference).slice(0, kbest ?? 1);
    const sentenceLogProbability = this.measure(candidates, task, inference, harvest.logTotal);
    if (inference.confidence) addConfidence(candidates[0].tree, harvest.posteriors);
    const parse: Omit<Parse, 'fallback'> = { ...candidates[0] };
    if (kbest) parse.kbest = candidates;
    if (samples) parse.samples = harvest.samples.slice(0, samples);
    if (inference.probabilities) parse.sentenceLogProbability = sentenceLogProbability;
    return parse;
  }

  /** Ties keep their order. */
  private rerank({ candidates, samples }: Harvest, task: Task, inference: Inference): Candidate[] {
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

  /** The guide's evidence is no probability, so the sum needs a search with the grammar alone. */
  private logTotal(task: Task): number {
    const attempts = attemptsFor(this.model, { ...this.pruning, guide: false }, 'viterbi', {});
    for (const { plan, fallback } of attempts) {
      if (fallback === 'coarse') break;
      const total = this.search.open(task, plan, (chart) => chart.logTotal()) ?? -Infinity;
      if (total > -Infinity) return total;
    }
    return -Infinity;
  }
}

function needsOf(inference: Inference): Needs {
  const { objective, loss, kbest = 1, samples = 0, seed = 0, substates = false } = inference;
  const { candidates = CANDIDATES, riskSamples = RISK_SAMPLES } = inference;
  const reranks = loss !== undefined || isReranking(objective);
  const isJudged = loss !== undefined || (reranks && objective !== 'rerank-likelihood');
  const trees = reranks ? Math.max(kbest, candidates) : kbest;
  return {
    ...{ trees, seed, substates },
    samples: isJudged ? Math.max(samples, riskSamples) : samples,
    posteriors: !inference.confidence ? 0 : reranks ? trees : 1,
    total: inference.probabilities ?? false,
  };
}
