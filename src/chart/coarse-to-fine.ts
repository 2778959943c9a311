/**
 * Hierarchical coarse-to-fine search: a first pass over every span, middle passes with ever finer
 * projections over what survives, final passes with the full grammars, and decoding.
 * Approximate: it may lose the best tree, or every tree. Petrov and Klein 2007, sections 3 and 4.
 */
import type { LatentModel } from '../grammar/model.js';
import type { Address } from '../wasm/heap.js';
import { storeDecoder } from './decode/objectives.js';
import { everySpan, spanPosteriors, spansOfTrees } from './decode/posteriors.js';
import { drawSamples } from './decode/sampling.js';
import { maxRuleTrees, viterbiTrees, type BestTrees } from './decode/trees.js';
import type { Piece } from './first/dense-pass.js';
import type { FirstPass } from './first/first-pass.js';
import { Passes, type MiddlePass } from './passes.js';
import type { DecodeRequest, DecodeResult, Plan, Task } from './plan.js';
import type { Chart } from './sparse/chart.js';
import type { Narrowing, Pass } from './sparse/pass.js';
import { prune, thresholdsOf } from './sparse/prune.js';
import type { Word } from './words.js';

/** Beams narrow until no more items than this survive for each word, which bounds the time. */
const ITEMS_PER_WORD = 150;

const BEST_TREE: DecodeRequest = { trees: 1 };
const NO_TREES: BestTrees = { candidates: [], best: null };

/** What the final passes leave, beside the inside and outside scores in the chart. */
interface FinalScores {
  /** The record by which the kernels turn those scores into posteriors. */
  decoder: Address;
  /** The goal's likeliest substate under each grammar. */
  goalSubstates: number[];
  /** The natural log of the sum over the first grammar's derivations that survive. */
  logTotal: number;
}

export class CoarseToFine {
  readonly passes: Passes;
  private readonly chart: Chart;

  constructor(private readonly model: LatentModel) {
    this.passes = new Passes(model);
    this.chart = this.passes.chart;
  }

  /** Null if no tree survives. */
  search(task: Task, plan: Plan, request = BEST_TREE): DecodeResult | null {
    const { chart } = this;
    const { first, middle, final } = this.passes.load(plan);
    return chart.heap.withScratch(() => {
      if (!this.runFirstPass(first, task, plan)) return null;
      const narrowing = this.runMiddlePasses(middle, task);
      if (narrowing === null) return null;

      // Viterbi's final pass keeps maxima where the others keep sums, so its trees are read first.
      const isViterbi = plan.objective === 'viterbi';
      let trees: BestTrees | null = NO_TREES;
      if (isViterbi && request.trees > 0) {
        if (!final[0].inside(chart, task.words, true, narrowing)) return null;
        trees = viterbiTrees(chart, final[0], task, request.trees);
        if (!trees || !(request.samples || request.posteriors || request.logTotal)) return trees;
      }
      const scores = this.runFinalPasses(final, narrowing, task, plan);
      if (!scores) return null;

      const { decoder, goalSubstates, logTotal } = scores;
      if (!isViterbi && request.trees > 0) {
        trees = maxRuleTrees(chart, decoder, final.length, task, request.trees);
      }
      if (!trees) return null;
      const samples =
        request.samples && drawSamples(chart, final, goalSubstates, task, request.samples);
      if (samples === null) return null;
      const { candidates, best } = trees;
      const result: DecodeResult = { candidates, best, samples, logTotal };
      if (request.posteriors) {
        const spans =
          request.posteriors === 'all'
            ? everySpan(chart.words)
            : spansOfTrees(candidates.slice(0, request.posteriors));
        result.posteriors = spanPosteriors(chart, decoder, spans);
      }
      return result;
    });
  }

  /** The best phrases and words that cover a sentence, by G0. */
  pieces(words: readonly Word[]): Piece[] {
    const dense = this.passes.dense(0);
    return this.chart.heap.withScratch(() => {
      dense.score(words);
      return dense.pieces();
    });
  }

  /** Fills the chart with the items that the guide, or an unsplit grammar, finds likely. */
  private runFirstPass(first: FirstPass, task: Task, plan: Plan): boolean {
    const { chart } = this;
    const { words, goal, restrictions, trace } = task;
    first.score(words, restrictions);
    const { top } = chart.heap;
    for (let beam = firstBeam(plan, words.length); ; beam *= 0.7) {
      chart.heap.top = top;
      if (!first.fill(chart, goal, beam, trace && (trace[0] = []))) return false;
      const isCrowded = chart.items > ITEMS_PER_WORD * (words.length + 50);
      // G-1 cannot tell labels apart, so it rightly leaves many times more items.
      if (!isCrowded || beam === Infinity || beam < 1 || plan.first === -1) break;
    }
    if (restrictions) chart.restrict(restrictions.filters());
    return true;
  }

  /**
   * Each projection removes items by their posteriors, and shuts out the refinements of its
   * unlikely substates. Returns that narrowing for the next pass, or null if no tree is left.
   */
  private runMiddlePasses(middle: MiddlePass[], task: Task): Narrowing | undefined | null {
    let narrowing: Narrowing | undefined;
    for (const { pass, toFiner, thresholds } of middle) {
      if (!pass.inside(this.chart, task.words, false, narrowing)) return null;
      prune(this.chart, pass, thresholds, task.trace);
      narrowing = { coarse: pass, maps: toFiner, least: thresholds.substate };
    }
    return narrowing;
  }

  /** Inside and outside with each grammar. The first prunes again, so the others do less. */
  private runFinalPasses(
    final: Pass[],
    narrowing: Narrowing | undefined,
    task: Task,
    plan: Plan,
  ): FinalScores | null {
    const { chart } = this;
    const thresholds = thresholdsOf({ beam: plan.productBeam });
    const goals = [];
    for (const [g, pass] of final.entries()) {
      if (!pass.inside(chart, task.words, false, g === 0 ? narrowing : undefined)) return null;
      goals.push(pass.goalScore(chart, task.goal));
      if (goals[g].score === -Infinity) return null;
      if (g === 0) prune(chart, pass, thresholds, task.trace);
      else chart.heap.kernels.outside(chart.at, pass.at, thresholds.outside);
      if (chart.goal() === 0) return null;
    }
    const scoring = { objective: plan.objective, isBerkeley: 'berkeley' in this.model };
    return {
      decoder: storeDecoder(chart.heap, final, scoring, thresholds.outside),
      goalSubstates: goals.map(({ substate }) => substate),
      logTotal: goals[0].score,
    };
  }
}

function firstBeam({ beam, taper }: Plan, words: number): number {
  return taper && words > taper.words ? beam * (taper.words / words) ** taper.power : beam;
}
