/** The factored A* estimate: the sum of an item's outside costs in the two projections. */
import type { DependencyChart } from '../dependency/chart.js';
import type { PcfgChart } from '../pcfg/chart.js';
import { HOOK } from './items.js';

/** A projection that is left out adds nothing. */
export interface Projections {
  phrases?: PcfgChart;
  /** Whether the PCFG only bars the items outside its beam, and estimates nothing. */
  onlyPrunes?: boolean;
  dependencies?: DependencyChart;
  /** By head: a cost that the PCFG projection charges at the word, but the model on attaching it. */
  deferred?: Float32Array;
}

export class Estimate {
  private readonly projections: Projections;

  constructor({ phrases, onlyPrunes, dependencies, deferred }: Projections) {
    this.projections = { phrases, onlyPrunes, dependencies, deferred };
  }

  phrases(layer: number, state: number, start: number, end: number): number {
    const { phrases, onlyPrunes } = this.projections;
    const cost = phrases ? phrases.outsideCost(layer, start, end, state) : 0;
    return onlyPrunes && cost < Infinity ? 0 : cost;
  }

  dependencies(kind: number, head: number, start: number, end: number): number {
    const { dependencies, deferred } = this.projections;
    if (!dependencies) return 0;
    if (kind === HOOK) return dependencies.attachedCost(head, start, end);
    return dependencies.outsideCost(head, start, end) + (deferred ? deferred[head] : 0);
  }
}
