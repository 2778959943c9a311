/** A bounding grammar's passes over one sentence, by kernels/exact/: bounds, and surviving items. */
import type { Word } from '../../chart/words.js';
import {
  LOG_STEPS,
  SPLITS,
  SpanRecord,
  SplitRecord,
  SurvivorRecord,
  TablesRecord,
  type Kernels,
} from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';
import { NEVER } from './program.js';
import type { BoundRows } from './rows.js';
import type { WordWeigher } from './word-weights.js';

/** A vector that starts at a table's last cost reaches this far past it, to a whole cache line. */
const OVERHANG = 64;

export class BoundChart {
  /** The length of the sentence. */
  words = 0;
  /** The sentence's record. */
  tables: Address = 0;
  /** The sum of the logs of each word's heaviest weight, from which its costs are counted. */
  heaviest = 0;
  private readonly span: SpanRecord;
  private readonly logs: Address;
  private program: Address = 0;
  private spans: Address = 0;
  private wordWeights: Address = 0;
  /** By width, the address of its bounds. */
  private widths: Address[] = [];
  /** How many bytes each allowance lies after its bound. */
  private apart = 0;

  constructor(
    private readonly heap: Heap,
    private readonly kernels: Kernels,
    private readonly rows: BoundRows,
    private readonly weigh: WordWeigher,
  ) {
    this.span = new SpanRecord(heap);
    this.logs = heap.reserve(LOG_STEPS * 8);
    for (let step = 0; step < LOG_STEPS; step++) {
      heap.f64[this.logs / 8 + step] = Math.log1p((step + 1) / LOG_STEPS);
    }
  }

  private stride(width: number): number {
    return ((this.words - width + 8) & ~7) * 2;
  }

  /** The place in `heap.u16` of a bound. */
  private place(width: number, row: number, start: number): number {
    return (this.widths[width] + row * this.stride(width)) / 2 + start;
  }

  /** A span's lists of survivors, until the next call. */
  spanAt(width: number, start: number): SpanRecord {
    return this.span.moveTo(this.spans + ((width - 1) * this.words + start) * SpanRecord.BYTES);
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
    const { count, phraseRows, childRows, tagSubstates } = this.rows;
    this.words = words;
    let size = count * this.stride(1);
    const offsets = [0, 0];
    for (let width = 2; width <= words; size += phraseRows * this.stride(width++))
      offsets.push(size);
    this.apart = size + OVERHANG;
    const vectors = Math.ceil(words / 8);
    const lefts = ((vectors * (vectors + 1)) / 2) * childRows * SPLITS * 16;
    const spans = words * words * SpanRecord.BYTES;
    const wordWeights = words * tagSubstates * 8;
    approve(2 * this.apart + lefts + spans + wordWeights);
    const first = heap.reserve(2 * this.apart, 64);
    this.widths = offsets.map((offset) => first + offset);
    this.spans = heap.reserve(spans);
    this.wordWeights = heap.reserve(wordWeights);
    this.tables = storeRecord(heap, TablesRecord, {
      words,
      widths: heap.list(this.widths),
      apart: this.apart,
      childRows,
      splits: heap.reserve(words * SplitRecord.BYTES),
      lefts: heap.reserve(lefts, 64),
      spans: this.spans,
      heaviest: heap.reserve(words * 8),
      logs: this.logs,
      tagSubstates,
      wordWeights: this.wordWeights,
    }).at;
  }

  /** The least cost of any of the `goals` rows over the whole sentence, in the program's `units`. */
  bound(
    { program, units }: { program: Address; units: number },
    sentence: readonly Word[],
    goals: Int32Array,
    poll: () => void,
  ): number {
    const { words, rows, kernels, tables } = this;
    const { u16 } = this.heap;
    this.program = program;
    this.heaviest = 0;
    u16.fill(NEVER, this.place(1, 0, 0), this.place(1, rows.count, 0));
    for (let i = 0; i < words; i++) {
      this.weigh(sentence[i], this.wordWeights + i * rows.tagSubstates * 8);
      this.heaviest += kernels.boundWord(program, tables, i, units);
    }
    for (let width = 1; width <= words; width++) {
      poll();
      kernels.boundWidth(program, tables, width);
    }
    return Math.min(...goals.map((row) => u16[this.place(words, row, 0)]));
  }

  /**
   * After `bound`: lists by span, on the heap, the items of all derivations of the goals that cost
   * less than `allowance`. `proceed` gets the number that each width adds, and may give up.
   * Returns whether the lists are complete.
   */
  listSurvivors(
    goals: Int32Array,
    allowance: number,
    proceed: (items: number) => boolean,
  ): boolean {
    const { heap, words, apart } = this;
    this.clearAllowances();
    heap.u8.fill(0, this.spans, this.spans + words * words * SpanRecord.BYTES);
    for (const row of goals) heap.u16[this.place(words, row, 0) + apart / 2] = allowance;
    for (let width = words; width >= 1; width--) {
      const from = heap.reserve(this.rows.count * (words - width + 1) * SurvivorRecord.BYTES);
      heap.top = this.kernels.allowWidth(this.program, this.tables, width, from) >>> 0;
      if (!proceed((heap.top - from) / SurvivorRecord.BYTES)) return false;
    }
    return true;
  }
}
