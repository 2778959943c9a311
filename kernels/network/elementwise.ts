/** A network's steps on single rows. Lengths are in bytes, and multiples of 16. */
import { tanh } from '../guide/tanh';
import { sumLanes, total } from '../vector';

/** Ba et al. 2016, in place on `rows` rows that lie end to end. `weights` is f32 [gain, bias][column]. */
export function layerNorm(x: usize, rows: i32, bytes: usize, weights: usize, epsilon: f32): void {
  const count = <f32>(bytes >> 2);
  for (let row = 0; row < rows; row++, x += bytes) {
    const mean = f32x4.splat(total(x, bytes) / count);
    let squares = f32x4.splat(0);
    for (let o: usize = 0; o < bytes; o += 16) {
      const centred = f32x4.sub(v128.load(x + o), mean);
      squares = f32x4.add(squares, f32x4.mul(centred, centred));
    }
    const factor = f32x4.splat(1 / sqrt(sumLanes(squares) / count + epsilon));
    for (let o: usize = 0; o < bytes; o += 16) {
      const normal = f32x4.mul(f32x4.sub(v128.load(x + o), mean), factor);
      v128.store(
        x + o,
        f32x4.add(f32x4.mul(normal, v128.load(weights + o)), v128.load(weights + bytes + o)),
      );
    }
  }
}

/** In place. */
export function relu(x: usize, bytes: usize): void {
  for (const end = x + bytes; x < end; x += 16)
    v128.store(x, f32x4.pmax(v128.load(x), f32x4.splat(0)));
}

/** Hendrycks and Gimpel 2016, in place, by their approximation: within 0.0005. */
export function gelu(x: usize, bytes: usize): void {
  for (const end = x + bytes; x < end; x += 16) {
    const v = v128.load(x);
    const slope = f32x4.add(
      f32x4.splat(0.7978846),
      f32x4.mul(f32x4.splat(0.0356774), f32x4.mul(v, v)),
    );
    const half = f32x4.mul(f32x4.splat(0.5), v);
    v128.store(x, f32x4.add(half, f32x4.mul(half, tanh(f32x4.mul(v, slope)))));
  }
}
