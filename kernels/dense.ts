/**
 * The dense first pass: Viterbi inside and outside scores of an unsplit grammar over every span.
 *
 * Scores are saturating i16 logs of at most 0, and each of the four tables is
 * [width][symbol][start], so that a vector covers eight neighbouring spans. Each pair of children
 * is combined over the splits once, and its rules applied after that. Tags occur only at width 1.
 */

@unmanaged
class Dense {
  words: i32;
  symbols: i32;
  tags: i32;
  /** The bytes of one symbol's scores at one width, with room for a vector past the last start. */
  stride: usize;
  /** The range of a list of Group. */
  pairs: usize;
  pairsEnd: usize;
  unariesEnd: usize;
  /** A *bottom* is built by a binary rule or from a word, a *top* may add one unary rule. */
  bottom: usize;
  top: usize;
  bottomOutside: usize;
  topOutside: usize;
}

/** The rules that share their children, as a range of (i16 parent, i16 score). */
@unmanaged
class Group {
  left: i32;
  right: i32;
  from: usize;
  to: usize;
}

const NEVER: i16 = -32768;

@inline
function place(dense: Dense, width: i32, symbol: i32): usize {
  return <usize>(width * dense.symbols + symbol) * dense.stride;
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
function applyRules(group: Group, parents: usize, stride: usize, children: v128): void {
  for (let rule = group.from; rule < group.to; rule += 4) {
    const scores = i16x8.add_sat_s(children, v128.load16_splat(rule, 2));
    raise(parents + <usize>load<u16>(rule) * stride, scores);
  }
}

@inline
function bestOutside(group: Group, parents: usize, stride: usize): v128 {
  let best = i16x8.splat(NEVER);
  for (let rule = group.from; rule < group.to; rule += 4) {
    const parent = v128.load(parents + <usize>load<u16>(rule) * stride);
    best = i16x8.max_s(best, i16x8.add_sat_s(parent, v128.load16_splat(rule, 2)));
  }
  return best;
}

/** Combines one width's pairs of children upward or, if `down`, passes outside scores to them. */
@inline
function sweepPairs(dense: Dense, width: i32, down: bool): void {
  const stride = dense.stride;
  const step = place(dense, 1, 0);
  const starts = (<usize>(dense.words - width + 1)) << 1;
  const parents = (down ? dense.bottomOutside : dense.bottom) + place(dense, width, 0);
  const toOutside = dense.topOutside - dense.top;
  for (let at = dense.pairs; at < dense.pairsEnd; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    const first = group.right < dense.tags ? width - 1 : 1;
    const last = group.left < dense.tags ? 1 : width - 1;
    if (first > last) continue;
    for (let s: usize = 0; s < starts; s += 16) {
      let best = down ? bestOutside(group, parents + s, stride) : i16x8.splat(NEVER);
      if (down && !anyAlive(best)) continue;
      let left = dense.top + place(dense, first, group.left) + s;
      let right = dense.top + place(dense, width - first, group.right) + s + ((<usize>first) << 1);
      for (let k = first; k <= last; k++, left += step, right += 2 - step) {
        if (down) {
          raise(left + toOutside, i16x8.add_sat_s(best, v128.load(right)));
          raise(right + toOutside, i16x8.add_sat_s(best, v128.load(left)));
        } else best = i16x8.max_s(best, i16x8.add_sat_s(v128.load(left), v128.load(right)));
      }
      if (!down && anyAlive(best)) applyRules(group, parents + s, stride, best);
    }
  }
}

/** At first all four tables must hold NEVER, but for the tags' scores at width 1 of `bottom`. */
export function denseInside(dense: Dense, width: i32): void {
  const row = place(dense, width, 0);
  const starts = (<usize>(dense.words - width + 1)) << 1;
  if (width > 1) sweepPairs(dense, width, false);
  memory.copy(dense.top + row, dense.bottom + row, place(dense, 1, 0));
  for (let at = dense.pairsEnd; at < dense.unariesEnd; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    for (let s: usize = 0; s < starts; s += 16) {
      const child = v128.load(dense.bottom + place(dense, width, group.right) + s);
      if (anyAlive(child)) applyRules(group, dense.top + row + s, dense.stride, child);
    }
  }
}

/** Erases the outside scores of one width's items whose best tree scores less than `least`. */
function erase(dense: Dense, width: i32, inside: usize, outside: usize, least: i16): void {
  for (let o = place(dense, width, 0); o < place(dense, width + 1, 0); o += 16) {
    const scores = v128.load(outside + o);
    const alive = i16x8.ge_s(i16x8.add_sat_s(scores, v128.load(inside + o)), i16x8.splat(least));
    v128.store(outside + o, v128.bitselect(scores, i16x8.splat(NEVER), alive));
  }
}

function outsideWidth(dense: Dense, width: i32, least: i16): void {
  const row = place(dense, width, 0);
  const starts = (<usize>(dense.words - width + 1)) << 1;
  erase(dense, width, dense.top, dense.topOutside, least);
  memory.copy(dense.bottomOutside + row, dense.topOutside + row, place(dense, 1, 0));
  for (let at = dense.pairsEnd; at < dense.unariesEnd; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    for (let s: usize = 0; s < starts; s += 16) {
      const best = bestOutside(group, dense.topOutside + row + s, dense.stride);
      raise(dense.bottomOutside + place(dense, width, group.right) + s, best);
    }
  }
  erase(dense, width, dense.bottom, dense.bottomOutside, least);
  if (width > 1) sweepPairs(dense, width, true);
}

/** Leaves an outside score on just the items whose best tree scores at least `least`. */
export function denseOutside(dense: Dense, goal: i32, least: i16): void {
  store<i16>(dense.topOutside + place(dense, dense.words, goal), 0);
  for (let width = dense.words; width >= 1; width--) outsideWidth(dense, width, least);
}
