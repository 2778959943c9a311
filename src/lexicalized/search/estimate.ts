/** The factored A* estimate: the sum of an item's outside costs in the two projections. */
import type { DependencyChart } from '../dependency/chart.js';
import type { PcfgChart } from '../pcfg/chart.js';
import { HOOK } from './items.js';

/** What the PCFG projection charges inside an edge, but the model only when it is attached. */
export type Deferred = (state: number, head: number) => number;

/** A projection that is left out adds nothing. */
export interface Projections {
  /** The PCFG projection, with its outside costs. */
  phrases?: PcfgChart;
  /** Whether the PCFG only bars the items outside its beam, and estimates nothing. */
  onlyPrunes?: boolean;
  /** The dependency projection, with its outside costs. */
  dependencies?: DependencyChart;
  /** Is added to the dependency projection's estimate of an edge. */
  deferred?: Deferred;
}

export class Estimate {
  private readonly projections: Projections;

  constructor({ phrases, onlyPrunes, dependencies, deferred }: Projections) {
    this.projections = { phrases, onlyPrunes, dependencies, deferred };
  }

  /** By state: 0 if `phrases` is infinite over every span. */
  survivors(): Uint8Array | undefined {
    return this.projections.phrases?.survivors();
  }

  phrases(layer: number, state: number, start: number, end: number): number {
    const { phrases, onlyPrunes } = this.projections;
    const cost = phrases ? phrases.outsideCost(layer, start, end, state) : 0;
    return onlyPrunes && cost < Infinity ? 0 : cost;
  }

  dependencies(kind: number, state: number, head: number, start: number, end: number): number {
    const { dependencies, deferred } = this.projections;
    if (!dependencies) return 0;
    if (kind === HOOK) return dependencies.attachedCost(head, start, end);
    return dependencies.outsideCost(head, start, end) + (deferred ? deferred(state, head) : 0);
  }
}
