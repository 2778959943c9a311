/**
 * What a word costs in each substate of each tag, counted from its cheapest. Every derivation has
 * each word once, so this changes no ranking, and it keeps costs small and never negative.
 */
import type { AnalyzedForm, Word } from '../../chart/words.js';
import { offsetsOf } from '../../grammar/backbone.js';
import type { LatentModel } from '../../grammar/model.js';
import { toUnits } from './program.js';
import { wordWeigher, type WordWeigher } from './word-weights.js';

export interface WordBounds {
  /** The word's. */
  form: AnalyzedForm;
  /** The natural log of the word's heaviest weight. */
  heaviest: number;
  /** By substate, in whole units and rounded down. */
  costs: Uint16Array;
  /** By substate, the true costs in nats: the likely ones, and those that have been asked for. */
  known: Map<number, number>;
}

/** In nats. Nearly every survivor over a word costs less. */
const LIKELY_COST = 7;

/** By the first ten bits of a fraction, the log of the next fraction that ten bits can write. */
const LOGS = Float64Array.from({ length: 1024 }, (_, bits) => Math.log1p((bits + 1) / 1024));

/** Just above the log of a double, from its high 32 bits. Words' weights are never subnormal. */
function logAbove(high: number): number {
  return ((high >>> 20) - 1023) * Math.LN2 + LOGS[(high >>> 10) & 1023];
}

export class WordCosts {
  private readonly weigh: WordWeigher;
  private readonly offsets: Uint32Array;
  private readonly weights: Float64Array;
  /** The same bytes, which are little-endian wherever WebAssembly's views work. */
  private readonly highs: Uint32Array;
  /** It lasts only as long as the vocabulary's bounded cache keeps the form. */
  private readonly cache = new WeakMap<AnalyzedForm, WordBounds>();

  constructor(
    model: LatentModel,
    private readonly units: number,
  ) {
    const { substates } = model.grammars[0].rules;
    this.weigh = wordWeigher(model);
    this.offsets = offsetsOf(substates.subarray(0, model.backbone.tags));
    this.weights = new Float64Array(this.offsets.at(-1)!);
    this.highs = new Uint32Array(this.weights.buffer);
  }

  /** The word's true cost in a substate, numbered through all tags. */
  cost({ form, heaviest, known }: WordBounds, substate: number): number {
    let cost = known.get(substate);
    if (cost === undefined) {
      this.weigh(form, this.weights);
      known.set(substate, (cost = heaviest - Math.log(this.weights[substate])));
    }
    return cost;
  }

  bounds({ form, tag }: Word): WordBounds {
    if (tag >= 0) return this.compute(form, tag, tag + 1);
    let bounds = this.cache.get(form);
    if (!bounds) this.cache.set(form, (bounds = this.compute(form, 0, this.offsets.length - 1)));
    return bounds;
  }

  private compute(form: AnalyzedForm, firstTag: number, endTag: number): WordBounds {
    const { offsets, weights, highs, units } = this;
    this.weigh(form, weights);
    weights.fill(0, 0, offsets[firstTag]).fill(0, offsets[endTag]);
    let heaviest = Number.MIN_VALUE;
    for (let x = 0; x < weights.length; x++) if (weights[x] > heaviest) heaviest = weights[x];
    const best = Math.log(heaviest);
    const costs = new Uint16Array(weights.length);
    const known = new Map<number, number>();
    for (let x = 0; x < costs.length; x++) {
      const cost = weights[x] > 0 ? best - logAbove(highs[2 * x + 1]) : Infinity;
      costs[x] = toUnits(cost, units);
      if (cost < LIKELY_COST) known.set(x, best - Math.log(weights[x]));
    }
    return { form, heaviest: best, costs, known };
  }
}
