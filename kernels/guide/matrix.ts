/**
 * The matrix products of training the guide, in 16-bit integers, which multiply twice as fast as f32.
 *
 * Both factors are *packed* first. A packed matrix is a list of *lines*, each of `depth` values, and
 * a product has the dot product of each line of one with each line of the other. So whether a factor
 * is transposed depends only on whether its rows or its columns were packed.
 *
 * Lines lie in groups of GROUP. A group is f32 [line], what a unit of each line stands for, and then
 * i16 [pair of values][line][2]. Strides are in bytes.
 */
import { maxLanes } from '../vector';

export const GROUP = 16;
/** The bytes from a line's pair to its next one, and from its scale to its first pair. */
const STEP: usize = 4 * GROUP;
/** No line's scale is smaller, so that the product of two is not subnormal. */
const LEAST_SCALE: f32 = 1e-15;

/** The size of one group. */
export function groupBytes(depth: i32): usize {
  return STEP * <usize>(1 + ((depth + 1) >> 1));
}

@inline
function lineOf(packed: usize, line: i32, bytes: usize): usize {
  return packed + <usize>(line >> 4) * bytes + ((<usize>(line & 15)) << 2);
}

/** The largest code with which a dot product cannot overflow: 2047 for a depth of 512. */
function largestCode(depth: i32): f32 {
  return <f32>min(32767, floor(sqrt(<f64>i32.MAX_VALUE / <f64>depth)));
}

/** Adding 1.5 * 2^23 leaves the rounded product in the low 16 bits of each lane. */
@inline
function toCodes(from: usize, factor: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load(from), factor), f32x4.splat(12582912));
}

@inline
function larger(largest: v128, from: usize): v128 {
  return f32x4.pmax(largest, f32x4.abs(v128.load(from)));
}

/** Makes a line of each row. `depth` is the number of columns, a multiple of 8. */
export function packRows(to: usize, from: usize, stride: usize, rows: i32, depth: i32): void {
  const unit = <f32>1 / largestCode(depth);
  const bytes = groupBytes(depth);
  for (let row = 0; row < rows; row++, from += stride) {
    const end = from + ((<usize>depth) << 2);
    let even = f32x4.splat(0);
    let odd = even;
    for (let x = from; x < end; x += 32) {
      even = larger(even, x);
      odd = larger(odd, x + 16);
    }
    const scale = max(maxLanes(f32x4.pmax(even, odd)) * unit, LEAST_SCALE);
    const factor = f32x4.splat(1 / scale);
    let at = lineOf(to, row, bytes);
    store<f32>(at, scale);
    for (let x = from; x < end; x += 32, at += 4 * STEP) {
      const low = toCodes(x, factor);
      const pairs = v128.shuffle<i16>(low, toCodes(x + 16, factor), 0, 2, 4, 6, 8, 10, 12, 14);
      v128.store32_lane(at, pairs, 0, STEP);
      v128.store32_lane(at, pairs, 1, 2 * STEP);
      v128.store32_lane(at, pairs, 2, 3 * STEP);
      v128.store32_lane(at, pairs, 3, 4 * STEP);
    }
  }
}

/** Stores the scales of four lines, and returns their inverses. */
@inline
function storeScales(to: usize, largest: v128, unit: v128): v128 {
  const scales = f32x4.pmax(f32x4.mul(largest, unit), f32x4.splat(LEAST_SCALE));
  v128.store(to, scales);
  return f32x4.div(f32x4.splat(1), scales);
}

@inline
function storePairs(to: usize, first: usize, second: usize, factor: v128): void {
  const high = i32x4.shl(toCodes(second, factor), 16);
  v128.store(to, v128.shuffle<i16>(toCodes(first, factor), high, 0, 9, 2, 11, 4, 13, 6, 15));
}

/** Makes a line of each column. `depth` is the number of rows; `columns` is a multiple of GROUP. */
export function packColumns(to: usize, from: usize, stride: usize, depth: i32, columns: i32): void {
  const unit = f32x4.splat(<f32>1 / largestCode(depth));
  for (; columns > 0; columns -= GROUP, from += 4 * GROUP) {
    let a = f32x4.splat(0),
      b = a,
      c = a,
      d = a;
    for (let row = 0, x = from; row < depth; row++, x += stride) {
      a = larger(a, x);
      b = larger(b, x + 16);
      c = larger(c, x + 32);
      d = larger(d, x + 48);
    }
    a = storeScales(to, a, unit);
    b = storeScales(to + 16, b, unit);
    c = storeScales(to + 32, c, unit);
    d = storeScales(to + 48, d, unit);
    to += STEP;
    for (let row = 0, x = from; row < depth; row += 2, x += stride << 1, to += STEP) {
      const next = row + 1 < depth ? x + stride : x;
      storePairs(to, x, next, a);
      storePairs(to + 16, x + 16, next + 16, b);
      storePairs(to + 32, x + 32, next + 32, c);
      storePairs(to + 48, x + 48, next + 48, d);
    }
    // An odd last row was paired with itself.
    if (depth & 1) for (let at = to - STEP; at < to; at += 4) store<i16>(at, 0, 2);
  }
}

