/**
 * The embeddings while the guide is trained. A step uses few of their rows, so gradients are kept
 * for those alone. Each row has one second moment and no first, as in row-wise RMSProp.
 */
import { addScaled, dot, scale } from '../vector';

@unmanaged
export class Embeddings {
  /** f32 [row][column] */
  weights: usize;
  /** The length of a row, a multiple of 64. */
  bytes: usize;
  /** f32 [row]: a running mean of its squared gradients. */
  variances: usize;
  /** By row, the address of its gradient, or 0 if this step has not used it. */
  gradientOf: usize;
  /** f32 [used row][column] */
  gradients: usize;
  /** i32: the used rows, in the order of their gradients. */
  used: usize;
  /** How many rows this step has used. */
  count: i32 = 0;
}

/** Writes the sum of the rows in a list of i32. */
export function sumEmbeddings(table: Embeddings, list: usize, end: usize, to: usize): void {
  const bytes = table.bytes;
  for (let o: usize = 0; o < bytes; o += 64) {
    let a = f32x4.splat(0),
      b = a,
      c = a,
      d = a;
    for (let at = list; at < end; at += 4) {
      const from = table.weights + <usize>load<i32>(at) * bytes + o;
      a = f32x4.add(a, v128.load(from));
      b = f32x4.add(b, v128.load(from, 16));
      c = f32x4.add(c, v128.load(from, 32));
      d = f32x4.add(d, v128.load(from, 48));
    }
    v128.store(to + o, a);
    v128.store(to + o, b, 16);
    v128.store(to + o, c, 32);
    v128.store(to + o, d, 48);
  }
}

/** Adds the gradient of such a sum to that of each row in it. */
export function addEmbeddingGradient(
  table: Embeddings,
  list: usize,
  end: usize,
  from: usize,
): void {
  const bytes = table.bytes;
  for (; list < end; list += 4) {
    const row = load<i32>(list);
    const place = table.gradientOf + ((<usize>row) << 2);
    if (load<usize>(place) != 0) {
      addScaled(load<usize>(place), from, 1, bytes);
      continue;
    }
    const slot = <usize>table.count;
    table.count++;
    store<i32>(table.used + (slot << 2), row);
    store<usize>(place, table.gradients + slot * bytes);
    scale(load<usize>(place), from, 1, bytes);
  }
}

/** Moves the used rows against their gradients, and forgets those. */
export function updateEmbeddings(table: Embeddings, rate: f32): void {
  const bytes = table.bytes;
  for (let slot: usize = 0; slot < <usize>table.count; slot++) {
    const row = <usize>load<i32>(table.used + (slot << 2));
    const gradient = table.gradients + slot * bytes;
    const square = dot(gradient, gradient, bytes) / <f32>(bytes >> 2);
    const variance = <f32>0.99 * load<f32>(table.variances + (row << 2)) + <f32>0.01 * square;
    store<f32>(table.variances + (row << 2), variance);
    addScaled(table.weights + row * bytes, gradient, -rate / (sqrt(variance) + <f32>1e-4), bytes);
    store<usize>(table.gradientOf + (row << 2), 0);
  }
  table.count = 0;
}
