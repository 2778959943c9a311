/** Lays out a set of a bounding grammar's rules for both passes, as `Rules` in kernels/exact/records.ts. */
import { offsetsOf } from '../../grammar/backbone.js';
import {
  BundleRecord,
  RulesRecord,
  RunRecord,
  TermRecord,
  type Kernels,
  type RunFields,
} from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecord, storeRecords } from '../../wasm/records.js';

/** A run is cut into pieces if it has more than this share of its layer's terms, so bundles are even. */
const LARGEST_SHARE = 1 / 64;
/** No piece is cut shorter than so many terms. */
const SHORTEST_CUT = 16;

/** A growing list of rules, each as three integers: its row, its source's number and its cost. */
export class TermList {
  private values = new Int32Array(3 << 10);
  private length = 0;
  /** By row, how many rules it has. */
  private readonly counts: Uint32Array;

  constructor(rows: number) {
    this.counts = new Uint32Array(rows);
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
   * Returns the address of their record. `sources` gives the address of each source's vector.
   * `layers` lists the rows in the order that they are built.
   */
  store(
    heap: Heap,
    kernels: Kernels,
    cell: Address,
    sources: Uint32Array,
    layers: readonly Int32Array[],
  ): Address {
    const starts = offsetsOf(this.counts);
    const first = heap.reserve(starts.at(-1)! * TermRecord.BYTES);
    const places = starts.map((start) => first + start * TermRecord.BYTES);
    const runs = Array.from(this.counts, (_, row) => ({
      row,
      from: places[row],
      to: places[row + 1],
    }));
    this.place(new TermRecord(heap), sources, places);
    const pieces = layers.flatMap((layer) => piecesOf(Array.from(layer, (row) => runs[row])));
    const [from, to] = storeRecords(heap, RunRecord, pieces);
    // A bundle has at most four times the terms of its longest run.
    const bundles = heap.reserve(pieces.length * BundleRecord.BYTES + 4 * (places.at(-1)! - first));
    heap.top = kernels.bundleRuns(cell, from, to, bundles) >>> 0;
    const bundlesEnd = heap.top;
    return storeRecord(heap, RulesRecord, {
      runs: storeRecords(heap, RunRecord, runs)[0],
      bundles,
      bundlesEnd,
    }).at;
  }

  /** `next` says by row where its next term goes. */
  private place(term: TermRecord, sources: Uint32Array, next: Uint32Array): void {
    const { values, length } = this;
    for (let f = 0; f < length; f += 3) {
      term.at = next[values[f]];
      term.source = sources[values[f + 1]];
      term.cost = values[f + 2] * 0x10001;
      next[values[f]] += TermRecord.BYTES;
    }
  }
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
