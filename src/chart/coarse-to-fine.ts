/**
 * Hierarchical coarse-to-fine search: a first pass over every span, passes with ever finer
 * projections over what survives, and a chart for the final grammars to decode.
 * Approximate: it may lose the best tree, or every tree. Petrov and Klein 2007, section 3.
 */
import type { Guide, Model, Schedule } from '../grammar/model.js';
import { DensePass, type Piece } from './first/dense-pass.js';
import { FinalChart, type Found, type Objective } from './decode/final-chart.js';
import type { GuidePass } from './first/guide-pass.js';
import type { Narrowing } from './sparse/pass.js';
import { Passes } from './passes.js';
import { prune, thresholdsOf, type Trace } from './sparse/prune.js';
import type { Restrictions } from './sparse/restrictions.js';
import type { Word } from './words.js';

export { MAX_WORDS } from './passes.js';
export type { Found, Objective, Trace };

/** A schedule with what it is run for. An infinite beam prunes nothing. */
export interface Plan extends Schedule {
  objective: Objective;
  /** The level to decode with. */
  level: number;
}

/** What to parse. `goal` is the symbol over all the words. */
export interface Task {
  words: readonly Word[];
  goal: number;
  restrictions?: Restrictions;
  trace?: Trace;
}

/** Beams narrow until no more items than this survive for each word, which bounds the time. */
const ITEMS_PER_WORD = 150;

export class CoarseToFine {
  readonly passes: Passes;

  constructor(model: Model, guide: Guide | null) {
    this.passes = new Passes(model, guide);
  }

  /** The best tree under `goal`, or null if none survives. */
  search(words: readonly Word[], goal: number, plan: Plan, trace?: Trace): Found | null {
    return this.open({ words, goal, trace }, plan, (chart) => chart.decode());
  }

  /** Prunes, and lends what is left to `read`. Null if no tree survives. */
  open<Result>(task: Task, plan: Plan, read: (chart: FinalChart) => Result): Result | null {
    const { passes } = this;
    const { chart, model } = passes;
    const levels = [...plan.passes.map(({ level }) => level), plan.level];
    const stages = plan.passes.map(({ level, ...beams }, s) => ({
      pass: passes.sparse(0, level, level > 1 ? plan.sieve?.leastRule : 0),
      maps: passes.map(levels[s + 1], level),
      least: thresholdsOf(beams),
    }));
    const product = Array.from({ length: plan.grammars }, (_, g) => passes.sparse(g, plan.level));
    const first = plan.first === 'guide' ? passes.guided() : passes.dense(plan.first, plan.sieve);
    return passes.withRoom(() => {
      if (!this.fill(first, task, plan)) return null;
      if (task.restrictions) chart.restrict(task.restrictions.filters());
      let narrowing: Narrowing | undefined;
      for (const { pass, maps, least } of stages) {
        if (!pass.inside(chart, task.words, false, narrowing)) return null;
        prune(chart, pass, least, task.trace);
        narrowing = { coarse: pass, maps, least: least.substate };
      }
      const isBerkeley = 'berkeley' in model;
      return read(new FinalChart(chart, product, { ...task, ...plan, narrowing, isBerkeley }));
    });
  }

  /** The best phrases and words that cover a sentence, by G0. */
  pieces(words: readonly Word[]): Piece[] {
    const dense = this.passes.dense(0);
    return this.passes.withRoom(() => {
      dense.inside(words);
      return dense.pieces();
    });
  }

  private fill(first: GuidePass | DensePass, task: Task, plan: Plan): boolean {
    const { heap, chart } = this.passes;
    const { words, goal, restrictions, trace } = task;
    if (first instanceof DensePass) first.inside(words, restrictions);
    const { top } = heap;
    for (let beam = firstBeam(plan, words.length); ; beam *= 0.7) {
      const margins = trace && (trace[0] = []);
      if (first instanceof DensePass) {
        if (!first.fill(chart, goal, beam, margins)) return false;
      } else first.fill(chart, words, beam, margins, restrictions);
      // G-1 cannot tell labels apart, so it rightly leaves many times more items.
      const crowded = chart.items > ITEMS_PER_WORD * (words.length + 50);
      if (!crowded || beam === Infinity || beam < 1 || plan.first === -1) return true;
      heap.top = top;
    }
  }
}

function firstBeam({ beam, taper }: Plan, words: number): number {
  return taper && words > taper.words ? beam * (taper.words / words) ** taper.power : beam;
}
