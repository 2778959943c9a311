/** One kind of item, such as a level's inside items: a Chart of kernels/deduction/chart.ts. */
import type { Address, Heap } from '../../wasm/heap.js';
import { projectionOf, type StateGrammar } from './state-grammar.js';
import {
  ChartRecord,
  GATED,
  RuleRecord,
  SWEPT,
  TRACED,
  WaiterRecord,
  type RuleFields,
} from '../../wasm/generated/deduction.js';
import { storeRecord } from '../../wasm/records.js';

const FLAG = { traced: TRACED, gated: GATED, swept: SWEPT };

/** For each state over each span. */
export const CHART_BYTES = 8;

/** A state over a span. */
export interface Edge {
  /** Its first word. */
  start: number;
  /** The word after its last. */
  end: number;
  /** Of the chart's grammar. */
  state: number;
}

export function cellOf(start: number, end: number): number {
  return (end * (end - 1)) / 2 + start;
}

export class ItemChart {
  readonly at: Address;
  firstKey = 0;
  /** The chart that its items wait for. */
  estimates: ItemChart | undefined;
  private readonly record: ChartRecord;

  constructor(
    private readonly heap: Heap,
    readonly grammar: StateGrammar,
    readonly side: 'inside' | 'outside',
  ) {
    const { states, tagStates } = grammar;
    this.record = storeRecord(heap, ChartRecord, { agenda: 0, states, tagStates, estimates: 0 });
    this.at = this.record.at;
  }

  mark(flag: keyof typeof FLAG): void {
    this.record.flags |= FLAG[flag];
  }

  /** Each item waits for that of its projection in `estimates`, whose weight adds to its priority. */
  waitFor(estimates: ItemChart): void {
    const { heap } = this;
    const projection = projectionOf(this.grammar, estimates.grammar);
    const refinements = Array.from({ length: estimates.grammar.states }, (): number[] => []);
    projection.forEach((coarse, state) => refinements[coarse].push(state));
    const lists = heap.list(refinements.map((states) => heap.list([...states, -1])));
    this.estimates = estimates;
    this.record.estimates = estimates.at;
    this.record.projection = heap.copy(projection);
    const waiter = { next: estimates.record.waiters, chart: this.at, refinements: lists };
    estimates.record.waiters = storeRecord(heap, WaiterRecord, waiter).at;
  }

  /** A rule that this chart's items trigger. */
  addRule(rule: Omit<RuleFields, 'next'>): void {
    this.record.rules = storeRecord(this.heap, RuleRecord, { ...rule, next: this.record.rules }).at;
  }

  /** Empties the chart for a sentence, and returns the first key after its own. */
  begin(words: number, firstKey: number): number {
    const { heap } = this;
    const cells = cellOf(0, words + 1);
    const places = cells * this.grammar.states;
    this.firstKey = this.record.firstKey = firstKey;
    this.record.words = words;
    this.record.bound = Number.MAX_VALUE;
    this.record.delay = 0;
    this.record.weights = heap.reserve(places * CHART_BYTES);
    this.record.counts = heap.zeros(cells * 4);
    heap.f64.fill(Infinity, this.record.weights / 8, this.record.weights / 8 + places);
    return firstKey + places;
  }

  /** For the rest of the sentence, suppresses the items whose priority is over `bound`. */
  limit(bound: number): void {
    this.record.bound = Math.min(bound, Number.MAX_VALUE);
  }

  /** For the rest of the sentence, adds to every priority. None of its items may be queued yet. */
  postpone(delay: number): void {
    this.record.delay = delay;
  }

  /** Whether an item that popped with this priority was queued before the limit that suppresses it. */
  suppresses(priority: number): boolean {
    return priority > this.record.bound + this.record.delay;
  }

  useAgenda(agenda: Address): void {
    this.record.agenda = agenda;
  }

  keyOf({ start, end, state }: Edge): number {
    return this.firstKey + cellOf(start, end) * this.grammar.states + state;
  }

  /** Writes the edge of a key into `edge`. */
  locate(key: number, edge: Edge): Edge {
    const cell = Math.floor((key - this.firstKey) / this.grammar.states);
    edge.end = Math.floor((1 + Math.sqrt(1 + 8 * cell)) / 2);
    edge.start = cell - cellOf(0, edge.end);
    edge.state = key - this.firstKey - cell * this.grammar.states;
    return edge;
  }

  /** How many items are final over a span. */
  count(start: number, end: number): number {
    return this.heap.u32[this.record.counts / 4 + cellOf(start, end)];
  }

  /** Infinite unless the item is final. */
  weight(edge: Edge): number {
    const stored = this.heap.f64[this.record.weights / 8 + this.keyOf(edge) - this.firstKey];
    return 1 / stored < 0 ? -stored : Infinity;
  }
}
