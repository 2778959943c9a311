/** The activations of an LSTM. */

/** A Padé approximant, within 1e-4 of tanh. */
@inline
export function tanh(value: v128): v128 {
  const x = f32x4.pmin(f32x4.pmax(value, f32x4.splat(-4.97)), f32x4.splat(4.97));
  const xx = f32x4.mul(x, x);
  let above = f32x4.mul(xx, f32x4.add(xx, f32x4.splat(378)));
  above = f32x4.mul(xx, f32x4.add(above, f32x4.splat(17325)));
  let below = f32x4.mul(xx, f32x4.add(f32x4.mul(xx, f32x4.splat(28)), f32x4.splat(3150)));
  below = f32x4.mul(xx, f32x4.add(below, f32x4.splat(62370)));
  const first = f32x4.splat(135135);
  return f32x4.div(f32x4.mul(x, f32x4.add(above, first)), f32x4.add(below, first));
}

/** x = outer * tanh(outer * x) + 1 - outer: tanh if outer is 1, the logistic function if 0.5. */
export function squash(from: usize, bytes: usize, outer: f32): void {
  const factor = f32x4.splat(outer);
  const shift = f32x4.splat(1 - outer);
  for (let x = from; x < from + bytes; x += 16) {
    v128.store(x, f32x4.add(f32x4.mul(factor, tanh(f32x4.mul(factor, v128.load(x)))), shift));
  }
}
