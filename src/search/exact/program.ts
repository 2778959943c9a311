/** Lays out a bounding grammar for the kernels, in the records of kernels/exact/records.ts. */
import type { Address, Heap } from '../../wasm/heap.js';
import type { BoundingGrammar } from './bounding-grammar.js';
import type { BoundRows } from './rows.js';
import {
  FanRecord,
  JoinRecord,
  ProgramRecord,
  RunRecord,
  TermRecord,
  type JoinFields,
  type RunFields,
} from '../../wasm/generated/exact.js';
import { storeRecord, storeRecords, type Range } from '../../wasm/records.js';

/** The saturated cost: this much or more, and perhaps impossible. */
export const NEVER = 65535;

/** Rounds down, so a sum of these never exceeds `units` times the sum of the costs. */
export function toUnits(cost: number, units: number): number {
  // An infinite cost in 0 units is NaN, which fails the first test.
  const scaled = cost * units;
  return scaled < NEVER ? (scaled > 0 ? scaled | 0 : 0) : NEVER;
}

/** A growing list of rules, each as its row, the number of its source, and its cost. */
class TermList {
  values = new Int32Array(1024);
  length = 0;

  push(row: number, source: number, cost: number): void {
    if (this.length + 3 > this.values.length) {
      const { values } = this;
      (this.values = new Int32Array(values.length * 4)).set(values);
    }
    this.values[this.length++] = row;
    this.values[this.length++] = source;
    this.values[this.length++] = cost;
  }
}

/** The binary rules whose children are of the same kinds. Their sources are pairs of children. */
class Join {
  private readonly terms = new TermList();
  /** By left * rows + right, the pair's number. A column's rules come together. */
  private readonly pairs = new Map<number, number>();
  private readonly last = { key: -1, pair: -1 };

  constructor(private readonly rows: number) {}

  add(row: number, left: number, right: number, cost: number): void {
    const { last, pairs } = this;
    const key = left * this.rows + right;
    if (key !== last.key) {
      last.key = key;
      last.pair = pairs.get(key) ?? pairs.size;
      pairs.set(key, last.pair);
    }
    this.terms.push(row, last.pair, cost);
  }

  /** At most so many vectors of `products` are needed. */
  get size(): number {
    return this.pairs.size + this.rows;
  }

  /** The rules build the rows from 0 that `parents` lists. */
  store(
    heap: Heap,
    products: Address,
    parents: readonly number[],
  ): Omit<JoinFields, 'hasTagLeft' | 'hasTagRight'> {
    const { pairs, rows } = this;
    const byRight = Array.from({ length: rows }, (): number[] => []);
    for (const key of Float64Array.from(pairs.keys()).sort()) byRight[key % rows].push(key);
    const fans = byRight.filter((fan) => fan.length > 0);
    // The kernel takes two pairs a step.
    for (const fan of fans) if (fan.length % 2 > 0) fan.push(fan[fan.length - 1]);
    const keys = fans.flat();
    const lefts = heap.list(keys.map((key) => Math.floor(key / rows)));
    const rights = heap.list(keys.map((key) => key % rows));
    const sources = new Uint32Array(pairs.size);
    keys.forEach((key, place) => (sources[pairs.get(key)!] = products + place * 16));
    let end = lefts;
    const records = fans.map((fan) => ({ right: fan[0] % rows, end: (end += fan.length * 4) }));
    const [from, to] = storeRecords(heap, FanRecord, records);
    const all = storeTerms(heap, this.terms, sources, parents);
    const [runsByRow] = storeRecords(heap, RunRecord, all);
    const [runs, runsEnd] = storeRuns(heap, all);
    return {
      fans: from,
      fansEnd: to,
      lefts,
      leftsEnd: end,
      rights,
      products,
      runsByRow,
      runs,
      runsEnd,
    };
  }
}

/**
 * Stores terms by row, and returns a run for each row in `order`, which lists all from 0.
 * `sources` gives the address of each source's vector.
 */
function storeTerms(
  heap: Heap,
  { values, length }: TermList,
  sources: Uint32Array,
  order: readonly number[],
): RunFields[] {
  // These count a row's terms at first, and later say where its next one goes.
  const next = new Uint32Array(order.length);
  for (let f = 0; f < length; f += 3) next[values[f]]++;
  let at = heap.reserve((length / 3 + 3 * order.length) * TermRecord.BYTES);
  const runs = order.map((row) => {
    const from = at;
    at += ((next[row] + 3) & ~3) * TermRecord.BYTES;
    next[row] = from;
    return { row, from, to: at };
  });
  const term = new TermRecord(heap);
  for (let f = 0; f < length; next[values[f]] += TermRecord.BYTES, f += 3) {
    term.at = next[values[f]];
    term.source = sources[values[f + 1]];
    term.cost = values[f + 2] * 0x10001;
  }
  // The inside pass takes four terms a step, so a run's last one comes again.
  for (const { row, to } of runs) {
    for (let spare = next[row]; spare < to; spare += TermRecord.BYTES) {
      heap.u8.copyWithin(spare, spare - TermRecord.BYTES, spare);
    }
  }
  return runs;
}

/** Stores those that are not empty. */
function storeRuns(heap: Heap, runs: readonly RunFields[]): Range {
  return storeRecords(
    heap,
    RunRecord,
    runs.filter(({ from, to }) => to > from),
  );
}

/** `units` make a nat. */
export function storeProgram(
  heap: Heap,
  rows: BoundRows,
  grammar: BoundingGrammar,
  units: number,
): Address {
  const { count, phraseRows } = rows;
  const joins = Array.from({ length: 4 }, () => new Join(count));
  const [ofWords, ofPhrases] = [new TermList(), new TermList()];
  grammar.forEachRule((row, left, right, nats) => {
    const cost = toUnits(nats, units);
    const isTag = right >= phraseRows ? 1 : 0;
    if (left >= 0) return joins[left >= phraseRows ? 2 + isTag : isTag].add(row, left, right, cost);
    ofWords.push(row, right, cost);
    if (!isTag) ofPhrases.push(row, right, cost);
  });

  const cell = heap.reserve(count * 16, 64);
  const operands = heap.reserve(count * 32, 64);
  const products = heap.reserve(Math.max(...joins.map(({ size }) => size)) * 16, 64);
  const phrases = Array.from({ length: phraseRows }, (_, row) => row);
  const stored = joins.map((join, j) => ({
    ...join.store(heap, products, phrases),
    hasTagLeft: j >> 1,
    hasTagRight: j & 1,
  }));
  const { everyBottoms, bottoms, everyTops, tops, anyTops, cheapest } = rows;
  const order = [...everyBottoms, ...bottoms, ...everyTops, ...tops, ...anyTops, cheapest];
  const sources = new Uint32Array(count).map((_, row) => cell + row * 16);
  const [[wordRuns, wordRunsEnd], [phraseRuns, phraseRunsEnd]] = [ofWords, ofPhrases].map((terms) =>
    storeRuns(heap, storeTerms(heap, terms, sources, order)),
  );
  const [from, to] = storeRecords(heap, JoinRecord, stored);
  return storeRecord(heap, ProgramRecord, {
    phraseRows,
    rows: count,
    tagChildRows: bottoms[0] - phraseRows,
    cheapestRow: cheapest,
    joins: from,
    joinsEnd: to,
    wordRuns,
    wordRunsEnd,
    phraseRuns,
    phraseRunsEnd,
    cell,
    operands,
  }).at;
}
