/** The elementwise steps of training the guide: softmax, dropout and Adam. */

function largest(from: usize, end: usize): f32 {
  let best = load<f32>(from);
  for (let x = from + 4; x < end; x += 4) if (load<f32>(x) > best) best = load<f32>(x);
  return best;
}

/** Classes this far below the best one have no weight in f32. */
const REACH: f32 = -16;

/** Turns scores into log probabilities. */
export function logSoftmax(from: usize, count: i32): void {
  const end = from + ((<usize>count) << 2);
  const best = largest(from, end);
  let sum: f32 = 0;
  for (let x = from; x < end; x += 4) {
    if (load<f32>(x) - best > REACH) sum += Mathf.exp(load<f32>(x) - best);
  }
  const norm = best + Mathf.log(sum);
  for (let x = from; x < end; x += 4) store<f32>(x, load<f32>(x) - norm);
}

/** Zeroes a share `rate` of the values and scales up the rest. One seed gives one mask. */
export function dropout(to: usize, from: usize, bytes: usize, rate: f32, seed: i32): void {
  const limit = i32x4.splat(<i32>(rate * 16777216));
  const factor = f32x4.splat(1 / (1 - rate));
  let state = i32x4.mul(
    i32x4.splat(seed | 1),
    i32x4(0x2545f491, 0x6c8e9cf5, 0x1b873593, 0x5bd1e995),
  );
  for (let o: usize = 0; o < bytes; o += 16) {
    state = v128.xor(state, i32x4.shl(state, 13));
    state = v128.xor(state, i32x4.shr_u(state, 17));
    state = v128.xor(state, i32x4.shl(state, 5));
    const kept = i32x4.ge_s(i32x4.shr_u(state, 8), limit);
    v128.store(to + o, v128.and(f32x4.mul(factor, v128.load(from + o)), kept));
  }
}

/**
 * One step of Adam (Kingma and Ba 2015) with decoupled weight decay, which also zeroes the
 * gradient. The gradient and the two moments lie 1, 2 and 3 times `apart` bytes after the weights.
 */
export function adam(
  weights: usize,
  apart: usize,
  bytes: usize,
  rate: f32,
  momentum: f32,
  decay: f32,
): void {
  const memory = f32x4.splat(0.99);
  const fresh = f32x4.splat(0.01);
  const old = f32x4.splat(momentum);
  const recent = f32x4.splat(1 - momentum);
  // A trace of gradient keeps idle moments from fading into subnormal numbers.
  const trace = f32x4.splat(1e-12);
  const floor = f32x4.splat(1e-4);
  const step = f32x4.splat(rate);
  const kept = f32x4.splat(1 - rate * decay);
  for (let w = weights; w < weights + bytes; w += 16) {
    const g = f32x4.add(v128.load(w + apart), trace);
    const mean = f32x4.add(f32x4.mul(old, v128.load(w + 2 * apart)), f32x4.mul(recent, g));
    const square = f32x4.mul(fresh, f32x4.mul(g, g));
    const variance = f32x4.add(f32x4.mul(memory, v128.load(w + 3 * apart)), square);
    const change = f32x4.div(f32x4.mul(step, mean), f32x4.add(f32x4.sqrt(variance), floor));
    v128.store(w, f32x4.sub(f32x4.mul(kept, v128.load(w)), change));
    v128.store(w + apart, f32x4.splat(0));
    v128.store(w + 2 * apart, mean);
    v128.store(w + 3 * apart, variance);
  }
}
