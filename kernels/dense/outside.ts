/**
 * The dense outside pass, over the tables of layout.ts. It descends only from the items
 * within a beam, so its work grows with their number and not with the grammar. A top gets an outside
 * score only from a tree within the beam, and its symbol is then marked in `survivors`.
 */
import {
  Dense,
  Expansion,
  Group,
  NEVER,
  allocate,
  anyAlive,
  entry,
  joined,
  keep,
  lanesWithin,
  raise,
  rowBytes,
  rowOffset,
} from './layout';

@inline
function outsideOf(dense: Dense, symbol: i32): usize {
  const at = entry(dense.outsides, symbol);
  return at != dense.dead ? at : allocate(dense, dense.outsides, symbol);
}

/** The outside scores of the items whose best tree scores at least `least`, and NEVER for others. */
@inline
function within(outside: v128, inside: v128, least: v128): v128 {
  return keep(outside, i16x8.ge_s(i16x8.add_sat_s(outside, inside), least));
}

/** Erases what is not `within` from the vector at `offset` of a symbol's triangles. */
@inline
function settle(dense: Dense, symbol: i32, offset: usize, lanes: v128, least: v128): v128 {
  const at = entry(dense.outsides, symbol) + offset;
  const scores = within(v128.load(at), v128.load(entry(dense.insides, symbol) + offset), least);
  v128.store(at, v128.bitselect(scores, v128.load(at), lanes));
  return keep(scores, lanes);
}

/** A width's row of `survivors`. */
@inline
function marksOf(dense: Dense, width: i32): usize {
  return dense.survivors + <usize>((width - 1) * dense.symbols);
}

/** The first symbol from this one on that is marked at a width, or one past the last or more. */
@inline
function nextSurvivor(dense: Dense, marks: usize, symbol: i32): i32 {
  for (; symbol < dense.symbols; symbol += 16) {
    const found = i8x16.bitmask(i8x16.ne(v128.load(marks + <usize>symbol), i8x16.splat(0)));
    if (found) return symbol + ctz(found);
  }
  return symbol;
}

/** Returns the address of the start and the end of a symbol's live Expansions. */
function liveExpansions(dense: Dense, symbol: i32): usize {
  const range = dense.live + ((<usize>symbol) << 3);
  if (load<usize>(range)) return range;
  let to = dense.liveFree;
  store<usize>(range, to);
  const end = entry(dense.expansions, symbol * 2 + 1);
  for (let at = entry(dense.expansions, symbol * 2); at < end; at += offsetof<Expansion>()) {
    const pair = changetype<Expansion>(at).group;
    const left = entry(dense.insides, pair.left);
    const right = entry(dense.insides, pair.right);
    // No branch: every one is written, and the next overwrites it unless it is live.
    store<u64>(to, load<u64>(at));
    to +=
      <usize>((<i32>(left != dense.dead)) & (<i32>(right != dense.dead))) * offsetof<Expansion>();
  }
  store<usize>(range, to, 4);
  dense.liveFree = to;
  return range;
}

/** Passes the outside scores of the tops of eight spans to the bottoms. */
function descendUnaries(dense: Dense, width: i32, offset: usize, lanes: v128, least: v128): void {
  const marks = marksOf(dense, width);
  for (let symbol = 0; (symbol = nextSurvivor(dense, marks, symbol)) < dense.symbols; symbol++) {
    const top = keep(v128.load(entry(dense.outsides, symbol) + dense.triangle + offset), lanes);
    if (!anyAlive(top)) continue;
    raise(entry(dense.outsides, symbol) + offset, top);
    const end = entry(dense.expansions, symbol * 2 + 2);
    for (let at = entry(dense.expansions, symbol * 2 + 1); at < end; at += offsetof<Expansion>()) {
      const rule = changetype<Expansion>(at);
      const inside = v128.load(entry(dense.insides, rule.group.right) + offset);
      const scores = within(i16x8.add_sat_s(top, i16x8.splat(<i16>rule.score)), inside, least);
      if (!anyAlive(scores)) continue;
      raise(outsideOf(dense, rule.group.right) + offset, scores);
      store<u8>(marks + <usize>rule.group.right, 1);
    }
  }
}

/** Settles the bottoms, and gathers their outside scores by pair. Lists those pairs' addresses. */
function gatherPairs(dense: Dense, width: i32, offset: usize, lanes: v128, least: v128): void {
  const toOutside = dense.pairOutside - dense.pairs;
  let listed = dense.list;
  const marks = marksOf(dense, width);
  for (let symbol = 0; (symbol = nextSurvivor(dense, marks, symbol)) < dense.symbols; symbol++) {
    const bottom = settle(dense, symbol, offset, lanes, least);
    if (width == 1 || !anyAlive(bottom)) continue;
    const live = liveExpansions(dense, symbol);
    for (
      let at = load<usize>(live), end = load<usize>(live, 4);
      at < end;
      at += offsetof<Expansion>()
    ) {
      const rule = changetype<Expansion>(at);
      const to = changetype<usize>(rule.group) + toOutside;
      const scores = i16x8.add_sat_s(bottom, i16x8.splat(<i16>rule.score));
      // No branch: the pair stays listed only if these are its first scores.
      store<Group>(listed, rule.group);
      listed += (<usize>((<i32>anyAlive(scores)) & (<i32>!anyAlive(v128.load(to))))) << 2;
      raise(to, scores);
    }
  }
  dense.listEnd = listed;
}

