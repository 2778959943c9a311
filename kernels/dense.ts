/**
 * The dense pass: Viterbi inside and outside scores of an unsplit grammar over every span.
 *
 * Scores are saturating i16 logs of at most 0. Each symbol has four *triangles*, [width][start]
 * with no padding, so that a vector covers eight neighbouring spans; lanes past a row's end are
 * masked. Each pair of children is combined over the splits once, and its rules applied after that.
 * Nothing is written for a symbol until a span has it, so a large grammar pays for what it uses.
 *
 * src/chart/dense-tables.ts writes these records, field by field in the same order.
 */

@unmanaged
class Dense {
  words: i32;
  symbols: i32;
  tags: i32;
  /** The range of a list of Group: the pairs, then the children of unary rules. */
  pairs: usize;
  pairsEnd: usize;
  unariesEnd: usize;
  /** Per symbol, where its binary and its unary Expansions start; and at last where they end. */
  expansions: usize;
  /** A vector for each pair, NEVER between uses. */
  pairOutside: usize;
  /** Room for the address of every pair: those that the sentence's tags allow; those in use. */
  usable: usize;
  usableEnd: usize;
  pending: usize;
  /** Extent [symbol], zero at first. */
  extents: usize;
  /** The bottoms and then the unary tops of the width being built: [symbol][start], padded. */
  rows: usize;
  /** The bytes of a triangle, with room for a vector past its end; and [symbol][4] of them. */
  triangle: usize;
  triangles: usize;
  /** u8 [width - 1][symbol]: whether any span has an outside score. Other rows hold anything. */
  survivors: usize;
}

// A *bottom* is built by a binary rule or from a word, and a *top* may add one unary rule.
const BOTTOM: usize = 0;
const TOP: usize = 1;
const OUTSIDE: usize = 2;

/** The rules that share their children, as a range of (u16 parent, i16 score). */
@unmanaged
class Group {
  left: i32;
  right: i32;
  from: usize;
  to: usize;
}

/** A rule as its parent sees it. */
@unmanaged
class Expansion {
  group: Group;
  score: i32;
}

@unmanaged
class Extent {
  /** The least and the greatest width with an inside score, or 0. Narrower rows hold anything. */
  first: u16;
  last: u16;
  /** Whether the outside triangles have been cleared. */
  reached: u32;
}

const NEVER: i16 = -32768;

@inline
function extentOf(dense: Dense, symbol: i32): Extent {
  return changetype<Extent>(dense.extents + <usize>symbol * offsetof<Extent>());
}

@inline
function triangleOf(dense: Dense, symbol: i32, which: usize): usize {
  return dense.triangles + (((<usize>symbol) << 2) + which) * dense.triangle;
}

@inline
function rowOffset(words: i32, width: i32): usize {
  return <usize>((width - 1) * (2 * words + 2 - width));
}

@inline
function startBytes(dense: Dense, width: i32): usize {
  return (<usize>(dense.words - width + 1)) << 1;
}

@inline
function raise(to: usize, scores: v128): void {
  v128.store(to, i16x8.max_s(v128.load(to), scores));
}

@inline
function anyAlive(scores: v128): bool {
  return v128.any_true(v128.xor(scores, i16x8.splat(NEVER)));
}

@inline
function keep(scores: v128, lanes: v128): v128 {
  return v128.bitselect(scores, i16x8.splat(NEVER), lanes);
}

/** The lanes within the first `bytes` of a vector. */
@inline
function lanesWithin(bytes: usize): v128 {
  return i16x8.lt_s(i16x8(0, 2, 4, 6, 8, 10, 12, 14), i16x8.splat(<i16>bytes));
}

@inline
function applyRules(group: Group, parents: usize, stride: usize, children: v128): void {
  for (let rule = group.from, end = group.to; rule < end; rule += 4) {
    const scores = i16x8.add_sat_s(children, v128.load16_splat(rule, 2));
    raise(parents + <usize>load<u16>(rule) * stride, scores);
  }
}

/**
 * The best sum of a pair's tops over the splits of eight spans, from byte `s` of their row. If
 * `down`, it passes `outside` on to the children instead.
 */
@inline
function sweepSplits(
  dense: Dense,
  pair: Group,
  width: i32,
  s: usize,
  down: bool,
  outside: v128,
): v128 {
  const lefts = extentOf(dense, pair.left);
  const rights = extentOf(dense, pair.right);
  const first = max(max(<i32>lefts.first, 1), width - <i32>rights.last);
  const last = min(<i32>lefts.last, width - max(<i32>rights.first, 1));
  let best = i16x8.splat(NEVER);
  if (first > last) return best;
  const toOutside = OUTSIDE * dense.triangle;
  let left = triangleOf(dense, pair.left, TOP) + rowOffset(dense.words, first) + s;
  let right = triangleOf(dense, pair.right, TOP) + rowOffset(dense.words, width - first) + s;
  right += (<usize>first) << 1;
  let leftStep = startBytes(dense, first);
  let rightStep = startBytes(dense, width - first);
  for (const end = startBytes(dense, last + 1); leftStep != end; leftStep -= 2, rightStep += 2) {
    if (down) {
      // The minimum keeps a dead lane dead, whatever lies past the end of a row.
      raise(left + toOutside, i16x8.min_s(outside, i16x8.add_sat_s(outside, v128.load(right))));
      raise(right + toOutside, i16x8.min_s(outside, i16x8.add_sat_s(outside, v128.load(left))));
    } else best = i16x8.max_s(best, i16x8.add_sat_s(v128.load(left), v128.load(right)));
    left += leftStep;
    right -= rightStep;
  }
  return best;
}

