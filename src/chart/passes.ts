/**
 * One model's chart and passes in the kernels' memory. A pass is loaded on first use, and its room
 * then stays for all later sentences, so get every pass before entering `withScratch`.
 */
import { identityMap, withoutRareValues } from '../grammar/blocks.js';
import { decodeRules } from '../grammar/codes.js';
import { symbolCounts, unsplitLevel } from '../grammar/describe.js';
import { levelRules, type LatentModel, type Sieve } from '../grammar/model.js';
import { mapBetween, withoutRareRules } from '../grammar/projection.js';
import { SubstateScores } from '../grammar/substate-scores.js';
import { SpanScorer } from '../guide/span-scorer.js';
import { Heap, type Address } from '../wasm/heap.js';
import { Chart } from './sparse/chart.js';
import { DensePass } from './first/dense-pass.js';
import { FirstSplit } from './sparse/first-split.js';
import { GuidePass } from './first/guide-pass.js';
import { Pass, storeMap } from './sparse/pass.js';
import type { FirstPass } from './first/first-pass.js';
import { MAX_WORDS, type Plan } from './plan.js';
import { thresholdsOf, type Thresholds } from './sparse/prune.js';

/** A projection that prunes. */
export interface MiddlePass {
  /** The projection's rules and scores. */
  pass: Pass;
  /** The map from the next pass's substates to this one's. */
  toFiner: Address;
  /** What it drops. */
  thresholds: Thresholds;
}

/** All the passes of a plan. */
export interface PlanPasses {
  /** Fills the chart. */
  first: FirstPass;
  /** From coarse to fine. */
  middle: MiddlePass[];
  /** One for each grammar. */
  final: Pass[];
}

export class Passes {
  readonly heap = new Heap();
  readonly chart: Chart;
  private readonly passes = new Map<string, Pass>();
  private readonly maps = new Map<string, Address>();
  private readonly densePasses = new Map<string, DensePass>();
  private readonly wordScores: SubstateScores[] = [];
  private readonly plans = new WeakMap<Plan, PlanPasses>();
  private guidePass: GuidePass | undefined;
  private loadedScorer: SpanScorer | undefined;

  constructor(readonly model: LatentModel) {
    this.chart = new Chart(this.heap, model.backbone, MAX_WORDS);
  }

  /** For a model with a guide. The search and the role heads share its reading of a sentence. */
  get scorer(): SpanScorer {
    return (this.loadedScorer ??= new SpanScorer(this.heap, this.model.guide!, MAX_WORDS));
  }

  /** The plan must not change afterwards. */
  load(plan: Plan): PlanPasses {
    if (!this.plans.has(plan)) this.plans.set(plan, this.passesOf(plan));
    return this.plans.get(plan)!;
  }

  private passesOf(plan: Plan): PlanPasses {
    const middle = plan.passes.map(({ level, ...beams }, s) => ({
      pass: this.sparse(0, level, level > 1 ? plan.sieve?.leastRule : 0),
      toFiner: this.map((plan.passes[s + 1] ?? plan).level, level),
      thresholds: thresholdsOf(beams),
    }));
    const final = Array.from({ length: plan.grammars }, (_, g) => this.sparse(g, plan.level));
    const first =
      plan.first === 'guide'
        ? (this.guidePass ??= new GuidePass(this.heap, this.model, this.scorer))
        : this.dense(plan.first, plan.sieve);
    return { first, middle, final };
  }

  dense(level: 0 | -1, sieve?: Sieve | null): DensePass {
    return cached(this.densePasses, `${level} ${sieve?.leastRule} ${sieve?.tagBeam}`, () => {
      const grammar = unsplitLevel(this.model, level);
      if (!sieve) return new DensePass(this.heap, grammar);
      const tagBeam = { counts: symbolCounts(this.model), share: Math.exp(-sieve.tagBeam) };
      return new DensePass(this.heap, withoutRareRules(grammar, sieve.leastRule), tagBeam);
    });
  }

  /** Only the first grammar has levels below its last. Binary rules under `least` are left out. */
  sparse(index: number, level = this.model.hierarchy.length, least = 0): Pass {
    return cached(this.passes, `${index} ${level} ${least}`, () => {
      const { backbone, lexicon, grammars, hierarchy } = this.model;
      const { rules } = grammars[index];
      const words = (this.wordScores[index] ??= new SubstateScores(lexicon, grammars[index]));
      if (index > 0)
        return new Pass(this.heap, backbone, rules, words, identityMap(rules.substates));
      const map = mapBetween(hierarchy, rules.substates, hierarchy.length, level);
      const all = levelRules(this.model, level);
      const own = least > 0 ? withoutRareValues(backbone, decodeRules(backbone, all), least) : all;
      const pass = new Pass(this.heap, backbone, own, words, map);
      if (level === 1 && level < hierarchy.length && own.substates.every((count) => count <= 2)) {
        pass.firstSplit = new FirstSplit(this.chart, decodeRules(backbone, own));
      }
      return pass;
    });
  }

  /** The map for a Narrowing from one level of the first grammar to a finer one. */
  private map(fine: number, coarse: number): Address {
    return cached(this.maps, `${fine} ${coarse}`, () => {
      const { substates } = levelRules(this.model, fine);
      return storeMap(
        this.heap,
        substates,
        mapBetween(this.model.hierarchy, substates, fine, coarse),
      );
    });
  }
}

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
