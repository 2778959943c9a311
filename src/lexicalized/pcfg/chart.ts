/**
 * A PCFG's exhaustive Viterbi inside and outside costs over one sentence, by the dense kernel.
 * Costs lie on a grid, so the 16-bit sums are exact and safe as A* heuristics.
 */
import { BOTTOM, DenseTables, NEVER, TOP } from '../../chart/first/dense-tables.js';
import { Heap, type Address } from '../../wasm/heap.js';
import { UNITS, type PcfgDerivation, type Pcfg } from './pcfg.js';
import { RuleScores } from './rule-scores.js';
import type { PcfgWord } from './words.js';

export { BOTTOM, TOP };

/** 16 bits hold 1,024 nats beyond each word's cheapest state: ample for this many words. */
export const MAX_WORDS = 100;

/** What a piece costs beyond its own cost, so that fewer pieces win. */
const PIECE_COST = 30 * UNITS;

function toScore(cost: number): number {
  return Math.max(NEVER, -Math.floor(cost * UNITS));
}

export class PcfgChart {
  private readonly heap = new Heap();
  private readonly tables: DenseTables;
  private readonly base: Address;
  /** By state, the rules that build it. */
  private readonly expansions: number[][];
  /** By position, the sum of the least costs of the words before it, which the tables omit. */
  private floors: number[] = [];
  /** Every state's number. */
  private states?: Int32Array;
  /** By rule: the costs that the tables hold. */
  private costs: Float32Array;
  /** Made when the costs first change. */
  private ruleScores?: RuleScores;

  constructor(private readonly pcfg: Pick<Pcfg, 'backbone' | 'costs'>) {
    const { backbone, costs } = pcfg;
    this.tables = new DenseTables(this.heap, backbone, Int32Array.from(costs, toScore));
    this.costs = costs;
    this.base = this.heap.top;
    this.expansions = backbone.labels.map(() => []);
    backbone.parents.forEach((parent, rule) => this.expansions[parent].push(rule));
  }

  /** Gives the rules other costs, from the next sentence on. Quick if few of them differ. */
  setCosts(costs: Float32Array): void {
    const { tables, costs: before } = this;
    if (costs === before) return;
    this.ruleScores ??= new RuleScores(this.heap, this.pcfg.backbone, tables.ruleFields);
    for (let rule = 0; rule < costs.length; rule++) {
      if (costs[rule] === before[rule]) continue;
      this.ruleScores.set(rule, (tables.scores[rule] = toScore(costs[rule])));
    }
    this.costs = costs;
  }

  /** Starts a sentence, and returns the cost of its best tree, or Infinity. */
  inside(words: readonly Pick<PcfgWord, 'states' | 'costs'>[]): number {
    const { tables } = this;
    this.heap.top = this.base;
    this.floors = [0];
    tables.begin(words.length);
    words.forEach(({ states, costs }, i) => {
      const least = costs.reduce((a, b) => Math.min(a, b), Infinity);
      const floor = least < Infinity ? least : 0;
      this.floors.push(this.floors[i] + floor);
      states.forEach((state, k) => tables.setTag(i, state, toScore(costs[k] - floor)));
    });
    for (let width = 1; width <= words.length; width++) tables.build(width);
    return this.insideCost(TOP, 0, words.length, this.pcfg.backbone.tags);
  }

  /**
   * After an `inside` that found a tree: gives outside costs to the items whose best tree is within
   * `beam` nats of the best. May be called again.
   */
  outside(beam = Infinity): void {
    const { tables } = this;
    const root = this.pcfg.backbone.tags;
    tables.descend(root, tables.inside(TOP, 0, tables.words, root) - Math.floor(beam * UNITS));
  }

  insideCost(layer: number, i: number, j: number, state: number): number {
    const score = this.tables.inside(layer, i, j, state);
    return score === NEVER ? Infinity : this.floors[j] - this.floors[i] - score / UNITS;
  }

  /** Infinity for an item outside the beam. */
  outsideCost(layer: number, i: number, j: number, state: number): number {
    const { floors, tables } = this;
    const score = tables.outside(layer, i, j, state);
    return score === NEVER
      ? Infinity
      : floors[i] + floors[tables.words] - floors[j] - score / UNITS;
  }

  /** By state: 1 if it has an outside cost over some span. */
  survivors(): Uint8Array {
    const { tables } = this;
    const survivors = new Uint8Array(this.expansions.length);
    for (let width = 1; width <= tables.words; width++) {
      const marks = tables.survivorsAt(width);
      for (let state = 0; state < survivors.length; state++) survivors[state] |= marks[state];
    }
    return survivors;
  }

  /** Visits the spans of one width and the states that have an outside cost there. */
  forEachSurvivor(width: number, visit: Parameters<DenseTables['forEachSurvivor']>[2]): void {
    this.states ??= Int32Array.from(this.expansions.keys());
    this.tables.forEachSurvivor(width, this.states, visit);
  }

  /** After an `inside` that found a tree: the best one. */
  best(): PcfgDerivation {
    return this.traceTop(0, this.tables.words, this.pcfg.backbone.tags, []);
  }

  /** After `inside`: the best whole phrases and words that cover the sentence. */
  pieces(): { start: number; end: number; cost: number; derivation: PcfgDerivation }[] {
    return this.tables.pieces(PIECE_COST).map(({ start, end, symbol }) => ({
      start,
      end,
      cost: this.insideCost(BOTTOM, start, end, symbol),
      derivation: this.traceBottom(start, end, symbol, []),
    }));
  }

  private traceTop(
    i: number,
    j: number,
    state: number,
    derivation: PcfgDerivation,
  ): PcfgDerivation {
    const { tables } = this;
    const { rights, binaries } = this.pcfg.backbone;
    const score = tables.inside(TOP, i, j, state);
    if (tables.inside(BOTTOM, i, j, state) === score)
      return this.traceBottom(i, j, state, derivation);
    const rule = this.expansions[state].find(
      (r) => r >= binaries && tables.inside(BOTTOM, i, j, rights[r]) + tables.scores[r] === score,
    )!;
    this.traceBottom(i, j, rights[rule], derivation).push(rule);
    return derivation;
  }

  private traceBottom(
    i: number,
    j: number,
    state: number,
    derivation: PcfgDerivation,
  ): PcfgDerivation {
    if (j - i === 1) derivation.push(~state);
    else {
      const { lefts, rights } = this.pcfg.backbone;
      const [rule, split] = this.bestEdge(i, j, state);
      this.traceTop(i, split, lefts[rule], derivation);
      this.traceTop(split, j, rights[rule], derivation).push(rule);
    }
    return derivation;
  }

  private bestEdge(i: number, j: number, state: number): [rule: number, split: number] {
    const { tables } = this;
    const { lefts, rights, tags, binaries } = this.pcfg.backbone;
    const score = tables.inside(BOTTOM, i, j, state);
    for (const rule of this.expansions[state]) {
      if (rule >= binaries) break;
      const last = lefts[rule] < tags ? i + 1 : j - 1;
      for (let k = rights[rule] < tags ? j - 1 : i + 1; k <= last; k++) {
        const children =
          tables.inside(TOP, i, k, lefts[rule]) + tables.inside(TOP, k, j, rights[rule]);
        if (children + tables.scores[rule] === score) return [rule, k];
      }
    }
    throw new Error('an inside score has no edge');
  }
}
