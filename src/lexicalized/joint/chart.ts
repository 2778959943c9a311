/**
 * The joint model's best tree by dynamic programming, with kernels/lexicalized/edges.ts. It builds
 * edges over just those items of a PCFG chart that have an outside cost, from narrow to wide.
 */
import { Clock, DEFAULT_MEGABYTES, type Budget, type Stop } from '../../search/budget.js';
import {
  CellRecord,
  EdgeChartRecord,
  StepRecord,
  TaskRecord,
  UNREACHED,
  link,
} from '../../wasm/generated/lexicalized.js';
import { Heap, type Address } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import { headNumber } from '../head-words.js';
import type { PcfgChart } from '../pcfg/chart.js';
import { UNITS } from '../pcfg/pcfg.js';
import type { ScoredDerivation } from '../search/edge-search.js';
import { RuleIndex, type RuleLists } from '../search/rule-index.js';
import type { SentenceCosts } from '../search/sentence-costs.js';
import type { JointScorer } from './model.js';
import { CostRows } from './rows.js';
import { TaskList, type Limits } from './tasks.js';
import { Tracer, type Edge, type Layer } from './tracer.js';

export interface ChartOptions extends Budget {
  /** Which edges to leave out. Default: none. */
  limits?: Limits;
  /** A clock that is already running, in place of one made from the budget. */
  clock?: Clock;
}

export interface ChartResult {
  /** Null if there is no tree within the limits, or if it `stopped`. */
  found: ScoredDerivation | null;
  /** Why it ended early, if it did. */
  stopped: Stop | null;
  /** How many edges it kept. */
  edges: number;
}

export class JointChart {
  private readonly heap = new Heap();
  private readonly kernels = link(this.heap.memory);
  private readonly base = this.heap.top;
  private readonly rules: RuleIndex;
  private readonly byParent: RuleLists;
  private readonly cell = new CellRecord(this.heap);
  private readonly task = new TaskRecord(this.heap);
  private readonly step = new StepRecord(this.heap);
  private record!: EdgeChartRecord;
  private costs!: SentenceCosts;
  private rows!: CostRows;
  private list!: TaskList;

  constructor(private readonly scorer: JointScorer) {
    this.rules = new RuleIndex(scorer.pcfg);
    this.byParent = this.rules.byParent();
  }

  /** The budget is checked before each width. Its items are the edges that are kept. */
  solve(costs: SentenceCosts, phrases: PcfgChart, options: ChartOptions): ChartResult {
    const { heap } = this;
    const { maxItems = Infinity, maxMegabytes = DEFAULT_MEGABYTES } = options;
    const { clock = new Clock(options) } = options;
    const words = costs.heads.firsts.length - 1;
    const fits = (bytes: number): boolean => heap.top + bytes <= maxMegabytes * 2 ** 20;
    heap.top = this.base;
    this.costs = costs;
    this.rows = new CostRows(this.scorer, costs.heads);
    this.list = new TaskList(heap, costs.heads, this.rules.states, phrases, options.limits);
    const { tasks, states, rowBytes, spanEstimates } = this.list;
    const cellBytes = ((words * (words + 1)) / 2) * states.length * CellRecord.BYTES;
    if (!fits(cellBytes)) return { found: null, stopped: 'memory', edges: 0 };
    const record = this.layOut(words, cellBytes);
    for (let width = 1; width <= words; width++) {
      const [from, to] = [tasks[width - 1], tasks[width]];
      const room = ((to - from) / TaskRecord.BYTES) * rowBytes;
      const stopped = record.edges > maxItems ? 'items' : fits(3 * room) ? clock.check() : 'memory';
      if (stopped) return { found: null, stopped, edges: record.edges };
      record.spanEstimates = spanEstimates[width - 1];
      if (width === 1) this.withRoom(room, () => this.addWords(from, to));
      this.buildEdges(width, from, to, 2 * room);
      this.buildHooks(width, from, to, room);
    }
    const costOf = (layer: Layer, edge: Edge): number => this.costOf(layer, edge);
    const found = new Tracer(this.rules, costs, costOf, (state) => this.rulesOf(state)).best();
    return { found, stopped: null, edges: record.edges };
  }

  private layOut(words: number, cellBytes: number): EdgeChartRecord {
    const { heap } = this;
    const { states, rowBytes, stateEstimates } = this.list;
    const bitBytes = 8 * states.length * (words + 1) * ((words >> 6) + 1);
    this.record = storeRecord(heap, EdgeChartRecord, {
      words,
      states: states.length,
      firsts: heap.list(this.costs.heads.firsts),
      rowBytes,
      cells: heap.zeros(cellBytes),
      ends: heap.zeros(bitBytes),
      starts: heap.zeros(bitBytes),
      steps: heap.reserve(4 * (2 * states.length + 1)),
      attachments: heap.zeros(4 * states.length),
      stateEstimates,
      wanted: heap.reserve(4 * this.rules.parents.length),
    });
    this.storeSteps();
    return this.record;
  }

