/**
 * Hierarchical coarse-to-fine search: a first pass over every span, passes with ever finer
 * projections over what survives, and a decoder on the final grammars.
 * Approximate: it may lose the best tree, or every tree. Petrov and Klein 2007, section 3.
 */
import { identityMap } from '../grammar/blocks.js';
import { unsplitLevel } from '../grammar/describe.js';
import { levelRules, type Guide, type Model, type Schedule } from '../grammar/model.js';
import { mapBetween } from '../grammar/projection.js';
import { SubstateScores } from '../grammar/substate-scores.js';
import { Heap } from '../kernels/heap.js';
import type { Address } from '../kernels/kernels.js';
import { BOTTOM, Chart, UNARY, type Reading } from './chart.js';
import { DensePass, type Piece } from './dense-pass.js';
import { GuidePass } from './guide-pass.js';
import { Pass, type Narrowing } from './pass.js';
import type { Word } from './words.js';

export type Objective = 'max-rule-product' | 'viterbi';

/** A schedule with what it is run for. An infinite beam prunes nothing. */
export interface Plan extends Schedule {
  objective: Objective;
  /** The level to decode with. */
  level: number;
}

export interface Found extends Reading {
  score: number;
}

/** For each pruning stage, the log score of each item's layers, by id * 2 + layer. */
export type Trace = number[][];

/** The most words that one chart holds. */
export const MAX_WORDS = 250;

/** A substate is shut out at this share of its item's threshold. */
const SUBSTATE_SHARE = 0.1;
/** The outside pass does not follow posteriors this far below the next threshold. */
const OUTSIDE_SHARE = 0.01;
/** Beams narrow until no more items than this survive for each word, which bounds the time. */
const ITEMS_PER_WORD = 150;

/** Parts are loaded on first use, and their room then stays for all later sentences. */
export class CoarseToFine {
  private readonly heap = new Heap();
  private readonly chart: Chart;
  private readonly passes = new Map<string, Pass>();
  private readonly maps = new Map<string, Address>();
  private readonly densePasses = new Map<number, DensePass>();
  private readonly wordScores: SubstateScores[] = [];
  private guidePass: GuidePass | undefined;

  constructor(
    private readonly model: Model,
    private readonly guide: Guide | null,
  ) {
    this.chart = new Chart(this.heap, model.backbone, MAX_WORDS);
  }

  /** The best tree under `goal`, or null if none survives. */
  search(words: readonly Word[], goal: number, plan: Plan, trace?: Trace): Found | null {
    const stages = [...plan.passes, { level: plan.level, beam: plan.productBeam }].map(
      ({ level, beam }, s) => ({
        pass: this.pass(0, level),
        maps: s === 0 ? 0 : this.map(level, plan.passes[s - 1].level),
        threshold: Math.exp(-beam),
      }),
    );
    const product = Array.from({ length: plan.grammars }, (_, g) => this.pass(g, plan.level));
    const first = plan.first === 'guide' ? this.guided() : this.dense(plan.first);
    return this.withRoom(() => {
      if (!this.fill(first, words, goal, plan.beam, trace)) return null;
      let narrowing: Narrowing | undefined;
      for (let s = 0; s < plan.passes.length; s++) {
        const { pass, threshold } = stages[s];
        if (!pass.inside(this.chart, words, false, narrowing)) return null;
        this.prune(pass, threshold, trace);
        narrowing = { coarse: pass, maps: stages[s + 1].maps, least: threshold * SUBSTATE_SHARE };
      }
      if (!product[0].inside(this.chart, words, plan.objective === 'viterbi', narrowing))
        return null;
      if (plan.objective === 'viterbi') return this.viterbi(product[0], goal);
      return this.maxRule(product, words, Math.exp(-plan.productBeam), trace);
    });
  }

  /** The best phrases and words that cover a sentence, by G0. */
  pieces(words: readonly Word[]): Piece[] {
    const dense = this.dense(0);
    return this.withRoom(() => {
      dense.inside(words);
      return dense.pieces();
    });
  }

  private withRoom<Result>(work: () => Result): Result {
    const { top } = this.heap;
    try {
      return work();
    } finally {
      this.heap.top = top;
    }
  }

