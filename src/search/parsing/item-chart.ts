/** One kind of item, such as a level's inside items: a Chart of kernels/deduction/chart.ts. */
import type { Heap } from '../../wasm/heap.js';
import type { Address } from '../../wasm/kernels.js';
import { projectionOf, type StateGrammar } from './state-grammar.js';

/** The record's fields. */
const [AGENDA, WORDS, FLAGS, ESTIMATES, WAITERS, RULES] = [0, 1, 7, 8, 10, 11];
const FLAG = { traced: 1, gated: 2, swept: 4 };

/** For each state over each span. */
export const CHART_BYTES = 8;

/** A state over the words from `start` up to `end`. */
export interface Edge {
  start: number;
  end: number;
  state: number;
}

export function cellOf(start: number, end: number): number {
  return (end * (end - 1)) / 2 + start;
}

export class ItemChart {
  readonly at: Address;
  firstKey = 0;
  private weights: Address = 0;
  private counts: Address = 0;

  constructor(
    private readonly heap: Heap,
    readonly grammar: StateGrammar,
    readonly side: 'inside' | 'outside',
  ) {
    this.at = heap.record([0, 0, 0, 0, 0, grammar.states, grammar.tagStates, 0, 0, 0, 0, 0]);
  }

  mark(flag: keyof typeof FLAG): void {
    this.heap.u32[this.at / 4 + FLAGS] |= FLAG[flag];
  }

  /** Each item waits for that of its projection in `estimates`, whose weight adds to its priority. */
  waitFor(estimates: ItemChart): void {
    const { heap } = this;
    const projection = projectionOf(this.grammar, estimates.grammar);
    const refinements = Array.from({ length: estimates.grammar.states }, (): number[] => []);
    projection.forEach((coarse, state) => refinements[coarse].push(state));
    const lists = heap.record(refinements.map((states) => heap.record([...states, -1])));
    const fields = [estimates.at, heap.copy(projection)];
    heap.u32.set(fields, this.at / 4 + ESTIMATES);
    estimates.prepend(WAITERS, [this.at, lists]);
  }

  /** `fields` are those of a kernel's Rule, which this chart's items trigger. */
  addRule(fields: readonly number[]): void {
    this.prepend(RULES, fields);
  }

  private prepend(list: number, fields: readonly number[]): void {
    const head = this.at / 4 + list;
    const first = this.heap.record([this.heap.u32[head], ...fields]);
    this.heap.u32[head] = first;
  }

  /** Empties the chart for a sentence, and returns the first key after its own. */
  begin(words: number, firstKey: number): number {
    const { heap } = this;
    const cells = cellOf(0, words + 1);
    const places = cells * this.grammar.states;
    this.firstKey = firstKey;
    this.weights = heap.reserve(places * CHART_BYTES);
    this.counts = heap.zeros(cells * 4);
    heap.u32.set([words, firstKey, this.weights, this.counts], this.at / 4 + WORDS);
    heap.f64.fill(Infinity, this.weights / 8, this.weights / 8 + places);
    return firstKey + places;
  }

  useAgenda(agenda: Address): void {
    this.heap.u32[this.at / 4 + AGENDA] = agenda;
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
    return this.heap.u32[this.counts / 4 + cellOf(start, end)];
  }

  /** Infinite unless the item is final. */
  weight(edge: Edge): number {
    const stored = this.heap.f64[this.weights / 8 + this.keyOf(edge) - this.firstKey];
    return 1 / stored < 0 ? -stored : Infinity;
  }
}
