/** A bounding grammar's passes over one sentence, by kernels/exact/: bounds, and surviving items. */
import {
  SPLITS,
  SplitRecord,
  SurvivorRecord,
  TablesRecord,
  link,
  type Kernels,
} from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import { NEVER } from './program.js';
import type { BoundRows } from './rows.js';

export interface Survivor {
  /** substate * 2 + layer */
  item: number;
  /** In units: a derivation of the item that costs this much is in no tree that is cheap enough. */
  allowance: number;
}

/** By width and start. */
export type Survivors = (Survivor[] | undefined)[][];

/** A vector that starts at a table's last cost reaches this far past it, to a whole cache line. */
const OVERHANG = 64;

export class BoundChart {
  private readonly kernels: Kernels;
  private program: Address = 0;
  private tables: Address = 0;
  private list: Address = 0;
  private words = 0;
  /** By width, the address of its bounds. */
  private widths: Address[] = [];
  /** How many bytes each allowance lies after its bound. */
  private apart = 0;

  constructor(
    private readonly heap: Heap,
    private readonly rows: BoundRows,
  ) {
    this.kernels = link(heap.memory);
  }

  private stride(width: number): number {
    return ((this.words - width + 8) & ~7) * 2;
  }

  /** The place in `heap.i16` of a bound. */
  private place(width: number, row: number, start: number): number {
    return (this.widths[width] + row * this.stride(width)) / 2 + start;
  }

  /** Past width 1, only the rows that can be children ever get one. */
  private clearAllowances(): void {
    const { count, childRows } = this.rows;
    for (let width = 1; width <= this.words; width++) {
      const from = this.widths[width] + this.apart;
      this.heap.u8.fill(0, from, from + (width === 1 ? count : childRows) * this.stride(width));
    }
  }

  /** Makes room on the heap for a sentence, after telling `approve` how many bytes that takes. */
  begin(words: number, approve: (bytes: number) => void): void {
    const { heap } = this;
    const { count, phraseRows, childRows } = this.rows;
    this.words = words;
    let size = count * this.stride(1);
    const offsets = [0, 0];
    for (let width = 2; width <= words; size += phraseRows * this.stride(width++))
      offsets.push(size);
    this.apart = size + OVERHANG;
    const vectors = Math.ceil(words / 8);
    const lefts = ((vectors * (vectors + 1)) / 2) * childRows * SPLITS * 16;
    const list = count * words * SurvivorRecord.BYTES;
    approve(2 * this.apart + lefts + list);
    const first = heap.reserve(2 * this.apart, 64);
    this.widths = offsets.map((offset) => first + offset);
    this.list = heap.reserve(list);
    this.tables = storeRecord(heap, TablesRecord, {
      words,
      widths: heap.list(this.widths),
      apart: this.apart,
      childRows,
      splits: heap.reserve(words * SplitRecord.BYTES),
      lefts: heap.reserve(lefts, 64),
    }).at;
  }

  /**
   * Returns the least cost of any of the `goals` rows over the whole sentence.
   * `costs` has for each word a cost for each substate of the tags.
   */
  bound(
    program: Address,
    costs: readonly Uint16Array[],
    goals: Int32Array,
    poll: () => void,
  ): number {
    const { words, rows } = this;
    const { i16 } = this.heap;
    this.program = program;
    i16.fill(NEVER, this.place(1, 0, 0), this.place(1, rows.count, 0));
    const step = this.stride(1) / 2;
    for (let i = 0; i < words; i++) {
      const word = costs[i];
      let at = this.place(1, rows.bottoms[0], i);
      for (let x = 0; x < word.length; x++, at += step) i16[at] = word[x];
    }
    for (let width = 1; width <= words; width++) {
      poll();
      this.kernels.boundWidth(program, this.tables, width);
    }
    return Math.min(...goals.map((row) => i16[this.place(words, row, 0)] & NEVER));
  }

  /**
   * After `bound`: the items of all derivations of the goals that cost less than `allowance`.
   * `proceed` gets the number that each width adds, and may give up, which returns null.
   */
  survivors(
    goals: Int32Array,
    allowance: number,
    proceed: (items: number) => boolean,
  ): Survivors | null {
    const { words, list, apart } = this;
    const { i16 } = this.heap;
    const found = new SurvivorRecord(this.heap);
    this.clearAllowances();
    for (const row of goals) i16[this.place(words, row, 0) + apart / 2] = allowance;
    const survivors: Survivors = Array.from({ length: words + 1 }, () => []);
    for (let width = words; width >= 1; width--) {
      const end = this.kernels.allowWidth(this.program, this.tables, width, list) >>> 0;
      if (!proceed((end - list) / SurvivorRecord.BYTES)) return null;
      for (found.at = list; found.at < end; found.at += SurvivorRecord.BYTES) {
        const item = this.rows.items[found.row];
        if (item >= 0)
          (survivors[width][found.start] ??= []).push({ item, allowance: found.allowance });
      }
    }
    return survivors;
  }
}