  private fill(
    first: GuidePass | DensePass,
    words: readonly Word[],
    goal: number,
    widest: number,
    trace?: Trace,
  ): boolean {
    const { top } = this.heap;
    for (let beam = widest; ; beam *= 0.7) {
      const margins = trace && (trace[0] = []);
      if (first instanceof GuidePass) first.fill(this.chart, words, beam, margins);
      else {
        first.inside(words);
        if (!first.fill(this.chart, goal, beam, margins)) return false;
      }
      // G-1 cannot tell labels apart, so it rightly leaves many times more items.
      const crowded = this.chart.items > ITEMS_PER_WORD * (words.length + 50);
      if (!crowded || beam === Infinity || beam < 1 || first === this.densePasses.get(-1))
        return true;
      this.heap.top = top;
    }
  }

  private prune(pass: Pass, threshold: number, trace?: Trace): void {
    const { chart } = this;
    const { kernels } = this.heap;
    kernels.outside(chart.at, pass.at, threshold * OUTSIDE_SHARE);
    if (trace) {
      const scores = new Array<number>(chart.items * 2).fill(-Infinity);
      for (let i = 0; i < chart.words; i++) {
        for (let j = i + 1; j <= chart.words; j++) {
          chart.forEachItem(i, j, (item, _symbol, id) => {
            for (const layer of [BOTTOM, UNARY]) {
              scores[id * 2 + layer] = Math.log(kernels.posterior(pass.at, item, layer));
            }
          });
        }
      }
      trace.push(scores);
    }
    kernels.prune(chart.at, pass.at, threshold);
  }

  private viterbi(pass: Pass, goal: number): Found {
    const { chart } = this;
    const { substate, score } = pass.goalScore(chart, goal);
    this.heap.kernels.viterbi(chart.at, pass.at, chart.goal(), substate * 4, 0, chart.words);
    return { ...chart.read(), score };
  }

  /** The first pass has its inside scores. The score is the mean over the grammars. */
  private maxRule(
    passes: readonly Pass[],
    words: readonly Word[],
    threshold: number,
    trace?: Trace,
  ): Found | null {
    const { chart, heap } = this;
    const least = threshold * OUTSIDE_SHARE;
    this.prune(passes[0], threshold, trace);
    for (const pass of passes.slice(1)) {
      if (!pass.inside(chart, words, false)) return null;
      heap.kernels.outside(chart.at, pass.at, least);
    }
    if (chart.goal() === 0) return null;
    const decoder = heap.record([0, heap.record(passes.map((pass) => pass.at)), passes.length, 0]);
    heap.f32[decoder / 4 + 3] = least;
    heap.kernels.maxRule(chart.at, decoder);
    const score = chart.decodedScore() / passes.length;
    return score > -Infinity ? { ...chart.read(), score } : null;
  }

  private guided(): GuidePass {
    return (this.guidePass ??= new GuidePass(this.heap, this.model, this.guide!, MAX_WORDS));
  }

  private dense(level: 0 | -1): DensePass {
    return cached(
      this.densePasses,
      level,
      () => new DensePass(this.heap, unsplitLevel(this.model, level)),
    );
  }

  /** Only the first grammar has levels below its last. */
  private pass(index: number, level: number): Pass {
    return cached(this.passes, `${index} ${level}`, () => {
      const { backbone, lexicon, grammars, hierarchy } = this.model;
      const { rules } = grammars[index];
      const words = (this.wordScores[index] ??= new SubstateScores(lexicon, grammars[index]));
      if (index > 0)
        return new Pass(this.heap, backbone, rules, words, identityMap(rules.substates));
      const map = mapBetween(hierarchy, rules.substates, hierarchy.length, level);
      return new Pass(this.heap, backbone, levelRules(this.model, level), words, map);
    });
  }

  private map(fine: number, coarse: number): Address {
    return cached(this.maps, `${fine} ${coarse}`, () => {
      const pass = this.pass(0, fine);
      return pass.storeMap(mapBetween(this.model.hierarchy, pass.substates, fine, coarse));
    });
  }
}

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
