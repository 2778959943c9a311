/** The true grammar, laid out for the kernels by the columns of kernels/exact/columns.ts. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { blockStarts, type Blocks } from '../../grammar/blocks.js';
import {
  BlockRecord,
  ColumnRecord,
  TrueGrammarRecord,
  type Kernels,
} from '../../wasm/generated/exact.js';
import type { Address, Heap } from '../../wasm/heap.js';
import { storeRecord } from '../../wasm/records.js';

export class ColumnGrammar {
  /** By symbol, its first substate; and at last their number. */
  readonly offsets: Uint32Array;
  /** By substate. */
  readonly symbols: Int32Array;
  readonly record: TrueGrammarRecord;
  /**
   * By rule, where its columns start; and at last their end. A tag is only ever built from a word,
   * so rules above tags have none.
   */
  readonly columns: Address[];

  constructor(
    heap: Heap,
    kernels: Kernels,
    readonly backbone: Backbone,
    rules: Blocks,
  ) {
    const { substates, quads } = rules;
    this.offsets = offsetsOf(substates);
    this.symbols = new Int32Array(this.offsets.at(-1)!);
    substates.forEach((_, symbol) => this.symbols.fill(symbol, this.offsets[symbol]));
    const bits = 2 + Math.ceil(Math.log2(quads.length + 1));
    this.record = storeRecord(heap, TrueGrammarRecord, {
      symbols: heap.copy(this.symbols),
      offsets: heap.copy(this.offsets),
      buckets: heap.zeros(4 * 2 ** bits),
      bits,
      open: heap.zeros(4 * substates.length),
    });
    this.columns = this.storeColumns(heap, kernels, rules);
  }

  private storeColumns(heap: Heap, kernels: Kernels, rules: Blocks): Address[] {
    const { offsets, backbone } = this;
    const { parents, lefts, rights, tags } = backbone;
    const { quadStarts } = rules;
    const starts = blockStarts(backbone, rules);
    const [quads, weights] = [heap.copy(rules.quads), heap.copy(rules.values)];
    const block = new BlockRecord(heap, heap.reserve(BlockRecord.BYTES));
    const columns = [heap.reserve(4 * rules.quads.length * ColumnRecord.BYTES)];
    parents.forEach((parent, rule) => {
      block.write({
        rule,
        parent,
        left: lefts[rule] < 0 ? -1 : offsets[lefts[rule]],
        right: offsets[rights[rule]],
        quads: quads + 2 * quadStarts[rule],
        count: parent < tags ? 0 : quadStarts[rule + 1] - quadStarts[rule],
        weights: weights + 4 * starts[rule],
      });
      columns.push(kernels.addColumns(this.record.at, block.at, columns[rule]) >>> 0);
    });
    heap.top = columns.at(-1)!;
    return columns;
  }

  /** The sum of the shifts in any derivation of so many words. */
  shiftOver(words: number): number {
    return (words - 1) * this.record.binaryShift + (2 * words - 1) * this.record.unaryShift;
  }
}

/** One symbol's part of a vector over all substates. */
export function rangeOf<Vector extends Float32Array | Float64Array | Int32Array>(
  vector: Vector,
  offsets: Uint32Array,
  symbol: number,
): Vector {
  return vector.subarray(offsets[symbol], offsets[symbol + 1]) as Vector;
}
