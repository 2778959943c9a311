/**
 * A rule's block of substate weights, which both EM and the chart apply.
 *
 * A block keeps only some combinations of child substates, in *quads*: one left substate with four
 * neighbouring right substates. A unary rule's quads have its child on the right, and left 0.
 * `quads` holds a u16 each: left << 8 | first right. `weights` is f32 [parent][quad][4], as
 * probabilities. A *row* is any f32 [quad][4] vector.
 */
import { addScaled, clear, sumLanes } from './vector';

@unmanaged
export class Block {
  /** How many substates the parent has. */
  parents: i32;
  /** The length of one row, in bytes. */
  bytes: usize;
  /** u16 [quad]: left << 8 | first right. */
  quads: usize;
  /** f32 [parent][quad][4]: probabilities. */
  weights: usize;
}

export function leftOffset(quad: u32): usize {
  return (<usize>(quad >> 8)) << 2;
}

export function rightOffset(quad: u32): usize {
  return (<usize>(quad & 255)) << 2;
}

/** The semiring's addition: `best` is true for Viterbi. */
export function plus(a: v128, b: v128, best: bool): v128 {
  return best ? f32x4.pmax(a, b) : f32x4.add(a, b);
}

/** The sum of each of four vectors' lanes, as one vector. */
@inline
export function sumFour(a: v128, b: v128, c: v128, d: v128, best: bool): v128 {
  a = plus(v128.shuffle<f32>(a, b, 0, 4, 1, 5), v128.shuffle<f32>(a, b, 2, 6, 3, 7), best);
  c = plus(v128.shuffle<f32>(c, d, 0, 4, 1, 5), v128.shuffle<f32>(c, d, 2, 6, 3, 7), best);
  return plus(v128.shuffle<f64>(a, c, 0, 2), v128.shuffle<f64>(a, c, 1, 3), best);
}

/** row = the products of the children's scores. */
export function multiplyChildren(block: Block, left: usize, right: usize, row: usize): void {
  for (let q = block.quads, end = row + block.bytes; row < end; q += 2, row += 16) {
    const quad = <u32>load<u16>(q);
    const l = v128.load32_splat(left + leftOffset(quad));
    v128.store(row, f32x4.mul(l, v128.load(right + rightOffset(quad))));
  }
}

@inline
function apply(block: Block, row: usize, gate: usize, inside: usize, best: bool): void {
  const bytes = block.bytes;
  const last = block.weights + <usize>(block.parents - 1) * bytes;
  for (let w0 = block.weights, p = 0; p < block.parents; p += 4, w0 += bytes << 2) {
    const open = v128.load(gate + ((<usize>p) << 2));
    if (!v128.any_true(open)) continue;
    // Lanes past the last parent read its row again, and their gates are shut.
    const w1 = min(w0 + bytes, last);
    const w2 = min(w1 + bytes, last);
    const w3 = min(w2 + bytes, last);
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let o: usize = 0; o < bytes; o += 16) {
      const children = v128.load(row + o);
      a = plus(a, f32x4.mul(children, v128.load(w0 + o)), best);
      b = plus(b, f32x4.mul(children, v128.load(w1 + o)), best);
      c = plus(c, f32x4.mul(children, v128.load(w2 + o)), best);
      d = plus(d, f32x4.mul(children, v128.load(w3 + o)), best);
    }
    const to = inside + ((<usize>p) << 2);
    v128.store(to, plus(v128.load(to), f32x4.mul(open, sumFour(a, b, c, d, best)), best));
  }
}

/** inside[p] += gate[p] * sum of weights[p] * row */
export function applySum(block: Block, row: usize, gate: usize, inside: usize): void {
  apply(block, row, gate, inside, false);
}

/** The same, with max in place of both sums. */
export function applyMax(block: Block, row: usize, gate: usize, inside: usize): void {
  apply(block, row, gate, inside, true);
}

/** row = sum of outside[p] * weights[p], skipping the parents whose outside score is zero. */
export function applyOutside(block: Block, outside: usize, row: usize): void {
  const bytes = block.bytes;
  let held: usize = 0;
  let heldScore: f32 = 0;
  clear(row, bytes);
  for (let w = block.weights, p = 0; p < block.parents; p++, w += bytes) {
    const score = load<f32>(outside + ((<usize>p) << 2));
    if (score == 0) continue;
    if (held == 0) {
      held = w;
      heldScore = score;
      continue;
    }
    // Two parents a sweep halve the traffic to `row`.
    const a = f32x4.splat(heldScore);
    const b = f32x4.splat(score);
    for (let o: usize = 0; o < bytes; o += 16) {
      const both = f32x4.add(f32x4.mul(a, v128.load(held + o)), f32x4.mul(b, v128.load(w + o)));
      v128.store(row + o, f32x4.add(v128.load(row + o), both));
    }
    held = 0;
  }
  if (held != 0) addScaled(row, held, heldScore, bytes);
}

/** Adds to each child's outside scores its share of `row`, given its sibling's inside scores. */
export function spreadOutside(
  block: Block,
  row: usize,
  left: usize,
  right: usize,
  leftOutside: usize,
  rightOutside: usize,
): void {
  const end = row + block.bytes;
  let q = block.quads;
  while (row < end) {
    const l = leftOffset(load<u16>(q));
    const sibling = v128.load32_splat(left + l);
    let sum = f32x4.splat(0);
    do {
      const r = rightOffset(load<u16>(q));
      const share = v128.load(row);
      sum = f32x4.add(sum, f32x4.mul(share, v128.load(right + r)));
      const to = rightOutside + r;
      v128.store(to, f32x4.add(v128.load(to), f32x4.mul(share, sibling)));
      q += 2;
      row += 16;
    } while (row < end && leftOffset(load<u16>(q)) == l);
    store<f32>(leftOutside + l, load<f32>(leftOutside + l) + sumLanes(sum));
  }
}

/** outside = factor * outside, or zero where the posterior inside * outside is at most `least`. */
export function keepLikely(
  outside: usize,
  inside: usize,
  factor: f32,
  least: f32,
  to: usize,
  bytes: usize,
): bool {
  let any = f32x4.splat(0);
  for (let o: usize = 0; o < bytes; o += 16) {
    const score = v128.load(outside + o);
    const likely = f32x4.gt(f32x4.mul(score, v128.load(inside + o)), f32x4.splat(least));
    v128.store(to + o, v128.and(f32x4.mul(score, f32x4.splat(factor)), likely));
    any = v128.or(any, likely);
  }
  return v128.any_true(any);
}
