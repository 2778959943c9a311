/** A guide's layers in the kernels' memory. Activations are rows of f32, end to end. */
import type { Affine, CodedMatrix, LayerNorm } from '../grammar/guide.js';
import {
  AffineRecord,
  link,
  PANEL,
  QuantizedRecord,
  type Kernels,
} from '../wasm/generated/network.js';
import type { Address, Heap } from '../wasm/heap.js';
import { storeRecord } from '../wasm/records.js';

/** A product takes so many rows at a time, which then stay in the nearest cache. */
const BLOCK_ROWS = 32;

/** Turns a sentence's forms into a row of `size` f32 for each, at `to`. It leaves the heap as it is. */
export interface Encoder {
  /** The length of a word's state. */
  readonly size: number;
  encode(forms: readonly string[], to: Address): void;
  /** Says which sentences come next, if reading them together is quicker. No state depends on it. */
  readAhead?(sentences: readonly (readonly string[])[]): void;
}

export interface Layer extends Affine {
  /** By input, what a unit of its weights also stands for. Absent, 1. */
  inputFactors?: Float32Array;
}

export function columnsOf({ factors, values }: CodedMatrix): number {
  return (values.length / factors.length) | 0;
}

export function decodeMatrix(matrix: CodedMatrix): Float32Array {
  const { factors, values } = matrix;
  const columns = columnsOf(matrix);
  return Float32Array.from(values, (code, i) => code * factors[Math.floor(i / columns)]);
}

export class Layers {
  readonly kernels: Kernels;
  /** Every product's input in turn. */
  private readonly quantized: QuantizedRecord;

  constructor(readonly heap: Heap) {
    this.kernels = link(heap.memory);
    this.quantized = storeRecord(heap, QuantizedRecord, { codes: 0, scales: 0 });
  }

  /** Outputs of zero are added, up to a whole vector. */
  loadAffine(layer: Layer): AffineRecord {
    const { heap } = this;
    const inputs = columnsOf(layer);
    const outputs = Math.ceil(layer.factors.length / 4) * 4;
    const panelBytes = PANEL * inputs;
    const padded = (values: Int8Array | Float32Array, bytes: number): Address => {
      const at = heap.copy(values);
      heap.reserve(bytes - values.byteLength, 1);
      heap.u8.fill(0, at + values.byteLength, heap.top);
      return at;
    };
    const bytes = Math.ceil(outputs / PANEL) * panelBytes;
    const weights = heap.reserve(bytes, 64);
    heap.withScratch(() => {
      const rows = padded(layer.values, bytes);
      for (let at = 0; at < bytes; at += panelBytes)
        this.kernels.packPanel(weights + at, rows + at, inputs);
    });
    const [factors, biases] = [layer.factors, layer.biases].map((row) => padded(row, outputs * 4));
    const inputFactors = layer.inputFactors ? heap.copy(layer.inputFactors) : 0;
    return storeRecord(heap, AffineRecord, {
      weights,
      factors,
      biases,
      inputFactors,
      inputs,
      outputs,
    });
  }

  loadNorm({ gains, biases }: LayerNorm): Address {
    return this.heap.copy(Float32Array.from([...gains, ...biases]));
  }

  /** Room for so many rows as integers, until the next call. */
  reserveQuantized(rows: number, columns: number): Address {
    const { heap, quantized } = this;
    quantized.codes = heap.reserve((rows + 3) * columns * 2);
    quantized.scales = heap.reserve(rows * 4);
    return quantized.at;
  }

  /** The input rows are `stride` bytes apart, and may overlap. With `adds`, `to` is added to. */
  apply(
    layer: AffineRecord,
    from: Address,
    rows: number,
    to: Address,
    { adds = false, stride = layer.inputs * 4 } = {},
  ): void {
    const { top } = this.heap;
    const { inputs, inputFactors } = layer;
    const bytes = layer.outputs * 4;
    const quantized = this.reserveQuantized(Math.min(rows, BLOCK_ROWS), inputs);
    for (let row = 0; row < rows; row += BLOCK_ROWS) {
      const count = Math.min(BLOCK_ROWS, rows - row);
      this.kernels.quantize(quantized, from + row * stride, stride, count, inputs, inputFactors);
      this.kernels.affine(layer.at, quantized, to + row * bytes, bytes, adds);
    }
    this.heap.top = top;
  }

  /** Adds a row of a table, which stays in the model's file, to the f32 at `to`. */
  addRow(to: Address, table: CodedMatrix, row: number): void {
    const { f32 } = this.heap;
    const { factors, values } = table;
    const columns = columnsOf(table);
    const factor = factors[row];
    for (let c = 0, from = row * columns, at = to >>> 2; c < columns; c++) {
      f32[at + c] += factor * values[from + c];
    }
  }
}
