/**
 * A level of a split grammar as a grammar of states.
 *
 * A span has at most one unary rule, over its binary rule or word. So a substate has two states: its
 * *bottom*, which those build, and its *top*, which unary rules build, or the bottom by itself.
 * Binary rules join tops, and unary cycles are gone. Where no unary rule builds a symbol, its top is
 * its bottom. The bottoms are numbered first, and then the other tops.
 *
 * A weight can pass 1, as a sum over unary chains does. Every tree over n words has n - 1 binary
 * rules and 2n - 1 tops, so a *shift* of each makes all costs 0 or more, and changes no ranking.
 */
import { EspalierError } from '../../base/errors.js';
import { stepSpan } from '../../chart/sparse/steps.js';
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { blockStarts, entryReader, type Blocks, type SubstateMap } from '../../grammar/blocks.js';
import type { RuleList, StateGrammar } from './state-grammar.js';

const MOST_STATES = 65535;

/** The cheapest way from a bottom to a top. */
interface UnaryChain {
  /** In nats, with the shift. */
  cost: number;
  /** The labels that it adds, from the top down. */
  above: readonly string[];
}

function emptyList(size: number): RuleList {
  const [parent, left, right] = [0, 1, 2].map(() => new Uint16Array(size));
  return { parent, left, right, cost: new Float32Array(size) };
}

/** By symbol its first bottom and its first top, and the number of states. */
function numberStates(
  backbone: Backbone,
  substates: Uint16Array,
): [Uint32Array, Uint32Array, number] {
  const raised = new Set(backbone.parents.subarray(backbone.binaries));
  const bottoms = offsetsOf(substates);
  let states = bottoms[substates.length];
  const tops = Uint32Array.from(substates, (count, symbol) =>
    raised.has(symbol) ? (states += count) - count : bottoms[symbol],
  );
  if (states <= MOST_STATES) return [bottoms, tops, states];
  throw new EspalierError('too-large', `an agenda search takes at most ${MOST_STATES} states`);
}

/** The least that must be added to the cost of each of these rules. */
function shiftFor(backbone: Backbone, rules: Blocks, from: number, to: number): number {
  const starts = blockStarts(backbone, rules);
  let heaviest = 1;
  for (let i = starts[from]; i < starts[to]; i++) heaviest = Math.max(heaviest, rules.values[i]);
  return Math.log(heaviest);
}

export class LayeredGrammar implements StateGrammar {
  readonly states: number;
  readonly tagStates: number;
  readonly root: number;
  readonly binaries: RuleList;
  readonly unaries: RuleList;
  readonly fromTarget: Uint16Array;
  /** By symbol, its first bottom. */
  readonly bottoms: Uint32Array;
  /** By state. */
  readonly symbols: Uint16Array;

  private readonly tops: Uint32Array;
  private readonly shifts: { binary: number; top: number };
  /** By parent * states + child. */
  private readonly steps = new Map<number, UnaryChain>();

  /** `map` leads from the target grammar's substates, which `target` counts, to those of `rules`. */
  constructor(
    readonly backbone: Backbone,
    rules: Blocks,
    map: SubstateMap,
    target: Uint16Array,
  ) {
    [this.bottoms, this.tops, this.states] = numberStates(backbone, rules.substates);
    this.tagStates = this.bottoms[backbone.tags];
    this.root = this.tops[backbone.tags];
    const [bottoms, tops, states] = numberStates(backbone, target);
    this.fromTarget = new Uint16Array(states);
    this.symbols = new Uint16Array(this.states);
    target.forEach((count, symbol) => {
      map.subarray(bottoms[symbol], bottoms[symbol] + count).forEach((substate, x) => {
        const [bottom, top] = [this.bottoms[symbol] + substate, this.tops[symbol] + substate];
        this.fromTarget[bottoms[symbol] + x] = bottom;
        this.fromTarget[tops[symbol] + x] = top;
        this.symbols[bottom] = this.symbols[top] = symbol;
      });
    });
    this.shifts = {
      binary: shiftFor(backbone, rules, 0, backbone.binaries),
      top: shiftFor(backbone, rules, backbone.binaries, backbone.parents.length),
    };
    this.binaries = this.listBinaries(rules);
    this.unaries = this.listUnaries(rules);
  }

  /** What the shifts add to the cost of every tree over so many words. */
  shiftOver(words: number): number {
    const { binary, top } = this.shifts;
    return (words - 1) * binary + (2 * words - 1) * top - this.unpaid(this.backbone.tags);
  }

  /** The labels that a unary step puts above its child, from the top down. */
  above(parent: number, child: number): readonly string[] {
    return this.steps.get(parent * this.states + child)!.above;
  }

  /** A top that is its bottom takes no unary step, so the rule above it takes its shift. */
  private unpaid(symbol: number): number {
    return this.tops[symbol] === this.bottoms[symbol] ? this.shifts.top : 0;
  }

  private listBinaries(rules: Blocks): RuleList {
    const { backbone, bottoms, tops } = this;
    const { parents, lefts, rights, binaries } = backbone;
    const read = entryReader(backbone, rules);
    const end = blockStarts(backbone, rules)[binaries];
    let size = 0;
    for (let i = 0; i < end; i++) if (rules.values[i] > 0) size++;
    const list = emptyList(size);
    for (let rule = 0, at = 0; rule < binaries; rule++) {
      const shift = this.shifts.binary + this.unpaid(lefts[rule]) + this.unpaid(rights[rule]);
      read(rule, (parent, left, right, weight) => {
        list.parent[at] = bottoms[parents[rule]] + parent;
        list.left[at] = tops[lefts[rule]] + left;
        list.right[at] = tops[rights[rule]] + right;
        list.cost[at++] = shift - Math.log(weight);
      });
    }
    return list;
  }

  private listUnaries(rules: Blocks): RuleList {
    const { backbone, bottoms, tops, steps, states, shifts } = this;
    const offer = (
      parent: number,
      child: number,
      weight: number,
      above: UnaryChain['above'],
    ): void => {
      const [key, cost] = [parent * states + child, shifts.top - Math.log(weight)];
      if (cost < (steps.get(key)?.cost ?? Infinity)) steps.set(key, { cost, above });
    };
    rules.substates.forEach((count, symbol) => {
      if (tops[symbol] === bottoms[symbol]) return;
      for (let x = 0; x < count; x++) offer(tops[symbol] + x, bottoms[symbol] + x, 1, []);
    });
    const read = entryReader(backbone, rules);
    backbone.chains.forEach((_chain, unary) => {
      const rule = backbone.binaries + unary;
      const [parent, child] = [backbone.parents[rule], backbone.rights[rule]];
      const { above } = stepSpan(backbone, 0, 0, child, rule);
      read(rule, (x, _, y, weight) => offer(tops[parent] + x, bottoms[child] + y, weight, above));
    });
    const list = emptyList(steps.size);
    let at = 0;
    for (const [key, { cost }] of steps) {
      list.parent[at] = Math.floor(key / states);
      list.right[at] = key % states;
      list.cost[at++] = cost;
    }
    return list;
  }
}