  /** Lists the rules whose states all have Tasks, and gives each dependent its table of rows. */
  private storeSteps(): void {
    const { heap, rules, step } = this;
    const { steps, attachments } = this.record;
    const { starts, rules: byParent, others: heads } = this.byParent;
    const { states, numbers, zeros } = this.list;
    step.at = heap.reserve(byParent.length * StepRecord.BYTES);
    states.forEach((parent, number) => {
      const lists = steps / 4 + 2 * number;
      heap.u32[lists] = heap.u32[lists + 1] = step.at;
      for (let r = starts[parent]; r < starts[parent + 1]; r++) {
        const [rule, head] = [byParent[r], numbers[heads[r]]];
        if (head < 0) continue;
        const isBinary = rule < rules.binaries;
        const dependent = isBinary ? numbers[rules.dependentChild(rule)] : 0;
        if (dependent < 0) continue;
        const costs = this.scorer.isCertain(rule) ? zeros : 0;
        step.write({ head, dependent, side: rules.side(rule), rule, costs });
        step.at += StepRecord.BYTES;
        if (!isBinary) continue;
        heap.u32[lists + 1] = step.at;
        if (heap.u32[attachments / 4 + dependent]) continue;
        const table = heap.zeros(4 * this.costs.heads.all.length);
        heap.u32[attachments / 4 + dependent] = table;
      }
      heap.u32[lists + 2] = step.at;
    });
  }

  /** Lets a kernel take its rows from this many bytes, and gives back the rest. */
  private withRoom(bytes: number, build: () => void): void {
    this.record.free = this.heap.reserve(bytes + 2 * this.list.rowBytes);
    build();
    this.heap.top = this.record.free;
  }

  private addWords(from: Address, to: Address): void {
    const { task } = this;
    for (task.at = from; task.at < to; task.at += TaskRecord.BYTES) {
      const state = this.list.states[task.state];
      if (state >= this.rules.root) continue;
      this.kernels.addWord(
        this.record.at,
        task.at,
        headNumber(this.costs.heads, task.start, state),
      );
    }
  }

  private buildEdges(width: number, from: Address, to: Address, room: number): void {
    const { heap, record, step } = this;
    for (let isDone = false; !isDone;) {
      const first = record.wanted;
      this.withRoom(room, () => this.kernels.buildEdges(record.at, width, from, to));
      for (let at = first; at < record.wanted; at += 4) {
        const row = heap.reserve(record.rowBytes);
        step.moveTo(heap.u32[at / 4]).costs = row;
        this.rows.rule(step.rule, heap.u16, row / 2);
      }
      isDone = record.wanted === first;
    }
  }

  private buildHooks(width: number, from: Address, to: Address, room: number): void {
    const { heap, record } = this;
    const { firsts } = this.costs.heads;
    for (let at = from; ;) {
      this.withRoom(room, () => (at = this.kernels.buildHooks(record.at, width, at, to)));
      if (at === to) return;
      const { state, start } = this.task.moveTo(at);
      const table = heap.u32[record.attachments / 4 + state] / 4;
      const { top } = this.cellOf(state, start, start + width);
      for (let head = firsts[start]; head < firsts[start + width]; head++) {
        if (heap.u32[table + head] || heap.u16[top / 2 + head] === UNREACHED) continue;
        const row = heap.reserve(record.rowBytes);
        this.rows.attachment(this.list.states[state], head, heap.u16, row / 2);
        heap.u32[table + head] = row;
      }
    }
  }

  /** `number` is the state's in this sentence. */
  private cellOf(number: number, start: number, end: number): CellRecord {
    const { cells, states } = this.record;
    const span = (end * (end - 1)) / 2 + start;
    return this.cell.moveTo(cells + (span * states + number) * CellRecord.BYTES);
  }

  private costOf(layer: Layer, { state, start, end, head }: Edge): number {
    const number = this.list.numbers[state];
    const row = number < 0 ? 0 : this.cellOf(number, start, end)[layer];
    const steps = row ? this.heap.u16[row / 2 + head] : UNREACHED;
    return steps === UNREACHED ? Infinity : steps / UNITS;
  }

  /** Those of a state's rules that some edge has used, or that cost nothing. */
  private rulesOf(state: number): number[] {
    const { heap, step } = this;
    const lists = this.record.steps / 4 + 2 * this.list.numbers[state];
    const used: number[] = [];
    for (step.at = heap.u32[lists]; step.at < heap.u32[lists + 2]; step.at += StepRecord.BYTES) {
      if (step.costs) used.push(step.rule);
    }
    return used;
  }
}
