/**
 * What a word costs in each substate of each tag, counted from its cheapest. Every derivation has
 * each word once, so this changes no ranking, and it keeps costs small and never negative.
 */
import type { AnalyzedForm, Word } from '../../chart/words.js';
import { offsetsOf } from '../../grammar/backbone.js';
import { identityMap, type SubstateMap } from '../../grammar/blocks.js';
import type { Model } from '../../grammar/model.js';
import { SubstateScores } from '../../grammar/substate-scores.js';
import { NEVER, toUnits } from './program.js';

export interface WordBounds {
  /** The natural log of the word's heaviest weight. */
  heaviest: number;
  /** By substate, in whole units and rounded down. */
  costs: Uint16Array;
}

/** By the first ten bits of a fraction, the log of the next fraction that ten bits can write. */
const LOGS = Float64Array.from({ length: 1024 }, (_, bits) => Math.log1p((bits + 1) / 1024));

/** Just above the log of a double, from its high 32 bits. Words' weights are never subnormal. */
function logAbove(high: number): number {
  return ((high >>> 20) - 1023) * Math.LN2 + LOGS[(high >>> 10) & 1023];
}

export class WordCosts {
  private readonly scores: SubstateScores;
  private readonly identity: SubstateMap;
  private readonly offsets: Uint32Array;
  private readonly weights: Float64Array;
  /** The same bytes, which are little-endian wherever WebAssembly's views work. */
  private readonly highs: Uint32Array;
  /** It lasts only as long as the vocabulary's bounded cache keeps the form. */
  private readonly cache = new WeakMap<AnalyzedForm, WordBounds>();

  constructor(
    model: Model,
    private readonly units: number,
  ) {
    const { substates } = model.grammars[0].rules;
    this.scores = new SubstateScores(model.lexicon, model.grammars[0]);
    this.identity = identityMap(substates);
    this.offsets = offsetsOf(substates.subarray(0, model.backbone.tags));
    this.weights = new Float64Array(this.offsets.at(-1)!);
    this.highs = new Uint32Array(this.weights.buffer);
  }

  /** The natural log of a form's weight in a substate of `tag`, numbered through all tags. */
  logWeight({ chain, likelihoods }: AnalyzedForm, tag: number, substate: number): number {
    const ratios = this.scores.score(chain, tag, this.identity);
    return Math.log(likelihoods[tag] * ratios[substate - this.offsets[tag]]);
  }

  bounds({ form, tag }: Word): WordBounds {
    if (tag >= 0) return this.compute(form, tag, tag + 1);
    let bounds = this.cache.get(form);
    if (!bounds) this.cache.set(form, (bounds = this.compute(form, 0, this.offsets.length - 1)));
    return bounds;
  }

  private compute(
    { chain, likelihoods }: AnalyzedForm,
    firstTag: number,
    endTag: number,
  ): WordBounds {
    const { offsets, weights, highs, units } = this;
    let heaviest = Number.MIN_VALUE;
    weights.fill(0);
    for (let tag = firstTag; tag < endTag; tag++) {
      if (!(likelihoods[tag] > 0)) continue;
      const ratios = this.scores.score(chain, tag, this.identity);
      for (let x = offsets[tag]; x < offsets[tag + 1]; x++) {
        weights[x] = likelihoods[tag] * ratios[x - offsets[tag]];
        if (weights[x] > heaviest) heaviest = weights[x];
      }
    }
    const best = Math.log(heaviest);
    const costs = new Uint16Array(weights.length);
    for (let x = 0; x < costs.length; x++) {
      costs[x] = weights[x] > 0 ? toUnits(best - logAbove(highs[2 * x + 1]), units) : NEVER;
    }
    return { heaviest: best, costs };
  }
}
