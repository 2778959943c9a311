/** The three products of a linear map: its output, its input's gradient and its weights' gradient. */
import { GROUP } from '../../wasm/generated/guide.js';
import type { Address, Heap } from '../../wasm/heap.js';
import type { Range } from '../../wasm/records.js';
import { gradientOf, rowOf, type LinearMap } from './layout.js';

/** After each change of the weights. */
export function packWeights({ kernels }: Heap, map: LinearMap): void {
  const { at, stride, rows, columns } = map.weights;
  kernels.packColumns(map.packedColumns, at, stride, rows, columns);
  kernels.packRows(map.packedRows, at, stride, rows, columns);
}

/** A longer sum would leave its terms too few bits. */
const MOST_ROWS = 1024;

export class Products {
  private readonly packed: Address;
  private readonly room: number;

  /** Activations are packed in `scratch`, which no other thread uses. */
  constructor(
    private readonly heap: Heap,
    scratch: Range,
  ) {
    this.packed = scratch[0];
    this.room = scratch[1] - scratch[0];
  }

  /** How many rows of so many columns are packed at a time, by rows or by columns. */
  private rowsAtOnce(columns: number): number {
    const groups = Math.floor(this.room / (2 * GROUP * (columns + 2 * GROUP))) - 1;
    return Math.min(MOST_ROWS, groups * GROUP);
  }

  /** Computes `count` rows of the output. */
  forward(map: LinearMap, first: number, count: number): void {
    const { kernels } = this.heap;
    const { weights, bias, input, output } = map;
    const most = this.rowsAtOnce(weights.rows);
    for (let row = first; row < first + count; row += most) {
      const rows = Math.min(most, first + count - row);
      const to = rowOf(output, row);
      kernels.packRows(this.packed, rowOf(input, row), input.stride, rows, weights.rows);
      kernels.multiply(
        to,
        output.stride,
        bias ? bias.at : to,
        bias ? 0 : output.stride,
        this.packed,
        map.packedColumns,
        rows,
        weights.rows,
        weights.columns,
      );
    }
  }

  /** Adds to the gradient of the input's first `columns`, given that of the output. */
  backward(map: LinearMap, first: number, count: number, columns = map.weights.rows): void {
    const { kernels } = this.heap;
    const { input, output, packedRows } = map;
    const depth = map.weights.columns;
    const most = this.rowsAtOnce(depth);
    for (let row = first; row < first + count; row += most) {
      const rows = Math.min(most, first + count - row);
      const [to, { stride }] = [gradientOf(input, row), input];
      kernels.packRows(this.packed, gradientOf(output, row), output.stride, rows, depth);
      kernels.multiply(to, stride, to, stride, this.packed, packedRows, rows, depth, columns);
    }
  }

  /** Adds what `count` rows give to the gradients of the weights and the bias. */
  addGradients(map: LinearMap, first: number, count: number): void {
    const { kernels } = this.heap;
    const { weights, bias, input, output } = map;
    const { stride, rows } = weights;
    const most = this.rowsAtOnce(rows);
    for (let row = first; row < first + count; row += most) {
      const depth = Math.min(most, first + count - row);
      const inputs = this.packed;
      const outputs = inputs + (rows / GROUP) * kernels.groupBytes(depth);
      kernels.packColumns(inputs, rowOf(input, row), input.stride, depth, rows);
      // One group at a time stays in the nearest cache.
      for (let offset = 0; offset < 4 * weights.columns; offset += 4 * GROUP) {
        const from = gradientOf(output, row) + offset;
        const to = weights.at + weights.apart + offset;
        kernels.packColumns(outputs, from, output.stride, depth, GROUP);
        if (bias) kernels.addRows(bias.at + bias.apart + offset, from, output.stride, depth, GROUP);
        kernels.multiply(to, stride, to, stride, inputs, outputs, rows, depth, GROUP);
      }
    }
  }
}
