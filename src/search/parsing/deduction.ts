/**
 * A system of prioritised deduction rules over spans, and the means to run it on a sentence.
 * A search declares its charts and rules once, as its paper's table has them.
 *
 * In those tables one antecedent of each rule adds only to the priority. Here that is the chart's
 * *estimate*: a conclusion is recorded at once, and pushed when its estimate is final.
 */
import { LEFT, PARENT, RIGHT, link } from '../../wasm/generated/deduction.js';
import { Heap, type Address } from '../../wasm/heap.js';
import { Agenda, NONE } from '../agenda.js';
import type { Meter } from '../meter.js';
import { projectionOf, type StateGrammar } from './state-grammar.js';
import { CHART_BYTES, ItemChart, cellOf, type Edge } from './item-chart.js';
import { indexRules } from './rule-index.js';

const ROLES = { parent: PARENT, left: LEFT, right: RIGHT };
type Role = keyof typeof ROLES;
type Items = Partial<Record<Role, ItemChart>>;

/** Declares a search over grammars from coarse to fine. */
export type SearchDefinition = (
  deduction: Deduction,
  grammars: readonly StateGrammar[],
) => Procedure;

/** A declared search, ready to run on the current sentence. */
export interface Procedure {
  /** The chart of the target grammar's inside items. */
  target: ItemChart;
  parse(): void;
}

export class Deduction {
  readonly heap = new Heap();
  readonly agenda = new Agenda(this.heap);
  readonly charts: ItemChart[] = [];
  /** The binary rules as they were declared, for experiments that count their instances. */
  readonly binaryRules: { antecedents: Items; conclusion: Items }[] = [];
  /** By grammar and word of the sentence, its cost in each state of a tag. */
  wordCosts: ReadonlyMap<StateGrammar, readonly Float64Array[]> = new Map();
  /** Sees each item as it pops. */
  observe?: (chart: ItemChart, edge: Readonly<Edge>, weight: number, priority: number) => void;

  private readonly kernels = link(this.heap.memory);
  private words = 0;
  private keys = 0;
  private meter!: Meter;
  /** Where the heap's part for a sentence starts. */
  private sentenceTop: Address | undefined;

  /** Its axioms are the words (IN-BASE). */
  inside(grammar: StateGrammar): ItemChart {
    return this.charts[this.charts.push(new ItemChart(this.heap, grammar, 'inside')) - 1];
  }

  /** Its axiom is the root, with weight 0 (OUT-BASE). */
  outside(grammar: StateGrammar): ItemChart {
    return this.charts[this.charts.push(new ItemChart(this.heap, grammar, 'outside')) - 1];
  }

  /**
   * Items in two roles of a binary rule give the item in the third, which weighs what they and the
   * rule do. The rule is of the conclusion's grammar; an antecedent may be of a coarser one.
   */
  binary(antecedents: Items, conclusion: Items): void {
    this.binaryRules.push({ antecedents, conclusion });
    const [[role, chart]] = Object.entries(conclusion) as [Role, ItemChart][];
    const { binaries } = chart.grammar;
    const [a, b] = (Object.entries(antecedents) as [Role, ItemChart][]).map(([role, items]) => {
      const projection = projectionOf(chart.grammar, items.grammar);
      return { role: ROLES[role], items, column: binaries[role].map((s) => projection[s]) };
    });
    for (const [trigger, partner] of [
      [a, b],
      [b, a],
    ]) {
      const roles = {
        trigger: trigger.column,
        partner: partner.column,
        conclusion: binaries[role],
      };
      const groups = indexRules(this.heap, { ...roles, cost: binaries.cost }, chart.grammar);
      trigger.items.addRule({
        trigger: trigger.role,
        partner: partner.role,
        partners: partner.items.at,
        conclusions: chart.at,
        groups,
      });
    }
  }

  /** A unary rule takes an inside item to its parent's, or an outside item to its child's. */
  unary(chart: ItemChart): void {
    const { parent, left, right, cost } = chart.grammar.unaries;
    const [trigger, conclusion] = chart.side === 'inside' ? [right, parent] : [parent, right];
    const columns = { trigger, partner: left, conclusion, cost };
    const groups = indexRules(this.heap, columns, chart.grammar);
    chart.addRule({ trigger: PARENT, partner: PARENT, partners: 0, conclusions: chart.at, groups });
  }

  /** Empties every chart for a sentence. */
  begin(words: number, meter: Meter): void {
    this.heap.top = this.sentenceTop ??= this.heap.top;
    [this.words, this.meter] = [words, meter];
    const states = this.charts.reduce((sum, chart) => sum + chart.grammar.states, 0);
    meter.hold(cellOf(0, words + 1) * states * CHART_BYTES);
    this.keys = 1;
    for (const chart of this.charts) {
      // Emptying a long sentence's charts takes time too.
      meter.check(0, 0);
      this.keys = chart.begin(words, this.keys);
    }
  }

  root(chart: ItemChart): Edge {
    return { start: 0, end: this.words, state: chart.grammar.root };
  }

  /** Starts the sentence's agenda, and offers it the axioms of these charts. */
  start(...charts: ItemChart[]): void {
    this.meter.start(this.agenda, { denseKeys: this.keys });
    for (const chart of this.charts) chart.useAgenda(this.agenda.address);
    for (const chart of charts) this.assume(chart);
  }

  /** Pops until the root of `goal` has popped, or else until nothing is left. It may be run on. */
  run(goal: ItemChart): void {
    const { agenda, charts } = this;
    const last = goal.keyOf(this.root(goal));
    const edge = { start: 0, end: 0, state: 0 };
    for (let item = agenda.pop(); item !== NONE; item = agenda.pop()) {
      const key = agenda.key(item);
      let c = charts.length - 1;
      while (key < charts[c].firstKey) c--;
      if (charts[c].suppresses(agenda.priority)) continue;
      charts[c].locate(key, edge);
      this.observe?.(charts[c], edge, agenda.weight(item), agenda.priority);
      this.meter.built += this.kernels.settle(charts[c].at, edge.start, edge.end, edge.state);
      if (key === last) return;
    }
    this.meter.stop(agenda.stopped);
  }

  /** Fills a `swept` chart exhaustively, span by span. Each item counts as one push and one pop. */
  sweep(chart: ItemChart): void {
    const { words } = this;
    const downward = chart.side === 'outside';
    this.assume(chart);
    for (let step = 0; step < words; step++) {
      const width = downward ? words - step : step + 1;
      for (let start = 0; start + width <= words; start++) {
        this.meter.built += this.kernels.sweep(chart.at, start, start + width, downward);
        this.meter.count(chart.count(start, start + width));
      }
    }
  }

  private assume(chart: ItemChart): void {
    const { kernels } = this;
    if (chart.side === 'outside') {
      return kernels.conclude(chart.at, cellOf(0, this.words), chart.grammar.root, 0, 0, 0);
    }
    this.wordCosts.get(chart.grammar)!.forEach((costs, i) => {
      const cell = cellOf(i, i + 1);
      for (let state = 0; state < costs.length; state++) {
        if (costs[state] < Infinity) kernels.conclude(chart.at, cell, state, costs[state], 0, 0);
      }
    });
  }
}
