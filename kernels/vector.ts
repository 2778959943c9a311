/** Operations on f32 vectors. Every length is in bytes, and a multiple of 16. */

export function padded(floats: i32): usize {
  return (<usize>((floats + 3) & ~3)) << 2;
}

export function sumLanes(v: v128): f32 {
  const pairs = f32x4.add(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

export function maxLanes(v: v128): f32 {
  const pairs = f32x4.pmax(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmax(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

/** Faster than memory.fill on the short vectors of a chart, since that is a call to the host. */
export function clear(to: usize, bytes: usize): void {
  for (let o: usize = 0; o < bytes; o += 16) v128.store(to + o, f32x4.splat(0));
}

/** to = factor * from */
export function scale(to: usize, from: usize, factor: f32, bytes: usize): void {
  const f = f32x4.splat(factor);
  for (let o: usize = 0; o < bytes; o += 16) v128.store(to + o, f32x4.mul(f, v128.load(from + o)));
}

/** to += factor * from */
export function addScaled(to: usize, from: usize, factor: f32, bytes: usize): void {
  const f = f32x4.splat(factor);
  for (let o: usize = 0; o < bytes; o += 16) {
    v128.store(to + o, f32x4.add(v128.load(to + o), f32x4.mul(f, v128.load(from + o))));
  }
}

export function dot(a: usize, b: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let o: usize = 0; o < bytes; o += 16) {
    sum = f32x4.add(sum, f32x4.mul(v128.load(a + o), v128.load(b + o)));
  }
  return sumLanes(sum);
}

export function total(from: usize, bytes: usize): f32 {
  let sum = f32x4.splat(0);
  for (let o: usize = 0; o < bytes; o += 16) sum = f32x4.add(sum, v128.load(from + o));
  return sumLanes(sum);
}

/** Zeroes the lanes at or below `least`: subnormal numbers are very slow on some processors. */
export function flush(v: v128, least: v128): v128 {
  return v128.and(v, f32x4.gt(v, least));
}

/** to += factor * from, where `from` holds signed bytes. */
export function addBytes(to: usize, from: usize, factor: f32, bytes: usize): void {
  const f = f32x4.splat(factor);
  for (let o: usize = 0; o < bytes; o += 16, from += 4) {
    const whole = i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(v128.load32_zero(from)));
    v128.store(to + o, f32x4.add(v128.load(to + o), f32x4.mul(f, f32x4.convert_i32x4_s(whole))));
  }
}
