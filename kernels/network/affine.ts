/**
 * Products of 8-bit weights and 16-bit activations, summed in 32-bit integers. Each row of
 * activations has its own scale and the sums are exact, so a row's result does not depend on the
 * rows beside it, or on the machine.
 */
import { maxLanes } from '../vector';

/** y = W x + b */
@unmanaged
export class Affine {
  /** i8 [output][input] */
  weights: usize;
  /** f32 [output]: what a unit of each row of weights stands for. */
  factors: usize;
  /** f32 [output] */
  biases: usize;
  /** A multiple of 8. */
  inputs: i32;
  /** A multiple of 4. */
  outputs: i32;
}

/** Rows of activations as integers. */
@unmanaged
export class Quantized {
  /** i16 [row][column] */
  codes: usize;
  /** f32 [row]: what a unit stands for. */
  scales: usize;
  /** How many it holds. */
  rows: i32 = 0;
}

/** Codes `rows` rows of f32, each with `columns` values, in as many bits as cannot overflow a sum. */
export function quantize(to: Quantized, from: usize, stride: usize, rows: i32, columns: i32): void {
  const range = <f32>min(32767, 16_000_000 / columns);
  const bytes = (<usize>columns) << 2;
  let codes = to.codes;
  for (let row = 0; row < rows; row++, from += stride) {
    let largest = f32x4.splat(1e-20);
    for (let o: usize = 0; o < bytes; o += 16) {
      largest = f32x4.pmax(largest, f32x4.abs(v128.load(from + o)));
    }
    const scale = maxLanes(largest) / range;
    store<f32>(to.scales + ((<usize>row) << 2), scale);
    const factor = f32x4.splat(1 / scale);
    for (let o: usize = 0; o < bytes; o += 32, codes += 16) {
      const low = toInteger(f32x4.mul(factor, v128.load(from + o)));
      const high = toInteger(f32x4.mul(factor, v128.load(from + o, 16)));
      v128.store(codes, i16x8.narrow_i32x4_s(low, high));
    }
  }
  to.rows = rows;
}

/** Rounds by adding 1.5 * 2^23, which leaves the integer in the low bits. Conversion is slower. */
@inline
function toInteger(v: v128): v128 {
  const shift = f32x4.splat(12582912);
  return i32x4.sub(f32x4.add(v, shift), shift);
}

@inline
function addDot(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

/** The sum of each one's lanes. */
@inline
function sumEach(a: v128, b: v128, c: v128, d: v128): v128 {
  const ab = i32x4.add(v128.shuffle<i32>(a, b, 0, 4, 1, 5), v128.shuffle<i32>(a, b, 2, 6, 3, 7));
  const cd = i32x4.add(v128.shuffle<i32>(c, d, 0, 4, 1, 5), v128.shuffle<i32>(c, d, 2, 6, 3, 7));
  return i32x4.add(v128.shuffle<i64>(ab, cd, 0, 2), v128.shuffle<i64>(ab, cd, 1, 3));
}

/** Writes four outputs of one row. `column` is the first one's byte offset in a row of f32. */
@inline
function finish(
  layer: Affine,
  column: usize,
  sums: v128,
  scale: usize,
  to: usize,
  adds: bool,
): void {
  const factors = f32x4.mul(v128.load(layer.factors + column), v128.load32_splat(scale));
  const y = f32x4.add(
    f32x4.mul(f32x4.convert_i32x4_s(sums), factors),
    v128.load(layer.biases + column),
  );
  v128.store(to + column, adds ? f32x4.add(y, v128.load(to + column)) : y);
}

/** Four rows by two outputs, which is all that the registers hold. Leaves [row][output] at `sums`. */
function dotFourRows(sums: usize, x: usize, w: usize, inputs: usize): void {
  let a0 = i32x4.splat(0),
    a1 = a0,
    b0 = a0,
    b1 = a0,
    c0 = a0,
    c1 = a0,
    d0 = a0,
    d1 = a0;
  const row = inputs << 1;
  const end = w + inputs;
  do {
    const w0 = v128.load8x8_s(w);
    const w1 = v128.load8x8_s(w + inputs);
    const a = v128.load(x);
    a0 = addDot(a0, a, w0);
    a1 = addDot(a1, a, w1);
    const b = v128.load(x + row);
    b0 = addDot(b0, b, w0);
    b1 = addDot(b1, b, w1);
    const c = v128.load(x + 2 * row);
    c0 = addDot(c0, c, w0);
    c1 = addDot(c1, c, w1);
    const d = v128.load(x + 3 * row);
    d0 = addDot(d0, d, w0);
    d1 = addDot(d1, d, w1);
    x += 16;
    w += 8;
  } while (w < end);
  const upper = sumEach(a0, a1, b0, b1);
  const lower = sumEach(c0, c1, d0, d1);
  v128.store64_lane(sums, upper, 0);
  v128.store64_lane(sums + 16, upper, 1);
  v128.store64_lane(sums + 32, lower, 0);
  v128.store64_lane(sums + 48, lower, 1);
}

/** One row by four outputs. */
@inline
function dotOneRow(x: usize, w: usize, inputs: usize): v128 {
  let s0 = i32x4.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  const end = w + inputs;
  do {
    const a = v128.load(x);
    s0 = addDot(s0, a, v128.load8x8_s(w));
    s1 = addDot(s1, a, v128.load8x8_s(w + inputs));
    s2 = addDot(s2, a, v128.load8x8_s(w + 2 * inputs));
    s3 = addDot(s3, a, v128.load8x8_s(w + 3 * inputs));
    x += 16;
    w += 8;
  } while (w < end);
  return sumEach(s0, s1, s2, s3);
}

/** i32 [4][4] */
const TILE = memory.data(64, 16);

/** Applies a layer to each row of `from`. The results replace the rows at `to`, or add to them. */
export function affine(layer: Affine, from: Quantized, to: usize, stride: usize, adds: bool): void {
  const inputs = <usize>layer.inputs;
  const rows = <usize>from.rows;
  const bytes = (<usize>layer.outputs) << 2;
  for (let column: usize = 0, w = layer.weights; column < bytes; column += 16, w += 4 * inputs) {
    let row: usize = 0;
    for (; row + 4 <= rows; row += 4) {
      const x = from.codes + 2 * row * inputs;
      dotFourRows(TILE, x, w, inputs);
      dotFourRows(TILE + 8, x, w + 2 * inputs, inputs);
      for (let r: usize = 0; r < 4; r++) {
        const sums = v128.load(TILE + (r << 4));
        finish(layer, column, sums, from.scales + ((row + r) << 2), to + (row + r) * stride, adds);
      }
    }
    for (; row < rows; row++) {
      const sums = dotOneRow(from.codes + 2 * row * inputs, w, inputs);
      finish(layer, column, sums, from.scales + (row << 2), to + row * stride, adds);
    }
  }
}
