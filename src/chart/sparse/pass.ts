/** One grammar, or one level of it, loaded for passes over the sparse chart. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import type { SubstateMap } from '../../grammar/blocks.js';
import type { StoredRules } from '../../grammar/codes.js';
import type { SubstateScores } from '../../grammar/substate-scores.js';
import { paddedBytes, type Heap, type Address } from '../../wasm/heap.js';
import {
  BOTTOM,
  BOTTOM_OUTSIDE,
  ItemRecord,
  ScaleRecord,
  TOP,
  UNARY,
  type PassRecord,
} from '../../wasm/generated/chart.js';
import type { Chart } from './chart.js';
import type { FirstSplit } from './first-split.js';
import type { ForestNode } from '../decode/forest.js';
import { storeRules } from './store-rules.js';
import { WordRatios } from './word-ratios.js';
import type { Word } from '../words.js';

/** Until the inside pass has been through an item, its outside vectors hold its gates. */
const GATES = BOTTOM_OUTSIDE;

/** Opens only the substates that refine the likely ones of an earlier pass. */
export interface Narrowing {
  /** The earlier pass. */
  coarse: Pass;
  /** From `storeMap`: for each symbol, the map to the earlier pass's substates. */
  maps: Address;
  /** A substate is likely if its posterior is over this. */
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
  private readonly record: PassRecord;
  private readonly ratios: WordRatios;

  /** `wordMap` leads from the substates of `words`' grammar to those of `rules`. */
  constructor(
    private readonly heap: Heap,
    backbone: Backbone,
    rules: StoredRules,
    words: SubstateScores,
    wordMap: SubstateMap,
  ) {
    this.substates = rules.substates;
    this.ratios = new WordRatios(words, wordMap, rules.substates.subarray(0, backbone.tags));
    this.record = storeRules(heap, backbone, rules);
    this.at = this.record.at;
  }

  /** Sums derivations or, if `best`, keeps the best. Returns whether the goal has any. */
  inside(chart: Chart, words: readonly Word[], best: boolean, narrowing?: Narrowing): boolean {
    const { heap, record } = this;
    const { kernels } = heap;
    record.vectors = heap.reserve(chart.items * 4);
    record.scales = heap.reserve(chart.words * (chart.words + 1) * ScaleRecord.BYTES);
    record.firstSplit = (best ? undefined : this.firstSplit?.begin()) ?? 0;
    const free = heap.reserve(kernels.measure(chart.at, this.at));
    const { coarse, maps = 0, least = 0 } = narrowing ?? {};
    kernels.layOut(chart.at, this.at, free, coarse?.at ?? 0, maps, least);
    for (let i = 0; i < words.length; i++) this.scoreWord(chart, words[i], i);
    kernels.inside(chart.at, this.at, best);
    return chart.goal() !== 0;
  }

  /** The place in `f32` of one of an item's vectors. */
  private vector(id: number, symbol: number, which: number): number {
    return (
      (this.heap.u32[this.record.vectors / 4 + id] + which * paddedBytes(this.substates[symbol])) /
      4
    );
  }

  private scoreWord(chart: Chart, { form }: Word, i: number): void {
    const { f32 } = this.heap;
    const { values } = this.ratios;
    const { from, to } = chart.cellAt(i, i + 1);
    for (let item = from; item < to; item += ItemRecord.BYTES) {
      const tag = chart.symbolOf(item);
      if (tag >= form.likelihoods.length) continue;
      const ratios = this.ratios.find(form, tag);
      const count = this.substates[tag];
      const bottom = this.vector(chart.idOf(item), tag, BOTTOM);
      const gates = this.vector(chart.idOf(item), tag, GATES);
      for (let x = 0; x < count; x++) f32[bottom + x] = f32[gates + x] * values[ratios + x];
    }
  }

  /** After `inside`: how many substates it built over all spans, in either layer. */
  countItems(chart: Chart): number {
    const { f32 } = this.heap;
    let count = 0;
    const visit = (_item: Address, symbol: number, id: number): void => {
      const [bottom, unary] = [this.vector(id, symbol, BOTTOM), this.vector(id, symbol, UNARY)];
      for (let x = 0; x < this.substates[symbol]; x++) {
        count += Number(f32[bottom + x] > 0) + Number(f32[unary + x] > 0);
      }
    };
    for (let i = 0; i < chart.words; i++) {
      for (let j = i + 1; j <= chart.words; j++) chart.forEachItem(i, j, visit);
    }
    return count;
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
    const { heap, record } = this;
    const vector = this.vector(chart.idOf(item), chart.symbolOf(item), isTop ? TOP : BOTTOM);
    const scale = record.scales + (start * (chart.words + 1) + end) * ScaleRecord.BYTES;
    return Math.log(heap.f32[vector + substate]) + new ScaleRecord(heap, scale).exponent * Math.LN2;
  }
}
