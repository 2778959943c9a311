/** The gradient of a classifier's loss, four classes at a time. */
import { maxLanes, sumLanes } from '../vector';

/** Classes this far below the best one have no weight in f32. */
const REACH: f32 = -16;

/** For x from REACH to 0, within 4 parts in a million; 0 below that. */
@inline
function exp(x: v128): v128 {
  // Adding 1.5 * 2^23 rounds x / ln 2 to an integer, which is left in the low bits.
  const shift = f32x4.splat(12582912);
  const doublings = f32x4.mul(f32x4.pmax(x, f32x4.splat(REACH)), f32x4.splat(Mathf.LOG2E));
  const whole = f32x4.add(doublings, shift);
  const rest = f32x4.sub(doublings, f32x4.sub(whole, shift));
  let power = f32x4.add(f32x4.mul(rest, f32x4.splat(0.0013333558)), f32x4.splat(0.009618129));
  power = f32x4.add(f32x4.mul(rest, power), f32x4.splat(0.05550411));
  power = f32x4.add(f32x4.mul(rest, power), f32x4.splat(0.2402265));
  power = f32x4.add(f32x4.mul(rest, power), f32x4.splat(Mathf.LN2));
  power = f32x4.add(f32x4.mul(rest, power), f32x4.splat(1));
  return v128.and(i32x4.add(power, i32x4.shl(whole, 23)), f32x4.gt(x, f32x4.splat(REACH)));
}

/**
 * Turns each row's scores into the gradient of the loss -log P(gold). `golds` is an i32 for each
 * row: its class, or -1 for a gradient of zero. Columns from `classes` up to `columns` are zeroed.
 */
export function softmaxGradients(
  row: usize,
  stride: usize,
  rows: i32,
  classes: i32,
  columns: i32,
  golds: usize,
): void {
  const isClass = i32x4.le_s(i32x4(0, 1, 2, 3), i32x4.splat((classes - 1) & 3));
  for (; rows > 0; rows--, row += stride, golds += 4) {
    const gold = load<i32>(golds);
    if (gold >= 0) {
      // The last vector may reach past the classes, and what it finds there is put back.
      const last = row + ((<usize>((classes - 1) & ~3)) << 2);
      const tail = v128.load(last);
      let largest = v128.bitselect(tail, f32x4.splat(-Infinity), isClass);
      v128.store(last, largest);
      for (let x = row; x < last; x += 16) largest = f32x4.pmax(largest, v128.load(x));
      const best = f32x4.splat(maxLanes(largest));
      let sum = f32x4.splat(0);
      for (let x = row; x <= last; x += 16) {
        const weights = exp(f32x4.sub(v128.load(x), best));
        v128.store(x, weights);
        sum = f32x4.add(sum, weights);
      }
      const factor = f32x4.splat(1 / sumLanes(sum));
      for (let x = row; x <= last; x += 16) v128.store(x, f32x4.mul(factor, v128.load(x)));
      v128.store(last, v128.bitselect(v128.load(last), tail, isClass));
      const right = row + ((<usize>gold) << 2);
      store<f32>(right, load<f32>(right) - 1);
    }
    for (let c = gold < 0 ? 0 : classes; c < columns; c++) store<f32>(row + ((<usize>c) << 2), 0);
  }
}