function buildBottoms(dense: Dense, width: i32, stride: usize): void {
  const starts = startBytes(dense, width);
  for (let s: usize = 0; s < starts; s += 16) {
    const lanes = lanesWithin(starts - s);
    const parents = dense.rows + s;
    for (let at = dense.usable, end = dense.usableEnd; at < end; at += 4) {
      const pair = load<Group>(at);
      const best = keep(sweepSplits(dense, pair, width, s, false, lanes), lanes);
      if (anyAlive(best)) applyRules(pair, parents, stride, best);
    }
  }
}

/** Moves the finished rows to the triangles, and leaves NEVER in their place. */
function storeRows(dense: Dense, width: i32, stride: usize): void {
  const toUnary = <usize>dense.symbols * stride;
  const offset = rowOffset(dense.words, width);
  for (let symbol = width > 1 ? dense.tags : 0; symbol < dense.symbols; symbol++) {
    const row = dense.rows + <usize>symbol * stride;
    const extent = extentOf(dense, symbol);
    let best = i16x8.splat(NEVER);
    for (let at = row; at < row + stride; at += 16) {
      best = i16x8.max_s(best, i16x8.max_s(v128.load(at), v128.load(at + toUnary)));
    }
    if (anyAlive(best)) extent.last = <u16>width;
    if (extent.last == 0) continue;
    if (extent.first == 0) extent.first = <u16>width;
    let to = triangleOf(dense, symbol, BOTTOM) + offset;
    for (let at = row; at < row + stride; at += 16, to += 16) {
      v128.store(to, v128.load(at));
      v128.store(to + dense.triangle, i16x8.max_s(v128.load(at), v128.load(at + toUnary)));
      v128.store(at, i16x8.splat(NEVER));
      v128.store(at + toUnary, i16x8.splat(NEVER));
    }
  }
}

@inline
function isAbsentTag(dense: Dense, symbol: i32): bool {
  return symbol < dense.tags && extentOf(dense, symbol).last == 0;
}

function listUsablePairs(dense: Dense): void {
  let end = dense.usable;
  for (let at = dense.pairs; at < dense.pairsEnd; at += offsetof<Group>()) {
    const pair = changetype<Group>(at);
    if (isAbsentTag(dense, pair.left) || isAbsentTag(dense, pair.right)) continue;
    store<Group>(end, pair);
    end += 4;
  }
  dense.usableEnd = end;
}

/** Builds one width, from 1 up. At first `rows` must hold NEVER, but for the words' tags. */
export function denseInside(dense: Dense, width: i32): void {
  const stride = (startBytes(dense, width) + 15) & ~15;
  if (width > 1) buildBottoms(dense, width, stride);
  const tops = dense.rows + <usize>dense.symbols * stride;
  for (let at = dense.pairsEnd; at < dense.unariesEnd; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    for (let s: usize = 0; s < stride; s += 16) {
      const child = v128.load(dense.rows + <usize>group.right * stride + s);
      if (anyAlive(child)) applyRules(group, tops + s, stride, child);
    }
  }
  storeRows(dense, width, stride);
  if (width == 1) listUsablePairs(dense);
}

/** Clears a symbol's outside triangles when it first gets a score there. */
function reach(dense: Dense, symbol: i32): void {
  const extent = extentOf(dense, symbol);
  if (extent.reached) return;
  extent.reached = 1;
  const from = triangleOf(dense, symbol, OUTSIDE);
  for (let at = from, end = from + 2 * dense.triangle; at < end; at += 16) {
    v128.store(at, i16x8.splat(NEVER));
  }
}

@inline
function hasWidth(extent: Extent, width: i32): bool {
  return <i32>extent.first <= width && width <= <i32>extent.last;
}

/** The outside scores of the items whose best tree scores at least `least`, and NEVER for others. */
@inline
function within(outside: v128, inside: v128, least: v128): v128 {
  return keep(outside, i16x8.ge_s(i16x8.add_sat_s(outside, inside), least));
}