@inline
function addDot(sum: v128, a: v128, b: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(a, b));
}

/** Writes eight results of the line `a`, with the lines from `b` on. */
@inline
function finish(to: usize, start: usize, a: usize, b: usize, low: v128, high: v128): void {
  const scale = v128.load32_splat(a);
  low = f32x4.mul(f32x4.convert_i32x4_s(low), f32x4.mul(scale, v128.load(b)));
  v128.store(to, f32x4.add(low, v128.load(start)));
  high = f32x4.mul(f32x4.convert_i32x4_s(high), f32x4.mul(scale, v128.load(b, 16)));
  v128.store(to, f32x4.add(high, v128.load(start, 16)), 16);
}

/** One line by a group. */
function multiplyLine(to: usize, start: usize, a: usize, b: usize, bytes: usize): void {
  let s0 = i32x4.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0;
  let x = a + STEP;
  let y = b + STEP;
  const end = b + bytes;
  do {
    const pair = v128.load32_splat(x);
    s0 = addDot(s0, pair, v128.load(y));
    s1 = addDot(s1, pair, v128.load(y, 16));
    s2 = addDot(s2, pair, v128.load(y, 32));
    s3 = addDot(s3, pair, v128.load(y, 48));
    x += STEP;
    y += STEP;
  } while (y != end);
  finish(to, start, a, b, s0, s1);
  finish(to + 32, start + 32, a, b + 32, s2, s3);
}

/** Four lines by half a group, which is all that the registers hold. Only `rows` are written. */
function multiplyTile(
  to: usize,
  stride: usize,
  start: usize,
  startStride: usize,
  a: usize,
  b: usize,
  bytes: usize,
  rows: i32,
): void {
  let s0 = i32x4.splat(0),
    s1 = s0,
    s2 = s0,
    s3 = s0,
    s4 = s0,
    s5 = s0,
    s6 = s0,
    s7 = s0;
  let x = a + STEP;
  let y = b + STEP;
  const end = b + bytes;
  do {
    const low = v128.load(y);
    const high = v128.load(y, 16);
    let pair = v128.load32_splat(x);
    s0 = addDot(s0, pair, low);
    s1 = addDot(s1, pair, high);
    pair = v128.load32_splat(x, 4);
    s2 = addDot(s2, pair, low);
    s3 = addDot(s3, pair, high);
    pair = v128.load32_splat(x, 8);
    s4 = addDot(s4, pair, low);
    s5 = addDot(s5, pair, high);
    pair = v128.load32_splat(x, 12);
    s6 = addDot(s6, pair, low);
    s7 = addDot(s7, pair, high);
    x += STEP;
    y += STEP;
  } while (y != end);
  finish(to, start, a, b, s0, s1);
  finish((to += stride), (start += startStride), a + 4, b, s2, s3);
  finish((to += stride), (start += startStride), a + 8, b, s4, s5);
  if (rows > 3) finish(to + stride, start + startStride, a + 12, b, s6, s7);
}

/**
 * to[i][j] = start[i][j] + the dot product of line i of `a` and line j of `b`. `start` may be `to`,
 * or a bias with a stride of 0. `columns` is a multiple of GROUP.
 */
export function multiply(
  to: usize,
  stride: usize,
  start: usize,
  startStride: usize,
  a: usize,
  b: usize,
  rows: i32,
  depth: i32,
  columns: i32,
): void {
  const bytes = groupBytes(depth);
  for (; columns > 0; columns -= GROUP, to += 4 * GROUP, start += 4 * GROUP, b += bytes) {
    for (let row = 0; row < rows;) {
      const line = lineOf(a, row, bytes);
      const at = to + <usize>row * stride;
      const from = start + <usize>row * startStride;
      const left = rows - row;
      if (left < 3) {
        multiplyLine(at, from, line, b, bytes);
        row++;
      } else {
        multiplyTile(at, stride, from, startStride, line, b, bytes, left);
        multiplyTile(at + 32, stride, from + 32, startStride, line, b + 32, bytes, left);
        row += 4;
      }
    }
  }
}

/** Adds the sum of some rows to `to`. `columns` is a multiple of GROUP. */
export function addRows(to: usize, from: usize, stride: usize, rows: i32, columns: i32): void {
  for (; columns > 0; columns -= GROUP, to += 4 * GROUP, from += 4 * GROUP) {
    let a = v128.load(to);
    let b = v128.load(to, 16);
    let c = v128.load(to, 32);
    let d = v128.load(to, 48);
    for (let row = 0, x = from; row < rows; row++, x += stride) {
      a = f32x4.add(a, v128.load(x));
      b = f32x4.add(b, v128.load(x, 16));
      c = f32x4.add(c, v128.load(x, 32));
      d = f32x4.add(d, v128.load(x, 48));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}
