/** Fills the sparse chart of kernels/chart/chart.ts, and reads a decoded tree out of it. */
import { childGroups, type Backbone } from '../../grammar/backbone.js';
import type { Address, Heap } from '../../wasm/heap.js';
import type { Span } from '../../tree/binarize.js';
import type { Filter, Filtered } from './restrictions.js';
import { stepSpan } from './steps.js';
import {
  BOTTOM,
  CellRecord,
  ChartRecord,
  EdgeRecord,
  ItemRecord,
  StoredEdgeRecord,
  UNARY,
} from '../../wasm/generated/chart.js';
import { storeRecord } from '../../wasm/records.js';

/** Space for this many edges for each item is tried first. */
const USUAL_EDGES = 16;
/** Longer sentences take their room when they come, since a large memory sets off the collector at the start. */
const USUAL_WORDS = 40;
const MOST_SUBSTATES = 256;
const BLOCK_ROW_BYTES = MOST_SUBSTATES * MOST_SUBSTATES * 4;

/** A decoded tree, as the chart has it. */
export interface ChartTree {
  /** Children come before their parents. */
  spans: Span[];
  /** The layers of the items that it uses, each as id * 2 + layer. */
  layers: number[];
}

export class Chart {
  readonly at: Address;
  words = 0;
  /** How many items were added; ids count up to this. */
  items = 0;
  private readonly record: ChartRecord;
  private readonly cell: CellRecord;
  private readonly item: ItemRecord;
  /** Each pair's first rule, while edges are found and once they are stored. */
  private readonly pairRules: [found: Address, stored: Address];
  /** Room for the edges of a span of up to USUAL_WORDS. */
  private readonly usualEdges: Address;

  constructor(
    readonly heap: Heap,
    readonly backbone: Backbone,
    private readonly maxWords: number,
  ) {
    const { lefts, rights, binaries, parents } = backbone;
    const symbols = backbone.labels.length;
    const pairRules = childGroups(backbone).filter((rule) => rule <= binaries);
    const pairs = new Int32Array(symbols * symbols).fill(-1);
    for (let pair = 0; pair < pairRules.length - 1; pair++)
      pairs[lefts[pairRules[pair]] * symbols + rights[pairRules[pair]]] = pair;
    const unaryRules = new Int32Array(symbols + 1);
    for (let child = 0, rule = binaries; child <= symbols; child++) {
      while (rule < rights.length && rights[rule] < child) rule++;
      unaryRules[child] = rule;
    }
    this.pairRules = [heap.list(pairRules), heap.list([...Array(binaries + 1).keys()])];
    this.record = storeRecord(heap, ChartRecord, {
      symbols,
      pairs: heap.copy(pairs),
      unaryRules: heap.copy(unaryRules),
      parents: heap.copy(parents),
      open: heap.zeros(symbols * 4),
      lastEdges: heap.zeros((binaries + 1) * 4),
      foundPairs: heap.zeros((binaries + 1) * 4),
      edges: (this.usualEdges = this.reserveEdges(USUAL_WORDS)),
      row: heap.reserve(BLOCK_ROW_BYTES),
      parentRow: heap.reserve(MOST_SUBSTATES * 4),
      product: heap.reserve(BLOCK_ROW_BYTES),
    });
    this.at = this.record.at;
    this.cell = new CellRecord(heap);
    this.item = new ItemRecord(heap);
  }

  private reserveEdges(words: number): Address {
    return this.heap.reserve(words * this.backbone.binaries * EdgeRecord.BYTES);
  }

  /** Starts a sentence. Until its last item is added, nothing else may be allocated. */
  begin(words: number, goal: number): void {
    const { record } = this;
    this.words = record.words = words;
    this.items = 0;
    record.goal = goal;
    record.edges = words > USUAL_WORDS ? this.reserveEdges(this.maxWords) : this.usualEdges;
    record.cells = this.heap.zeros(words * (words + 1) * CellRecord.BYTES);
    record.pairRules = this.pairRules[0];
    record.filters = record.filter = record.stored = record.located = record.leastEdge = 0;
  }

