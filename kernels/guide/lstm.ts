/**
 * One direction of an LSTM layer (Hochreiter and Schmidhuber 1997), and its gradient.
 *
 * A row of `gates` is f32 [input, forget, output, candidate][size]. Strides lead from a word's row
 * to the next word's, and are negative for the backward direction. The row of cells and of states
 * before the first word holds zeros.
 */
import { multiply, packRows } from './matrix';
import { clear } from '../vector';
import { squash, tanh } from './tanh';

/** One word's step, once its gates have all their input. It leaves the gates' values in them. */
export function updateCells(
  gates: usize,
  before: usize,
  cells: usize,
  states: usize,
  bytes: usize,
): void {
  squash(gates, 3 * bytes, 0.5);
  squash(gates + 3 * bytes, bytes, 1);
  for (let o: usize = 0; o < bytes; o += 16) {
    const g = gates + o;
    const added = f32x4.mul(v128.load(g), v128.load(g + 3 * bytes));
    const cell = f32x4.add(added, f32x4.mul(v128.load(g + bytes), v128.load(before + o)));
    v128.store(cells + o, cell);
    v128.store(states + o, f32x4.mul(v128.load(g + 2 * bytes), tanh(cell)));
  }
}

/**
 * `gates` comes with the input's part in it, and is left with the gates' values. `recurrent` is the
 * recurrent matrix with its columns packed.
 */
export function lstmForward(
  gates: usize,
  gateStride: usize,
  cells: usize,
  states: usize,
  stride: usize,
  recurrent: usize,
  size: i32,
  words: i32,
  scratch: usize,
): void {
  const bytes = (<usize>size) << 2;
  for (let t = 0; t < words; t++, gates += gateStride, cells += stride, states += stride) {
    if (t > 0) {
      packRows(scratch, states - stride, 0, 1, size);
      multiply(gates, 0, gates, 0, scratch, recurrent, 1, size, size << 2);
    }
    updateCells(gates, cells - stride, cells, states, bytes);
  }
}

@inline
function throughLogistic(gradient: v128, value: v128): v128 {
  return f32x4.mul(gradient, f32x4.mul(value, f32x4.sub(f32x4.splat(1), value)));
}

/**
 * Replaces the gates' values by the gradients of their inputs. The addresses are those of the
 * first word; `recurrent` is the recurrent matrix with its rows packed.
 */
export function lstmBackward(
  gates: usize,
  gateStride: usize,
  cells: usize,
  stateGradients: usize,
  stride: usize,
  recurrent: usize,
  size: i32,
  words: i32,
  scratch: usize,
): void {
  const bytes = (<usize>size) << 2;
  const carry = scratch;
  const packed = scratch + bytes;
  const one = f32x4.splat(1);
  clear(carry, bytes);
  for (let t = words - 1; t >= 0; t--) {
    const row = gates + <usize>t * gateStride;
    const at = <usize>t * stride;
    for (let o: usize = 0; o < bytes; o += 16) {
      const g = row + o;
      const input = v128.load(g);
      const forget = v128.load(g + bytes);
      const output = v128.load(g + 2 * bytes);
      const candidate = v128.load(g + 3 * bytes);
      const squashed = tanh(v128.load(cells + at + o));
      const state = v128.load(stateGradients + at + o);
      const slope = f32x4.sub(one, f32x4.mul(squashed, squashed));
      const cell = f32x4.add(v128.load(carry + o), f32x4.mul(f32x4.mul(state, output), slope));
      const before = v128.load(cells + at - stride + o);
      const candidateSlope = f32x4.sub(one, f32x4.mul(candidate, candidate));
      v128.store(g, throughLogistic(f32x4.mul(cell, candidate), input));
      v128.store(g + bytes, throughLogistic(f32x4.mul(cell, before), forget));
      v128.store(g + 2 * bytes, throughLogistic(f32x4.mul(state, squashed), output));
      v128.store(g + 3 * bytes, f32x4.mul(f32x4.mul(cell, input), candidateSlope));
      v128.store(carry + o, f32x4.mul(cell, forget));
    }
    if (t == 0) break;
    const previous = stateGradients + at - stride;
    packRows(packed, row, 0, 1, size << 2);
    multiply(previous, 0, previous, 0, packed, recurrent, 1, size << 2, size);
  }
}
