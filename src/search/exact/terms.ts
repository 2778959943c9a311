/** Lays out rules of a bounding grammar for both passes, as the runs and bundles of kernels/exact/records.ts. */
import { offsetsOf } from '../../grammar/backbone.js';
import {
  BundleRecord,
  RunRecord,
  TermRecord,
  type Kernels,
  type RunFields,
} from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecords, type Range } from '../../wasm/records.js';

/** A run is cut into pieces if it has more than this share of its layer's terms, so bundles are even. */
const LARGEST_SHARE = 1 / 64;
/** No piece is cut shorter than so many terms. */
const SHORTEST_CUT = 16;

/** A growing list of rules, each as three integers: its row, its source's number and its cost. */
export class TermList {
  private values = new Int32Array(3 << 10);
  private length = 0;
  /** Where each part of the list starts in `values`. */
  private readonly parts: number[] = [];
  /** By row, how many rules it has. */
  private readonly counts: Uint32Array;

  constructor(rows: number) {
    this.counts = new Uint32Array(rows);
  }

  /** Call it before the first rule. */
  beginPart(): void {
    this.parts.push(this.length);
  }

  push(row: number, source: number, cost: number): void {
    if (this.length === this.values.length) {
      const { values } = this;
      (this.values = new Int32Array(values.length * 4)).set(values);
    }
    this.counts[row]++;
    this.values[this.length++] = row;
    this.values[this.length++] = source;
    this.values[this.length++] = cost;
  }

  /**
   * Stores the terms by row. `sources` gives the address of each source's vector. Returns the
   * address of every row's run, and for each part of the list the runs of its own terms.
   */
  store(heap: Heap, sources: Uint32Array): { runs: Address; parts: RunFields[][] } {
    const starts = offsetsOf(this.counts);
    const first = heap.reserve(starts.at(-1)! * TermRecord.BYTES);
    const next = starts.map((start) => first + start * TermRecord.BYTES);
    const all = Array.from(this.counts, (_, row) => ({ row, from: next[row], to: next[row + 1] }));
    const term = new TermRecord(heap);
    const isSeen = new Uint8Array(all.length);
    const parts = this.parts.map((from, part) => {
      const rows = this.rowsOf(from, this.parts[part + 1] ?? this.length, isSeen);
      const froms = rows.map((row) => next[row]);
      this.place(from, this.parts[part + 1] ?? this.length, term, sources, next);
      return rows.map((row, r) => ({ row, from: froms[r], to: next[row] }));
    });
    return { runs: storeRecords(heap, RunRecord, all)[0], parts };
  }

  /** The distinct rows of the rules in a range of `values`. `isSeen` is scratch, all 0. */
  private rowsOf(from: number, to: number, isSeen: Uint8Array): number[] {
    const rows: number[] = [];
    for (let f = from; f < to; f += 3) {
      const row = this.values[f];
      if (!isSeen[row]) rows.push(row);
      isSeen[row] = 1;
    }
    isSeen.fill(0);
    return rows;
  }

  /** `next` says by row where its next term goes. */
  private place(
    from: number,
    to: number,
    term: TermRecord,
    sources: Uint32Array,
    next: Uint32Array,
  ): void {
    const { values } = this;
    for (let f = from; f < to; f += 3) {
      term.at = next[values[f]];
      term.source = sources[values[f + 1]];
      term.cost = values[f + 2] * 0x10001;
      next[values[f]] += TermRecord.BYTES;
    }
  }
}

/** Stores runs for the inside pass. Those of a layer may use the rows of the layers before. */
export function storeBundles(
  heap: Heap,
  kernels: Kernels,
  cell: Address,
  layers: readonly RunFields[][],
): Range {
  const pieces = layers.flatMap(piecesOf);
  const [from, to] = storeRecords(heap, RunRecord, pieces);
  // A bundle has at most four times the terms of its longest run.
  const bytes = pieces.reduce((sum, piece) => sum + BundleRecord.BYTES + 4 * bytesOf(piece), 0);
  const bundles = heap.reserve(bytes);
  heap.top = kernels.bundleRuns(cell, from, to, bundles) >>> 0;
  return [bundles, heap.top];
}

const bytesOf = ({ from, to }: RunFields): number => to - from;

/** A layer's runs for bundling: cut where they are long, by length, and a multiple of four. */
function piecesOf(runs: readonly RunFields[]): RunFields[] {
  const terms = runs.reduce((sum, run) => sum + bytesOf(run), 0) / TermRecord.BYTES;
  const most = Math.max(SHORTEST_CUT, Math.ceil(terms * LARGEST_SHARE)) * TermRecord.BYTES;
  const pieces: RunFields[] = [];
  for (const { row, from, to } of runs) {
    for (let at = from; at < to; at += most)
      pieces.push({ row, from: at, to: Math.min(to, at + most) });
  }
  pieces.sort((a, b) => bytesOf(b) - bytesOf(a));
  while (pieces.length % 4 > 0) pieces.push(pieces[pieces.length - 1]);
  return pieces;
}
