/** Dense f32 matrices for the guide. Strides are in bytes; widths are multiples of 16 floats. */

@inline
function fma(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** One row of `multiply`: as wide a strip as the registers hold. */
export function multiplyRow(
  c: usize,
  a: usize,
  aStep: usize,
  b: usize,
  bStride: usize,
  depth: i32,
  bytes: usize,
): void {
  let o: usize = 0;
  for (; o + 128 <= bytes; o += 128) {
    const to = c + o;
    let s0 = v128.load(to);
    let s1 = v128.load(to, 16);
    let s2 = v128.load(to, 32);
    let s3 = v128.load(to, 48);
    let s4 = v128.load(to, 64);
    let s5 = v128.load(to, 80);
    let s6 = v128.load(to, 96);
    let s7 = v128.load(to, 112);
    for (let k = depth, x = a, y = b + o; k > 0; k--, x += aStep, y += bStride) {
      const f = v128.load32_splat(x);
      s0 = fma(s0, f, v128.load(y));
      s1 = fma(s1, f, v128.load(y, 16));
      s2 = fma(s2, f, v128.load(y, 32));
      s3 = fma(s3, f, v128.load(y, 48));
      s4 = fma(s4, f, v128.load(y, 64));
      s5 = fma(s5, f, v128.load(y, 80));
      s6 = fma(s6, f, v128.load(y, 96));
      s7 = fma(s7, f, v128.load(y, 112));
    }
    v128.store(to, s0);
    v128.store(to, s1, 16);
    v128.store(to, s2, 32);
    v128.store(to, s3, 48);
    v128.store(to, s4, 64);
    v128.store(to, s5, 80);
    v128.store(to, s6, 96);
    v128.store(to, s7, 112);
  }
  for (; o < bytes; o += 32) {
    let s0 = v128.load(c + o);
    let s1 = v128.load(c + o, 16);
    for (let k = depth, x = a, y = b + o; k > 0; k--, x += aStep, y += bStride) {
      const f = v128.load32_splat(x);
      s0 = fma(s0, f, v128.load(y));
      s1 = fma(s1, f, v128.load(y, 16));
    }
    v128.store(c + o, s0);
    v128.store(c + o, s1, 16);
  }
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
