/** Dense f32 matrices for the guide. Strides are in bytes; widths are multiples of 16 floats. */
import { addScaled } from '../vector';

@inline
function fma(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** One row of `multiply`. It reads four rows of B at a time from end to end, which prefetches well. */
export function multiplyRow(
  c: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bStride: usize,
  depth: i32,
  bytes: usize,
): void {
  for (; depth >= 4; depth -= 4, a += aStep << 2, b += bStride << 2) {
    const f0 = v128.load32_splat(a);
    const f1 = v128.load32_splat(a + aStep);
    const f2 = v128.load32_splat(a + 2 * aStep);
    const f3 = v128.load32_splat(a + 3 * aStep);
    for (let to = c, y = b, end = c + bytes; to < end; to += 64, y += 64) {
      let from = y;
      let s0 = fma(v128.load(to), f0, v128.load(from));
      let s1 = fma(v128.load(to, 16), f0, v128.load(from, 16));
      let s2 = fma(v128.load(to, 32), f0, v128.load(from, 32));
      let s3 = fma(v128.load(to, 48), f0, v128.load(from, 48));
      from += bStride;
      s0 = fma(s0, f1, v128.load(from));
      s1 = fma(s1, f1, v128.load(from, 16));
      s2 = fma(s2, f1, v128.load(from, 32));
      s3 = fma(s3, f1, v128.load(from, 48));
      from += bStride;
      s0 = fma(s0, f2, v128.load(from));
      s1 = fma(s1, f2, v128.load(from, 16));
      s2 = fma(s2, f2, v128.load(from, 32));
      s3 = fma(s3, f2, v128.load(from, 48));
      from += bStride;
      v128.store(to, fma(s0, f3, v128.load(from)));
      v128.store(to, fma(s1, f3, v128.load(from, 16)), 16);
      v128.store(to, fma(s2, f3, v128.load(from, 32)), 32);
      v128.store(to, fma(s3, f3, v128.load(from, 48)), 48);
    }
  }
  for (; depth > 0; depth--, a += aStep, b += bStride) addScaled(c, b, load<f32>(a), bytes);
}

/** Four rows by eight columns of `multiply`. */
function multiplyTile(
  c0: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  aStep: usize,
  b: usize,
  bStride: usize,
  depth: i32,
): void {
  const c1 = c0 + cStride;
  const c2 = c1 + cStride;
  const c3 = c2 + cStride;
  let s0 = v128.load(c0);
  let s1 = v128.load(c0, 16);
  let s2 = v128.load(c1);
  let s3 = v128.load(c1, 16);
  let s4 = v128.load(c2);
  let s5 = v128.load(c2, 16);
  let s6 = v128.load(c3);
  let s7 = v128.load(c3, 16);
  const end = b + bStride * <usize>depth;
  do {
    const low = v128.load(b);
    const high = v128.load(b, 16);
    let x = a;
    let f = v128.load32_splat(x);
    s0 = fma(s0, f, low);
    s1 = fma(s1, f, high);
    f = v128.load32_splat((x += aStride));
    s2 = fma(s2, f, low);
    s3 = fma(s3, f, high);
    f = v128.load32_splat((x += aStride));
    s4 = fma(s4, f, low);
    s5 = fma(s5, f, high);
    f = v128.load32_splat(x + aStride);
    s6 = fma(s6, f, low);
    s7 = fma(s7, f, high);
    a += aStep;
    b += bStride;
  } while (b != end);
  v128.store(c0, s0);
  v128.store(c0, s1, 16);
  v128.store(c1, s2);
  v128.store(c1, s3, 16);
  v128.store(c2, s4);
  v128.store(c2, s5, 16);
  v128.store(c3, s6);
  v128.store(c3, s7, 16);
}

/**
 * C += A B, where C is rows x columns and A is rows x depth, with depth at least 1. `aStep` leads
 * from one column of A to the next, so that A may be given transposed.
 */
export function multiply(
  c: usize,
  cStride: usize,
  a: usize,
  aStride: usize,
  aStep: usize,
  b: usize,
  bStride: usize,
  rows: i32,
  depth: i32,
  columns: i32,
): void {
  const bytes = (<usize>columns) << 2;
  const tiled = <usize>(rows & ~3);
  for (let o: usize = 0; o < bytes; o += 32) {
    for (let r: usize = 0; r < tiled; r += 4) {
      const to = c + r * cStride + o;
      multiplyTile(to, cStride, a + r * aStride, aStride, aStep, b + o, bStride, depth);
    }
  }
  for (let r = tiled; r < <usize>rows; r++) {
    multiplyRow(c + r * cStride, a + r * aStride, aStep, b, bStride, depth, bytes);
  }
}

/** Both sizes are multiples of 4. */
export function transpose(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  rows: i32,
  columns: i32,
): void {
  for (let c: usize = 0; c < <usize>columns; c += 4) {
    for (let r: usize = 0; r < <usize>rows; r += 4) {
      const x = from + r * stride + (c << 2);
      const r0 = v128.load(x);
      const r1 = v128.load(x + stride);
      const r2 = v128.load(x + 2 * stride);
      const r3 = v128.load(x + 3 * stride);
      const low01 = v128.shuffle<f32>(r0, r1, 0, 4, 1, 5);
      const low23 = v128.shuffle<f32>(r2, r3, 0, 4, 1, 5);
      const high01 = v128.shuffle<f32>(r0, r1, 2, 6, 3, 7);
      const high23 = v128.shuffle<f32>(r2, r3, 2, 6, 3, 7);
      const y = to + c * toStride + (r << 2);
      v128.store(y, v128.shuffle<f64>(low01, low23, 0, 2));
      v128.store(y + toStride, v128.shuffle<f64>(low01, low23, 1, 3));
      v128.store(y + 2 * toStride, v128.shuffle<f64>(high01, high23, 0, 2));
      v128.store(y + 3 * toStride, v128.shuffle<f64>(high01, high23, 1, 3));
    }
  }
}
