/**
 * What pruning has left of one sentence, under the final grammars: its best tree by any objective,
 * the trees after it, samples and posteriors. Petrov and Klein 2007, section 4.
 * It is valid only until the next sentence, and trees must be read before samples or posteriors.
 */
import type { Address } from '../../wasm/heap.js';
import type { Random } from '../../base/random.js';
import type { Chart, Reading } from '../sparse/chart.js';
import { Forest, type SplitSpan } from './forest.js';
import { KBest } from './k-best.js';
import type { Narrowing, Pass } from '../sparse/pass.js';
import { prune, thresholdsOf, type Trace } from '../sparse/prune.js';
import { Sampler } from './sampling.js';
import { stepOf, type Step } from '../sparse/steps.js';
import type { Word } from '../words.js';
import {
  BERKELEY,
  DecoderRecord,
  LOG_POSTERIOR,
  SUM,
  VARIATIONAL,
} from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

export const OBJECTIVES = ['max-rule-product', 'max-rule-sum', 'variational', 'viterbi'] as const;

export type Objective = (typeof OBJECTIVES)[number];

export interface Found extends Reading {
  score: number;
}

interface Setting {
  words: readonly Word[];
  goal: number;
  objective: Objective;
  productBeam: number;
  narrowing: Narrowing | undefined;
  /** Whether max-rule-product scores unary rules as the Berkeley Parser does. */
  isBerkeley: boolean;
  trace?: Trace;
}

/** After this many draws in a row that meet pruned items, the chart has no tree to draw. */
const MOST_FAILED_DRAWS = 1000;

export class FinalChart {
  /** The record of kernels/chart/rule-scores.ts, or 0 if nothing survives; unset until `weigh`. */
  private decoder: Address | undefined;
  private logSum = -Infinity;
  /** The goal's likeliest substate under each grammar. */
  private readonly goalSubstates: number[] = [];
  private bestScore = -Infinity;

  constructor(
    private readonly chart: Chart,
    private readonly passes: readonly Pass[],
    private readonly setting: Setting,
  ) {}

  /** The best tree. The score of a product is the mean over its grammars. */
  decode(): Found | null {
    const { chart, passes } = this;
    const { kernels } = chart.heap;
    const { words, goal, objective, narrowing } = this.setting;
    if (objective === 'viterbi') {
      if (!passes[0].inside(chart, words, true, narrowing)) return null;
      const { substate, score } = passes[0].goalScore(chart, goal);
      if (score === -Infinity) return null;
      kernels.viterbi(chart.at, passes[0].at, chart.goal(), substate * 4, 0, chart.words);
      this.goalSubstates[0] = substate;
      this.bestScore = score;
    } else if (this.weigh()) {
      kernels.maxRule(chart.at, this.weigh());
      this.bestScore = chart.decodedScore() / passes.length;
    }
    return this.bestScore > -Infinity ? { ...chart.read(), score: this.bestScore } : null;
  }

  /** After `decode`: every binarised tree once, best first. */
  *ranked(): Iterable<{ spans: SplitSpan[]; score: number }> {
    const isViterbi = this.setting.objective === 'viterbi';
    const source = isViterbi ? { pass: this.passes[0] } : { decoder: this.weigh() };
    const forest = new Forest(this.chart, source);
    const root = forest.root(isViterbi ? this.goalSubstates[0] : 0);
    const best = new KBest(forest);
    for (let rank = 0, found; (found = best.get(root, rank)); rank++) {
      yield {
        spans: forest.spans(found),
        score: this.bestScore - found.regret / this.passes.length,
      };
    }
  }

  /**
   * Each is drawn from one of the grammars, chosen at random, and read by `read`. Unless `substates`
   * matter, draws of the same tree share one reading. Null if there is nothing to draw.
   */
  sample<Sample>(
    count: number,
    random: Random,
    { substates, read }: { substates: boolean; read: (spans: SplitSpan[]) => Sample },
  ): Sample[] | null {
    if (!this.weigh()) return null;
    const sources = this.passes.map((pass, g) => {
      const forest = new Forest(this.chart, { pass });
      return { forest, root: forest.root(this.goalSubstates[g]), sampler: new Sampler(forest) };
    });
    const samples: Sample[] = [];
    const known = new Map<string | number, Sample>();
    for (let failed = 0; samples.length < count;) {
      const { forest, root, sampler } = sources[Math.floor(random() * sources.length)];
      const drawn = sampler.draw(root, random);
      failed = drawn ? 0 : failed + 1;
      if (failed > MOST_FAILED_DRAWS) return null;
      if (!drawn) continue;
      const key = substates ? samples.length : forest.shapeOf(drawn);
      if (!known.has(key)) known.set(key, read(forest.spans(drawn)));
      samples.push(known.get(key)!);
    }
    return samples;
  }

  /** What may stand over a span, with its posterior, as the mean over the grammars. */
  posteriors(start: number, end: number): { step: Step; posterior: number }[] {
    if (!this.weigh()) return [];
    const forest = new Forest(this.chart, { decoder: this.weigh() });
    const everyTop = { item: 0, isTop: true, substate: 0, start, end };
    const arcs = forest.arcs(everyTop);
    return Array.from({ length: arcs.count }, (_, arc) => {
      const [bottom] = forest.tails(everyTop, arcs, arc);
      const step = stepOf(this.chart.backbone, forest.symbolOf(bottom), forest.arc(arcs, arc).rule);
      return { step, posterior: forest.arc(arcs, arc).score };
    });
  }

  /** The natural log of the sum over the first grammar's derivations that survive. */
  logTotal(): number {
    this.weigh();
    return this.logSum;
  }

  private weigh(): Address {
    return (this.decoder ??= this.sumPasses() ? this.storeDecoder() : 0);
  }

  /** The first grammar prunes once more, and the others see only what it leaves. */
  private sumPasses(): boolean {
    const { chart } = this;
    const { words, goal, narrowing, productBeam, trace } = this.setting;
    const least = thresholdsOf({ beam: productBeam });
    return this.passes.every((pass, g) => {
      if (!pass.inside(chart, words, false, g === 0 ? narrowing : undefined)) return false;
      const { substate, score } = pass.goalScore(chart, goal);
      if (score === -Infinity) return false;
      this.goalSubstates[g] = substate;
      if (g > 0) chart.heap.kernels.outside(chart.at, pass.at, least.outside);
      else {
        this.logSum = score;
        prune(chart, pass, least, trace);
      }
      return chart.goal() !== 0;
    });
  }

  private storeDecoder(): Address {
    const { heap } = this.chart;
    const { objective, isBerkeley, productBeam } = this.setting;
    const product = objective !== 'max-rule-sum' && objective !== 'variational';
    return storeRecord(heap, DecoderRecord, {
      objective: product
        ? isBerkeley
          ? BERKELEY
          : LOG_POSTERIOR
        : objective === 'variational'
          ? VARIATIONAL
          : SUM,
      passes: heap.list(this.passes.map((pass) => pass.at)),
      count: this.passes.length,
      least: thresholdsOf({ beam: productBeam }).outside,
    }).at;
  }
}
