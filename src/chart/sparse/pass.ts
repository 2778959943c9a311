/** One grammar, or one level of it, loaded for passes over the sparse chart. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import type { SubstateMap } from '../../grammar/blocks.js';
import type { StoredRules } from '../../grammar/codes.js';
import type { SubstateScores } from '../../grammar/substate-scores.js';
import { paddedBytes, type Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import { BOTTOM, type Chart } from './chart.js';
import type { FirstSplit } from './first-split.js';
import type { ForestNode } from '../decode/forest.js';
import { storeRules } from './store-rules.js';
import type { Word } from '../words.js';

/** The numbers of an item's vectors: see kernels/chart/chart.ts. */
const [TOP, GATES] = [2, 3];
/** The fields of a pass's record that change with the sentence. */
const [VECTORS, SCALES, FIRST_SPLIT] = [4, 5, 6];

/** Opens only the substates that refine those of an earlier pass with a posterior over `least`. */
export interface Narrowing {
  coarse: Pass;
  maps: Address;
  least: number;
}

/** Stores a map from a pass's `substates` to a coarser one's, for a Narrowing. */
export function storeMap(heap: Heap, substates: Uint16Array, map: SubstateMap): Address {
  const at = heap.copy(map);
  return heap.copy(offsetsOf(substates).map((offset) => at + offset));
}

export class Pass {
  readonly at: Address;
  readonly substates: Uint16Array;
  /** A faster way to apply the binary rules when summing, before any edges are stored. */
  firstSplit: FirstSplit | undefined;
  private vectors: Address = 0;

  /** `wordMap` leads from the substates of `words`' grammar to those of `rules`. */
  constructor(
    private readonly heap: Heap,
    backbone: Backbone,
    rules: StoredRules,
    private readonly words: SubstateScores,
    private readonly wordMap: SubstateMap,
  ) {
    this.substates = rules.substates;
    this.at = storeRules(heap, backbone, rules);
  }

  /** Sums derivations or, if `best`, keeps the best. Returns whether the goal has any. */
  inside(chart: Chart, words: readonly Word[], best: boolean, narrowing?: Narrowing): boolean {
    const { heap } = this;
    const { kernels } = heap;
    this.vectors = heap.reserve(chart.items * 4);
    const scales = heap.reserve(chart.words * (chart.words + 1) * 8);
    heap.u32.set([this.vectors, scales], this.at / 4 + VECTORS);
    const split = best ? undefined : this.firstSplit?.begin();
    heap.u32[this.at / 4 + FIRST_SPLIT] = split ?? 0;
    const free = heap.reserve(kernels.measure(chart.at, this.at));
    const { coarse, maps = 0, least = 0 } = narrowing ?? {};
    kernels.layOut(chart.at, this.at, free, coarse?.at ?? 0, maps, least);
    words.forEach((word, i) => this.scoreWord(chart, word, i));
    kernels.inside(chart.at, this.at, best);
    return chart.goal() !== 0;
  }

  /** The place in `f32` of one of an item's vectors. */
  private vector(id: number, symbol: number, which: number): number {
    return (this.heap.u32[this.vectors / 4 + id] + which * paddedBytes(this.substates[symbol])) / 4;
  }

  private scoreWord(chart: Chart, { form }: Word, i: number): void {
    const { f32 } = this.heap;
    chart.forEachItem(i, i + 1, (_item, symbol, id) => {
      if (symbol >= form.likelihoods.length) return;
      const ratios = this.words.score(form.chain, symbol, this.wordMap);
      const to = this.vector(id, symbol, 0);
      const gates = this.vector(id, symbol, GATES);
      for (let x = 0; x < this.substates[symbol]; x++) f32[to + x] = f32[gates + x] * ratios[x];
    });
  }

  /** After `inside`: the goal's best substate, and the natural log of its inside score. */
  goalScore(chart: Chart, goal: number): { substate: number; score: number } {
    const { f32 } = this.heap;
    const item = chart.goal();
    const top = this.vector(chart.idOf(item), goal, TOP);
    let substate = 0;
    for (let x = 1; x < this.substates[goal]; x++)
      if (f32[top + x] > f32[top + substate]) substate = x;
    const node = { item, isTop: true, substate, start: 0, end: chart.words };
    return { substate, score: this.logInside(chart, node) };
  }

  logInside(chart: Chart, { item, isTop, substate, start, end }: Omit<ForestNode, 'id'>): number {
    const { f32, i32, u32 } = this.heap;
    const vector = this.vector(chart.idOf(item), chart.symbolOf(item), isTop ? TOP : BOTTOM);
    const exponent = i32[u32[this.at / 4 + SCALES] / 4 + (start * (chart.words + 1) + end) * 2];
    return Math.log(f32[vector + substate]) + exponent * Math.LN2;
  }
}
