/** Lays out a bounding grammar for the kernels, in the records of kernels/exact/records.ts. */
import type { Address, Heap } from '../../wasm/heap.js';
import type { BoundingGrammar } from './bounding-grammar.js';
import type { BoundRows } from './rows.js';
import { TermList } from './terms.js';
import {
  FanRecord,
  JoinRecord,
  ProgramRecord,
  type JoinFields,
  type Kernels,
} from '../../wasm/generated/exact.js';
import { storeRecord, storeRecords } from '../../wasm/records.js';

/** The saturated cost: this much or more, and perhaps impossible. */
export const NEVER = 65535;

/** Rounds down, so a sum of these never exceeds `units` times the sum of the costs. */
export function toUnits(cost: number, units: number): number {
  // An infinite cost in 0 units is NaN, which fails the first test.
  const scaled = cost * units;
  return scaled < NEVER ? (scaled > 0 ? scaled | 0 : 0) : NEVER;
}

/** The program's scratch, which its rules point into. */
interface Scratch {
  cell: Address;
  operands: Address;
  products: Address;
}

/** The binary rules whose children are of the same kinds. Their sources are pairs of children. */
class Join {
  private readonly terms: TermList;
  /** By right * rows + left, the pair's number. A column's rules come together. */
  private readonly pairs = new Map<number, number>();
  private readonly last = { key: -1, pair: -1 };

  constructor(private readonly rows: number) {
    this.terms = new TermList(rows);
  }

  add(row: number, left: number, right: number, cost: number): void {
    const { last, pairs } = this;
    const key = right * this.rows + left;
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

  /** `parents` lists the rows that its rules may build. */
  store(
    heap: Heap,
    kernels: Kernels,
    { cell, operands, products }: Scratch,
    parents: Int32Array,
  ): Omit<JoinFields, 'hasTagLeft' | 'hasTagRight'> {
    const { pairs, rows } = this;
    const fans = this.fans();
    const count = fans.reduce((sum, fan) => sum + fan.length, 0);
    const [lefts, children] = [heap.reserve(count * 4), heap.reserve(count * 8)];
    const sources = new Uint32Array(pairs.size);
    let place = 0;
    const addPair = (key: number): void => {
      heap.u32[lefts / 4 + place] = key % rows;
      heap.u32[children / 4 + 2 * place] = operands + (key % rows) * 16;
      heap.u32[children / 4 + 2 * place + 1] = operands + (rows + Math.floor(key / rows)) * 16;
      sources[pairs.get(key)!] = products + 16 * place++;
    };
    const records = fans.map((fan) => {
      fan.forEach(addPair);
      return { right: Math.floor(fan[0] / rows), end: lefts + 4 * place };
    });
    const [from, fansEnd] = storeRecords(heap, FanRecord, records);
    const rules = this.terms.store(heap, kernels, cell, sources, [parents]);
    const childrenEnd = children + count * 8;
    return { fans: from, fansEnd, lefts, children, childrenEnd, products, rules };
  }

  /** The pairs' keys by their right child. The kernel takes two a step, so one may come twice. */
  private fans(): number[][] {
    const byRight = Array.from({ length: this.rows }, (): number[] => []);
    Float64Array.from(this.pairs.keys())
      .sort()
      .forEach((key) => byRight[Math.floor(key / this.rows)].push(key));
    const fans = byRight.filter((fan) => fan.length > 0);
    for (const fan of fans) if (fan.length % 2 > 0) fan.push(fan[fan.length - 1]);
    return fans;
  }
}

/** `units` make a nat. */
export function storeProgram(
  heap: Heap,
  kernels: Kernels,
  rows: BoundRows,
  grammar: BoundingGrammar,
  units: number,
): Address {
  const { count, phraseRows } = rows;
  const joins = Array.from({ length: 4 }, () => new Join(count));
  const [ofWords, ofPhrases] = [new TermList(count), new TermList(count)];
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
  const phrases = new Int32Array(phraseRows).map((_, row) => row);
  const stored = joins.map((join, j) => ({
    ...join.store(heap, kernels, { cell, operands, products }, phrases),
    hasTagLeft: j >> 1,
    hasTagRight: j & 1,
  }));
  const { everyBottoms, bottoms, everyTops, tops, anyTops, cheapest } = rows;
  const layers = [everyBottoms, bottoms, everyTops, tops, Int32Array.of(...anyTops, cheapest)];
  const sources = new Uint32Array(count).map((_, row) => cell + row * 16);
  const [from, to] = storeRecords(heap, JoinRecord, stored);
  return storeRecord(heap, ProgramRecord, {
    phraseRows,
    rows: count,
    tagChildRows: bottoms[0] - phraseRows,
    wordRow: bottoms[0],
    items: heap.copy(rows.items),
    cheapestRow: cheapest,
    joins: from,
    joinsEnd: to,
    wordRules: ofWords.store(heap, kernels, cell, sources, layers),
    phraseRules: ofPhrases.store(heap, kernels, cell, sources, layers),
    cell,
    operands,
    raised: heap.zeros(count / 8),
    allowed: heap.zeros(count / 8),
  }).at;
}
