/** Lays out the binary rules whose children are of the same kinds, as a Join of kernels/exact/records.ts. */
import {
  FanRecord,
  PartRecord,
  type JoinFields,
  type Kernels,
} from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecords } from '../../wasm/records.js';
import { TermList, storeBundles } from './terms.js';

/** Where a program is stored, and its scratch, which its rules point into. */
export interface Scratch {
  heap: Heap;
  kernels: Kernels;
  cell: Address;
  operands: Address;
  products: Address;
}

type TagSides = Pick<JoinFields, 'hasTagLeft' | 'hasTagRight'>;

/** The kernels take two pairs a step, so the last may come twice. */
function evened(pairs: number[]): number[] {
  return pairs.length % 2 > 0 ? [...pairs, pairs[pairs.length - 1]] : pairs;
}

export class Join {
  /** Their sources are the numbers of pairs of children. */
  private readonly terms: TermList;
  /** By pair, its left child's row. */
  private readonly lefts: number[] = [];
  /** By pair, its right child's row. */
  private readonly rights: number[] = [];
  /** Each with the row of its tag, and its pairs. */
  private readonly parts: { tag: number; pairs: number[] }[] = [];
  /** The last part's pairs, by left * rows + right. */
  private readonly numbers = new Map<number, number>();
  /** A column's rules come together. */
  private readonly last = { key: -1, pair: -1 };

  constructor(private readonly rows: number) {
    this.terms = new TermList(rows);
  }

  /** Says which tag the next rules have. If they have none, call it once with any row. */
  turnTo(tag: number): void {
    if (tag === this.parts.at(-1)?.tag) return;
    this.parts.push({ tag, pairs: [] });
    this.terms.beginPart();
    this.numbers.clear();
    this.last.key = -1;
  }

  add(row: number, left: number, right: number, cost: number): void {
    const { last } = this;
    const key = left * this.rows + right;
    if (key !== last.key) {
      last.key = key;
      last.pair = this.numbers.get(key) ?? this.addPair(key, left, right);
    }
    this.terms.push(row, last.pair, cost);
  }

  private addPair(key: number, left: number, right: number): number {
    const pair = this.lefts.push(left) - 1;
    this.rights.push(right);
    this.numbers.set(key, pair);
    this.parts[this.parts.length - 1].pairs.push(pair);
    return pair;
  }

  /** At most so many vectors of `products` are needed. */
  get size(): number {
    return this.lefts.length + Math.max(this.rows, this.parts.length);
  }

  store(
    scratch: Scratch,
    { hasTagLeft, hasTagRight }: TagSides,
  ): Omit<JoinFields, keyof TagSides | 'summaries'> {
    const { heap, kernels, cell, operands, products } = scratch;
    const fans = hasTagLeft || hasTagRight ? [] : this.fans();
    const byPart = fans.length > 0 ? [fans.flat()] : this.parts.map(({ pairs }) => evened(pairs));
    const order = byPart.flat();
    const children = heap.reserve(order.length * 8);
    const sources = new Uint32Array(this.lefts.length);
    order.forEach((pair, place) => {
      heap.u32[children / 4 + 2 * place] = operands + this.lefts[pair] * 16;
      heap.u32[children / 4 + 2 * place + 1] = operands + (this.rows + this.rights[pair]) * 16;
      sources[pair] = products + 16 * place;
    });
    const { runs, parts: runsByPart } = this.terms.store(heap, sources);
    let place = 0;
    const records = this.parts.map(({ tag }, part) => {
      const [bundles, bundlesEnd] = storeBundles(heap, kernels, cell, [runsByPart[part]]);
      const first = place;
      place += byPart[part].length;
      return {
        tag: operands + 16 * (hasTagLeft ? tag : this.rows + tag),
        children: children + 8 * first,
        childrenEnd: children + 8 * place,
        products: products + 16 * first,
        bundles,
        bundlesEnd,
      };
    });
    const [parts, partsEnd] = storeRecords(heap, PartRecord, records);
    return { ...this.storeFans(heap, fans), children, products, runs, parts, partsEnd };
  }

  /** The pairs by their right child, in the order of the tables' rows. */
  private fans(): number[][] {
    const { lefts, rights } = this;
    const byRight = Array.from({ length: this.rows }, (): number[] => []);
    rights.forEach((right, pair) => byRight[right].push(pair));
    return byRight
      .filter((fan) => fan.length > 0)
      .map((fan) => evened(fan.sort((a, b) => lefts[a] - lefts[b])));
  }

  private storeFans(heap: Heap, fans: number[][]): Pick<JoinFields, 'fans' | 'fansEnd' | 'lefts'> {
    const lefts = heap.list(fans.flat().map((pair) => this.lefts[pair]));
    let end = lefts;
    const records = fans.map((fan) => ({
      right: this.rights[fan[0]],
      end: (end += 4 * fan.length),
    }));
    const [from, fansEnd] = storeRecords(heap, FanRecord, records);
    return { fans: from, fansEnd, lefts };
  }
}
