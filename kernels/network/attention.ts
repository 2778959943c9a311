/** Scaled dot-product attention with several heads (Vaswani et al. 2017), in f32. */
import { clear, maxLanes, padded, sumLanes } from '../vector';

/** e^x for x <= 0, to 5 digits: a power of two from the exponent's bits, times a polynomial. */
@inline
function exp(x: v128): v128 {
  const power = f32x4.mul(f32x4.pmax(x, f32x4.splat(-60)), f32x4.splat(1.442695));
  const shifted = f32x4.add(power, f32x4.splat(12582912));
  const rest = f32x4.sub(power, f32x4.sub(shifted, f32x4.splat(12582912)));
  let sum = f32x4.add(f32x4.mul(rest, f32x4.splat(0.0013334)), f32x4.splat(0.0096181));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(0.0555041));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(0.2402265));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(0.6931472));
  sum = f32x4.add(f32x4.mul(rest, sum), f32x4.splat(1));
  return i32x4.add(sum, i32x4.shl(shifted, 23));
}

/** Turns scores into weights, in place. Returns their sum. */
function exponentiate(scores: usize, bytes: usize): f32 {
  let largest = f32x4.splat(-Infinity);
  for (let o: usize = 0; o < bytes; o += 16) largest = f32x4.pmax(largest, v128.load(scores + o));
  largest = f32x4.splat(maxLanes(largest));
  let sum = f32x4.splat(0);
  for (let o: usize = 0; o < bytes; o += 16) {
    const weights = exp(f32x4.sub(v128.load(scores + o), largest));
    v128.store(scores + o, weights);
    sum = f32x4.add(sum, weights);
  }
  return sumLanes(sum);
}

/** to = factor * the sum of `count` rows, each times its f32 weight. Two vectors at a time. */
function mixRows(
  to: usize,
  bytes: usize,
  weights: usize,
  count: i32,
  rows: usize,
  stride: usize,
  factor: f32,
): void {
  const end = weights + ((<usize>count) << 2);
  for (let o: usize = 0; o < bytes; o += 32) {
    let low = f32x4.splat(0);
    let high = low;
    for (let at = weights, row = rows + o; at < end; at += 4, row += stride) {
      const weight = v128.load32_splat(at);
      low = f32x4.add(low, f32x4.mul(weight, v128.load(row)));
      high = f32x4.add(high, f32x4.mul(weight, v128.load(row, 16)));
    }
    v128.store(to + o, f32x4.mul(low, f32x4.splat(factor)));
    v128.store(to + o, f32x4.mul(high, f32x4.splat(factor)), 16);
  }
}

/**
 * A row of `from` is f32 [query, key, value][head][size], and one of `to` is [head][size], where
 * size is a multiple of 8. `scratch` is room for size + 1 rows of `rows` f32, each padded to 8.
 */
export function attend(
  to: usize,
  from: usize,
  rows: i32,
  heads: i32,
  size: i32,
  scratch: usize,
): void {
  const headBytes = (<usize>size) << 2;
  const bytes = <usize>heads * headBytes;
  const stride = 3 * bytes;
  const scoreBytes = padded((rows + 7) & ~7);
  const scores = scratch;
  // A head's keys as [size][row], so that a vector of scores covers neighbouring rows.
  const keys = scratch + scoreBytes;
  clear(keys, <usize>size * scoreBytes);
  for (let head: usize = 0; head < bytes; head += headBytes) {
    for (let row: usize = 0; row < <usize>rows; row++) {
      const key = from + row * stride + bytes + head;
      for (let d: usize = 0; d < <usize>size; d++) {
        store<f32>(keys + d * scoreBytes + (row << 2), load<f32>(key + (d << 2)));
      }
    }
    for (let row: usize = 0; row < <usize>rows; row++) {
      mixRows(
        scores,
        scoreBytes,
        from + row * stride + head,
        size,
        keys,
        scoreBytes,
        1 / sqrt(<f32>size),
      );
      for (let o = (<usize>rows) << 2; o < scoreBytes; o += 4) store<f32>(scores + o, -Infinity);
      const sum = exponentiate(scores, scoreBytes);
      mixRows(
        to + row * bytes + head,
        headBytes,
        scores,
        rows,
        from + 2 * bytes + head,
        stride,
        1 / sum,
      );
    }
  }
}