/** Passes a pair's outside scores to its children, at byte `s` of their parents' row. */
@inline
function descendPair(
  dense: Dense,
  pair: Group,
  width: i32,
  s: usize,
  gathered: v128,
  least: v128,
): void {
  const lefts = entry(dense.insides, pair.left);
  const rights = entry(dense.insides, pair.right);
  const first = pair.right < dense.tags ? width - 1 : 1;
  const last = pair.left < dense.tags ? 1 : width - 1;
  const firstLeft = lefts + dense.triangle + rowOffset(dense, first) + s;
  const firstRight =
    rights + dense.triangle + rowOffset(dense, width - first) + s + <usize>(first * 2);
  const firstDown = rowBytes(dense, first);
  const firstUp = rowBytes(dense, width - first);
  const lastUp = rowBytes(dense, width - last);
  let inside = i16x8.splat(NEVER);
  for (let left = firstLeft, right = firstRight, down = firstDown, up = firstUp; up <= lastUp;) {
    inside = joined(inside, left, right);
    left += down;
    right -= up;
    down -= 2;
    up += 2;
  }
  const outside = within(gathered, inside, least);
  if (!anyAlive(outside)) return;
  const toLeft = outsideOf(dense, pair.left) - lefts;
  const toRight = outsideOf(dense, pair.right) - rights;
  let leftMark = marksOf(dense, first) + <usize>pair.left;
  let rightMark = marksOf(dense, width - first) + <usize>pair.right;
  for (let left = firstLeft, right = firstRight, down = firstDown, up = firstUp; up <= lastUp;) {
    const kept = within(outside, i16x8.add_sat_s(v128.load(left), v128.load(right)), least);
    if (anyAlive(kept)) {
      raise(left + toLeft, i16x8.add_sat_s(kept, v128.load(right)));
      raise(right + toRight, i16x8.add_sat_s(kept, v128.load(left)));
      store<u8>(leftMark, 1);
      store<u8>(rightMark, 1);
    }
    leftMark += <usize>dense.symbols;
    rightMark -= <usize>dense.symbols;
    left += down;
    right -= up;
    down -= 2;
    up += 2;
  }
}

/**
 * Strikes from the list the pairs with a tag that reach no tree within the beam. Most are such, and
 * a tag allows one split only, so this is done for all of them with no branch.
 */
function siftPairs(dense: Dense, width: i32, s: usize, least: v128): void {
  const insides = dense.insides;
  const tags = dense.tags;
  const toOutside = dense.pairOutside - dense.pairs;
  const word = dense.triangle + s;
  const rest = word + rowOffset(dense, width - 1);
  const lastWord = word + <usize>(2 * (width - 1));
  let kept = dense.list;
  for (let at = dense.list, end = dense.listEnd; at < end; at += 4) {
    const pair = load<Group>(at);
    const opens = pair.left < tags;
    const left = v128.load(entry(insides, pair.left) + select<usize>(word, rest, opens));
    const right = v128.load(entry(insides, pair.right) + select<usize>(rest + 2, lastWord, opens));
    const from = changetype<usize>(pair) + toOutside;
    const gathered = v128.load(from);
    const best = i16x8.add_sat_s(gathered, i16x8.add_sat_s(left, right));
    const isKept =
      (<i32>v128.any_true(i16x8.ge_s(best, least))) | (<i32>(min(pair.left, pair.right) >= tags));
    v128.store(from, keep(gathered, i32x4.splat(-isKept)));
    store<Group>(kept, pair);
    kept += (<usize>isKept) << 2;
  }
  dense.listEnd = kept;
}

function descendPairs(dense: Dense, width: i32, s: usize, least: v128): void {
  siftPairs(dense, width, s, least);
  for (let at = dense.list, end = dense.listEnd; at < end; at += 4) {
    const pair = load<Group>(at);
    const from = changetype<usize>(pair) + dense.pairOutside - dense.pairs;
    const gathered = v128.load(from);
    v128.store(from, i16x8.splat(NEVER));
    descendPair(dense, pair, width, s, gathered, least);
  }
}

/**
 * Leaves an outside score on just the items whose best tree scores at least `least`, which is above
 * NEVER. May be run again.
 */
export function denseOutside(dense: Dense, goal: i32, least: i16): void {
  const free = dense.free;
  for (let symbol = 0; symbol < dense.symbols; symbol++) {
    store<usize>(dense.outsides + ((<usize>symbol) << 2), dense.dead);
  }
  memory.fill(dense.survivors, 0, <usize>(dense.words * dense.symbols));
  memory.fill(dense.live, 0, (<usize>dense.symbols) << 3);
  dense.liveFree = dense.liveRoom;
  const whole = dense.triangle + rowOffset(dense, dense.words);
  if (load<i16>(entry(dense.insides, goal) + whole) < least) return;
  store<u8>(marksOf(dense, dense.words) + <usize>goal, 1);
  store<i16>(outsideOf(dense, goal) + whole, 0);
  const floor = i16x8.splat(least);
  for (let width = dense.words; width >= 1; width--) {
    for (let s: usize = 0; s < rowBytes(dense, width); s += 16) {
      const lanes = lanesWithin(rowBytes(dense, width) - s);
      descendUnaries(dense, width, rowOffset(dense, width) + s, lanes, floor);
      gatherPairs(dense, width, rowOffset(dense, width) + s, lanes, floor);
      descendPairs(dense, width, s, floor);
    }
  }
  dense.free = free;
}
