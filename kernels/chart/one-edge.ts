/**
 * A rule's block applied to a single pair of children. After pruning, most substates of both have
 * no score, so the quads that have one are listed first, and only those are read.
 * `list` gets the byte offset of each in a row, as a u32; `row` gets its product of the children.
 */
import { Block, leftOffset, plus, rightOffset, sumFour } from '../block';

/** Returns the end of `list`. */
export function listQuads(
  block: Block,
  left: usize,
  right: usize,
  factor: f32,
  list: usize,
  row: usize,
): usize {
  const scale = f32x4.splat(factor);
  for (let q = block.quads, o: usize = 0, bytes = block.bytes; o < bytes; q += 2, o += 16) {
    const quad = <u32>load<u16>(q);
    const first = f32x4.mul(scale, v128.load32_splat(left + leftOffset(quad)));
    const both = f32x4.mul(first, v128.load(right + rightOffset(quad)));
    const isLive = <usize>v128.any_true(both);
    v128.store(row, both);
    store<usize>(list, o);
    row += isLive << 4;
    list += isLive << 2;
  }
  return list;
}

/** inside[p] += gate[p] * sum of weights[p] * row, or the same with max if `best`. */
@inline
export function applyListed(
  block: Block,
  list: usize,
  end: usize,
  row: usize,
  gate: usize,
  inside: usize,
  best: bool,
): void {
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
    for (let at = list, from = row; at < end; at += 4, from += 16) {
      const o = load<usize>(at);
      const children = v128.load(from);
      a = plus(a, f32x4.mul(children, v128.load(w0 + o)), best);
      b = plus(b, f32x4.mul(children, v128.load(w1 + o)), best);
      c = plus(c, f32x4.mul(children, v128.load(w2 + o)), best);
      d = plus(d, f32x4.mul(children, v128.load(w3 + o)), best);
    }
    const to = inside + ((<usize>p) << 2);
    v128.store(to, plus(v128.load(to), f32x4.mul(open, sumFour(a, b, c, d, best)), best));
  }
}

/** For the listed quads, row = sum of outside[p] * weights[p] over the parents that have a score. */
export function outsideListed(
  block: Block,
  list: usize,
  end: usize,
  outside: usize,
  row: usize,
): void {
  for (let at = list, to = row; at < end; at += 4, to += 16) v128.store(to, f32x4.splat(0));
  for (let w = block.weights, p = 0; p < block.parents; p++, w += block.bytes) {
    const score = v128.load32_splat(outside + ((<usize>p) << 2));
    if (!v128.any_true(score)) continue;
    for (let at = list, to = row; at < end; at += 4, to += 16) {
      v128.store(to, f32x4.add(v128.load(to), f32x4.mul(score, v128.load(w + load<usize>(at)))));
    }
  }
}