/** Erases what is not `within` from a vector of one layer, given by its inside scores' address. */
@inline
function settle(dense: Dense, inside: usize, lanes: v128, least: v128): v128 {
  const at = inside + OUTSIDE * dense.triangle;
  const scores = within(v128.load(at), v128.load(inside), least);
  v128.store(at, v128.bitselect(scores, v128.load(at), lanes));
  return keep(scores, lanes);
}

/** Settles the tops of eight spans, and passes their outside scores to the bottoms. */
function descendUnaries(dense: Dense, width: i32, s: usize, lanes: v128, least: v128): void {
  const offset = rowOffset(dense.words, width) + s;
  for (let symbol = 0; symbol < dense.symbols; symbol++) {
    if (!extentOf(dense, symbol).reached || !hasWidth(extentOf(dense, symbol), width)) continue;
    const top = settle(dense, triangleOf(dense, symbol, TOP) + offset, lanes, least);
    if (!anyAlive(top)) continue;
    raise(triangleOf(dense, symbol, OUTSIDE) + offset, top);
    markSurvivor(dense, width, symbol);
    const ranges = dense.expansions + ((<usize>symbol) << 3);
    for (
      let at = load<usize>(ranges, 4);
      at < load<usize>(ranges, 8);
      at += offsetof<Expansion>()
    ) {
      const rule = changetype<Expansion>(at);
      const child = rule.group.right;
      if (!hasWidth(extentOf(dense, child), width)) continue;
      const inside = v128.load(triangleOf(dense, child, BOTTOM) + offset);
      const scores = within(i16x8.add_sat_s(top, i16x8.splat(<i16>rule.score)), inside, least);
      if (!anyAlive(scores)) continue;
      reach(dense, child);
      raise(triangleOf(dense, child, OUTSIDE) + offset, scores);
    }
  }
}

@inline
function markSurvivor(dense: Dense, width: i32, symbol: i32): void {
  store<u8>(dense.survivors + <usize>((width - 1) * dense.symbols + symbol), 1);
}

/** Settles the bottoms, gathers their outside scores by pair, and returns the end of `pending`. */
function gatherPairs(dense: Dense, width: i32, s: usize, lanes: v128, least: v128): usize {
  const offset = rowOffset(dense.words, width) + s;
  const toOutside = dense.pairOutside - dense.pairs;
  let end = dense.pending;
  for (let symbol = 0; symbol < dense.symbols; symbol++) {
    if (!extentOf(dense, symbol).reached || !hasWidth(extentOf(dense, symbol), width)) continue;
    const bottom = settle(dense, triangleOf(dense, symbol, BOTTOM) + offset, lanes, least);
    if (!anyAlive(bottom)) continue;
    markSurvivor(dense, width, symbol);
    if (width == 1) continue;
    const ranges = dense.expansions + ((<usize>symbol) << 3);
    for (let at = load<usize>(ranges); at < load<usize>(ranges, 4); at += offsetof<Expansion>()) {
      const rule = changetype<Expansion>(at);
      const to = changetype<usize>(rule.group) + toOutside;
      const scores = i16x8.add_sat_s(bottom, i16x8.splat(<i16>rule.score));
      // No branch: the pair stays listed only if these are its first scores.
      store<Group>(end, rule.group);
      end += (<usize>((<i32>anyAlive(scores)) & (<i32>!anyAlive(v128.load(to))))) << 2;
      raise(to, scores);
    }
  }
  return end;
}

function descendPairs(dense: Dense, width: i32, s: usize, end: usize, least: v128): void {
  for (let at = dense.pending; at < end; at += 4) {
    const pair = load<Group>(at);
    const from = changetype<usize>(pair) + dense.pairOutside - dense.pairs;
    const inside = sweepSplits(dense, pair, width, s, false, least);
    const outside = within(v128.load(from), inside, least);
    v128.store(from, i16x8.splat(NEVER));
    if (!anyAlive(outside)) continue;
    reach(dense, pair.left);
    reach(dense, pair.right);
    sweepSplits(dense, pair, width, s, true, outside);
  }
}

/**
 * Leaves an outside score on just the items whose best tree scores at least `least`, which is above
 * NEVER. The goal must have an inside score. May be run again.
 */
export function denseOutside(dense: Dense, goal: i32, least: i16): void {
  for (let symbol = 0; symbol < dense.symbols; symbol++) extentOf(dense, symbol).reached = 0;
  memory.fill(dense.survivors, 0, <usize>(dense.words * dense.symbols));
  reach(dense, goal);
  store<i16>(triangleOf(dense, goal, TOP + OUTSIDE) + rowOffset(dense.words, dense.words), 0);
  const floor = i16x8.splat(least);
  for (let width = dense.words; width >= 1; width--) {
    const starts = startBytes(dense, width);
    for (let s: usize = 0; s < starts; s += 16) {
      const lanes = lanesWithin(starts - s);
      descendUnaries(dense, width, s, lanes, floor);
      descendPairs(dense, width, s, gatherPairs(dense, width, s, lanes, floor), floor);
    }
  }
}
