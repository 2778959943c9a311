/**
 * One model's chart and passes in the kernels' memory. A pass is loaded on first use, and its room
 * then stays for all later sentences, so get every pass before entering `withRoom`.
 */
import { identityMap } from '../grammar/blocks.js';
import { decodeRules } from '../grammar/codes.js';
import { unsplitLevel } from '../grammar/describe.js';
import { levelRules, type Guide, type Model } from '../grammar/model.js';
import { mapBetween } from '../grammar/projection.js';
import { SubstateScores } from '../grammar/substate-scores.js';
import { Heap } from '../kernels/heap.js';
import type { Address } from '../kernels/kernels.js';
import { Chart } from './chart.js';
import { DensePass } from './dense-pass.js';
import { FirstSplit } from './first-split.js';
import { GuidePass } from './guide-pass.js';
import { Pass } from './pass.js';

/** The most words that one chart holds. */
export const MAX_WORDS = 250;

export class Passes {
  readonly heap = new Heap();
  readonly chart: Chart;
  private readonly passes = new Map<string, Pass>();
  private readonly maps = new Map<string, Address>();
  private readonly densePasses = new Map<number, DensePass>();
  private readonly wordScores: SubstateScores[] = [];
  private guidePass: GuidePass | undefined;

  constructor(
    readonly model: Model,
    private readonly guide: Guide | null,
  ) {
    this.chart = new Chart(this.heap, model.backbone, MAX_WORDS);
  }

  /** Frees whatever `work` allocates. */
  withRoom<Result>(work: () => Result): Result {
    const { top } = this.heap;
    try {
      return work();
    } finally {
      this.heap.top = top;
    }
  }

  guided(): GuidePass {
    return (this.guidePass ??= new GuidePass(this.heap, this.model, this.guide!, MAX_WORDS));
  }

  dense(level: 0 | -1): DensePass {
    return cached(
      this.densePasses,
      level,
      () => new DensePass(this.heap, unsplitLevel(this.model, level)),
    );
  }

  /** Only the first grammar has levels below its last. */
  sparse(index: number, level = this.model.hierarchy.length): Pass {
    return cached(this.passes, `${index} ${level}`, () => {
      const { backbone, lexicon, grammars, hierarchy } = this.model;
      const { rules } = grammars[index];
      const words = (this.wordScores[index] ??= new SubstateScores(lexicon, grammars[index]));
      if (index > 0)
        return new Pass(this.heap, backbone, rules, words, identityMap(rules.substates));
      const map = mapBetween(hierarchy, rules.substates, hierarchy.length, level);
      const own = levelRules(this.model, level);
      const pass = new Pass(this.heap, backbone, own, words, map);
      if (level === 1 && level < hierarchy.length && own.substates.every((count) => count <= 2)) {
        pass.firstSplit = new FirstSplit(this.chart, decodeRules(backbone, own));
      }
      return pass;
    });
  }

  /** The map for a Narrowing from one level of the first grammar to a finer one. */
  map(fine: number, coarse: number): Address {
    return cached(this.maps, `${fine} ${coarse}`, () => {
      const pass = this.sparse(0, fine);
      return pass.storeMap(mapBetween(this.model.hierarchy, pass.substates, fine, coarse));
    });
  }
}

function cached<Key, Value>(cache: Map<Key, Value>, key: Key, make: () => Value): Value {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key)!;
}
