/** The true grammar's best derivation over the survivors, by kernels/exact/rescoring.ts. */
import { stepSpan } from '../../chart/sparse/steps.js';
import type { Span } from '../../tree/binarize.js';
import { SurvivorRecord, type Kernels } from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import type { BoundChart } from './bound-chart.js';
import type { ColumnGrammar } from './columns.js';

export interface RescoredTree {
  /** In nats, with the grammar's shifts, and with each word counted from its heaviest weight. */
  cost: number;
  /** Children come before their parents. */
  spans: Span[];
}

export class Rescoring {
  private readonly item: SurvivorRecord;

  constructor(
    heap: Heap,
    private readonly kernels: Kernels,
    private readonly grammar: ColumnGrammar,
  ) {
    this.item = new SurvivorRecord(heap);
  }

  /**
   * The cheapest derivation of any surviving top over the whole sentence. A survivor is dropped if
   * it costs `ceiling` times its allowance. `poll` gets the number that each span keeps.
   */
  best(chart: BoundChart, ceiling: number, poll: (kept: number) => void): RescoredTree | undefined {
    const { item } = this;
    const { words, tables } = chart;
    for (let width = 1; width <= words; width++) {
      for (let start = 0; start + width <= words; start++) {
        if (chart.spanAt(width, start).tops === 0) continue;
        poll(this.kernels.rescoreSpan(this.grammar.record.at, tables, width, start, ceiling));
      }
    }
    let [best, cost] = [0, Infinity];
    for (item.at = chart.spanAt(words, 0).tops; item.at !== 0; item.at = item.next) {
      if (item.cost < cost) [best, cost] = [item.at, item.cost];
    }
    if (best === 0) return undefined;
    const spans: Span[] = [];
    this.addSpans(best, 0, spans);
    return { cost, spans };
  }

  /** Adds a top's tree, children first, and returns where it ends. */
  private addSpans(top: Address, start: number, spans: Span[]): number {
    const { backbone, symbols } = this.grammar;
    const { rule, right: bottom } = this.item.moveTo(top);
    const { left, right, substate } = this.item.moveTo(bottom);
    const end =
      left === 0 ? start + 1 : this.addSpans(right, this.addSpans(left, start, spans), spans);
    spans.push(stepSpan(backbone, start, end, symbols[substate], rule));
    return end;
  }
}
