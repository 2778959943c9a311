/**
 * One direction of an LSTM layer, with gates as in kernels/guide/lstm.ts, for several sentences at
 * once, so that they share each pass over the weights.
 *
 * Rows are ordered by *step*: every sentence's first word, then every second word, and so on. The
 * longest sentence comes first in each step, so those that have ended are the last.
 */
import { updateCells } from '../guide/lstm';
import { clear } from '../vector';
import { Affine, affine } from './affine';
import { Quantized, quantize } from './quantize';

/**
 * `gates` comes with the input's part in it. Its rows and those of `states` have room for both
 * directions, and the addresses are of this one's half. `starts` is u32 [steps + 1]: each step's
 * first row. `cells` is room for a state of each sentence.
 */
export function recur(
  layer: Affine,
  scratch: Quantized,
  cells: usize,
  gates: usize,
  states: usize,
  starts: usize,
  steps: i32,
  isBackward: bool,
): void {
  const bytes = (<usize>layer.inputs) << 2;
  const stride = 2 * bytes;
  const gateStride = 8 * bytes;
  clear(cells, <usize>load<u32>(starts, 4) * bytes);
  let firstBefore: usize = 0;
  let rowsBefore: usize = 0;
  for (let done = 0; done < steps; done++) {
    const step = starts + ((<usize>(isBackward ? steps - 1 - done : done)) << 2);
    const first = <usize>load<u32>(step);
    const rows = <usize>load<u32>(step, 4) - first;
    if (rowsBefore > 0) {
      const before = states + firstBefore * stride;
      const carried = <i32>min(rows, rowsBefore);
      quantize(scratch, before, stride, carried, layer.inputs, layer.inputFactors);
      affine(layer, scratch, gates + first * gateStride, gateStride, true);
    }
    for (let row = first, cell = cells; row < first + rows; row++, cell += bytes)
      updateCells(gates + row * gateStride, cell, cell, states + row * stride, bytes);
    firstBefore = first;
    rowsBefore = rows;
  }
}