  /** The table of the open cell's items, by symbol. */
  get open(): Address {
    return this.record.open;
  }

  /** From now on, an outside pass strikes out the stored edges with no more posterior than this. */
  set leastEdge(posterior: number) {
    this.record.leastEdge = posterior;
  }

  /** Keeps only the edges above `leastEdge` in a first-split pass that has pruned the chart. */
  storeEdges(pass: Address): void {
    const { heap, at, record } = this;
    const ranges = heap.zeros(this.words * (this.words + 1) * CellRecord.BYTES);
    record.located = heap.zeros(this.items * 4);
    for (let capacity = this.items * USUAL_EDGES * StoredEdgeRecord.BYTES; ;) {
      const from = heap.reserve(capacity + StoredEdgeRecord.BYTES);
      const used = (heap.kernels.storeEdges(at, pass, ranges, from, from + capacity) >>> 0) - from;
      heap.top = used > capacity ? from : from + used;
      if (used <= capacity) break;
      capacity = used;
    }
    record.stored = ranges;
    record.pairRules = this.pairRules[1];
  }

  /** After the last item is added: lets only some unary rules apply over some spans. */
  restrict(filters: Iterable<Filtered>): void {
    const { heap, words } = this;
    const table = heap.zeros(words * (words + 1) * 4);
    const stored = new Map<Filter, Address>();
    for (const { start, end, filter } of filters) {
      if (!stored.has(filter)) stored.set(filter, heap.copy(filter));
      heap.u32[table / 4 + start * (words + 1) + end] = stored.get(filter)!;
    }
    this.record.filters = table;
  }

  /** The range of a span's items. The next call moves the same record. */
  cellAt(i: number, j: number): CellRecord {
    return this.cell.moveTo(this.record.cells + (i * (this.words + 1) + j) * CellRecord.BYTES);
  }

  /** A span's items must be added one after another. A weight of 0 forbids that layer. */
  add(i: number, j: number, symbol: number, bottomWeight: number, unaryWeight: number): void {
    const item = this.item.moveTo(this.heap.reserve(ItemRecord.BYTES, 4));
    const cell = this.cellAt(i, j);
    if (cell.from === 0) cell.from = item.at;
    cell.to = item.at + ItemRecord.BYTES;
    item.symbol = symbol;
    item.bottomWeight = bottomWeight;
    item.unaryWeight = unaryWeight;
    item.id = this.items++;
  }

  forEachItem(
    i: number,
    j: number,
    visit: (item: Address, symbol: number, id: number) => void,
  ): void {
    const { from, to } = this.cellAt(i, j);
    for (let at = from; at < to; at += ItemRecord.BYTES) {
      const { symbol, id } = this.item.moveTo(at);
      visit(at, symbol, id);
    }
  }

  /** The goal's item over the whole sentence, or 0 if it is gone. */
  goal(): Address {
    return this.heap.kernels.goalItem(this.at) >>> 0;
  }

  symbolOf(item: Address): number {
    return this.item.moveTo(item).symbol;
  }

  idOf(item: Address): number {
    return this.item.moveTo(item).id;
  }

  /** What the max-rule decoder scored the goal. */
  decodedScore(): number {
    return this.item.moveTo(this.goal()).topScore;
  }

  /** Follows a decoder's choices down from the goal. */
  read(): ChartTree {
    const tree: ChartTree = { spans: [], layers: [] };
    const visit = (top: Address, start: number, end: number): void => {
      const { unaryRule, child, id: topId } = this.item.moveTo(top);
      const { left, right, split, symbol, id } = this.item.moveTo(child);
      if (end - start > 1) {
        visit(left, start, split);
        visit(right, split, end);
      }
      tree.spans.push(stepSpan(this.backbone, start, end, symbol, unaryRule));
      tree.layers.push(id * 2 + BOTTOM);
      if (unaryRule >= 0) tree.layers.push(topId * 2 + UNARY);
    };
    visit(this.goal(), 0, this.words);
    return tree;
  }
}
