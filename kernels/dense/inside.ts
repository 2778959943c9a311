/**
 * The dense inside pass, over the tables of layout.ts. Each pair of phrases is combined over
 * the splits once, and its rules applied after that. A tag allows one split only, and its rules are
 * skipped wherever no word has it.
 */
import {
  Dense,
  Group,
  NEVER,
  TagRule,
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
function applyRules(group: Group, parents: usize, stride: usize, children: v128): void {
  for (let rule = group.from, end = group.to; rule < end; rule += 4) {
    const scores = i16x8.add_sat_s(children, v128.load16_splat(rule, 2));
    raise(parents + <usize>load<u16>(rule) * stride, scores);
  }
}

/** Lists the pairs of phrases that both have scores, with their tops' addresses for children. */
function listPairs(dense: Dense): void {
  const insides = dense.insides;
  const dead = dense.dead;
  const toTop = dense.triangle;
  let end = dense.list;
  for (
    let at = dense.phrasePairs, last = dense.phrasePairsEnd;
    at < last;
    at += offsetof<Group>()
  ) {
    const pair = changetype<Group>(at);
    const left = entry(insides, pair.left);
    const right = entry(insides, pair.right);
    // No branch: every pair is written, and the next one overwrites it unless it is usable.
    const usable = (<i32>(left != dead)) & (<i32>(right != dead));
    v128.store(end, v128.load(at));
    changetype<Group>(end).left = <i32>(left + toTop);
    changetype<Group>(end).right = <i32>(right + toTop);
    end += <usize>usable * offsetof<Group>();
  }
  dense.listEnd = end;
}

/** Builds eight spans from byte `s` of their row or, if `twice`, sixteen. */
@inline
function joinPhrases(dense: Dense, width: i32, s: usize, stride: usize, twice: bool): void {
  const lanes = lanesWithin(rowBytes(dense, width) - s - (twice ? 16 : 0));
  const parents = dense.rows + s;
  const firstRight = rowOffset(dense, width - 1) + s + 2;
  const longest = rowBytes(dense, 1);
  const shortest = rowBytes(dense, width - 1);
  for (let at = dense.list, end = dense.listEnd; at < end; at += offsetof<Group>()) {
    const pair = changetype<Group>(at);
    let left = <usize>pair.left + s;
    let right = <usize>pair.right + firstRight;
    let best = i16x8.splat(NEVER);
    let next = best;
    for (let down = longest, up = shortest; up <= longest; down -= 2, up += 2) {
      best = joined(best, left, right);
      if (twice) next = joined(next, left + 16, right + 16);
      left += down;
      right -= up;
    }
    if (twice) next = keep(next, lanes);
    else best = keep(best, lanes);
    for (let rule = pair.from, last = pair.to; rule < last; rule += 4) {
      const to = parents + <usize>load<u16>(rule) * stride;
      const score = v128.load16_splat(rule, 2);
      raise(to, i16x8.add_sat_s(best, score));
      if (twice) raise(to + 16, i16x8.add_sat_s(next, score));
    }
  }
}

/** Builds eight spans from their first word's tags or, if `side` is 1, from their last word's. */
function joinTags(dense: Dense, width: i32, s: usize, stride: usize, side: i32): void {
  const lanes = lanesWithin(rowBytes(dense, width) - s);
  const parents = dense.rows + s;
  const insides = dense.insides;
  const toWord = dense.triangle + s + <usize>(side * 2 * (width - 1));
  const toSibling = dense.triangle + rowOffset(dense, width - 1) + s + <usize>(2 - side * 2);
  for (let tag = 0; tag < dense.tags; tag++) {
    const words = keep(v128.load(entry(insides, tag) + toWord), lanes);
    if (!anyAlive(words)) continue;
    const end = entry(dense.tagRules, tag * 2 + side + 1);
    for (let at = entry(dense.tagRules, tag * 2 + side); at < end; at += offsetof<TagRule>()) {
      const rule = changetype<TagRule>(at);
      const children = i16x8.add_sat_s(words, v128.load(entry(insides, rule.sibling) + toSibling));
      const score = v128.load16_splat(at, offsetof<TagRule>('score'));
      raise(parents + <usize>rule.parent * stride, i16x8.add_sat_s(children, score));
    }
  }
}

function buildBottoms(dense: Dense, width: i32, stride: usize): void {
  let s: usize = 0;
  for (; s + 16 < stride; s += 32) joinPhrases(dense, width, s, stride, true);
  if (s < stride) joinPhrases(dense, width, s, stride, false);
  for (s = 0; s < stride; s += 16) {
    for (let side = 0; side < 2; side++) joinTags(dense, width, s, stride, side);
  }
}

function buildTops(dense: Dense, stride: usize): void {
  const tops = dense.rows + <usize>dense.symbols * stride;
  for (let at = dense.pairsEnd; at < dense.unariesEnd; at += offsetof<Group>()) {
    const group = changetype<Group>(at);
    for (let s: usize = 0; s < stride; s += 16) {
      const child = v128.load(dense.rows + <usize>group.right * stride + s);
      if (anyAlive(child)) applyRules(group, tops + s, stride, child);
    }
  }
}

/** Moves the finished rows to the triangles, and leaves NEVER in their place. */
function storeRows(dense: Dense, width: i32, stride: usize): void {
  const toUnary = <usize>dense.symbols * stride;
  const toTop = dense.triangle;
  const offset = rowOffset(dense, width);
  for (let symbol = width > 1 ? dense.tags : 0; symbol < dense.symbols; symbol++) {
    const row = dense.rows + <usize>symbol * stride;
    let to = entry(dense.insides, symbol);
    if (to == dense.dead) {
      let best = i16x8.splat(NEVER);
      for (let at = row; at < row + stride; at += 16) {
        best = i16x8.max_s(best, i16x8.max_s(v128.load(at), v128.load(at + toUnary)));
      }
      if (!anyAlive(best)) continue;
      to = allocate(dense, dense.insides, symbol);
    }
    to += offset;
    for (let at = row; at < row + stride; at += 16, to += 16) {
      v128.store(to, v128.load(at));
      v128.store(to + toTop, i16x8.max_s(v128.load(at), v128.load(at + toUnary)));
      v128.store(at, i16x8.splat(NEVER));
      v128.store(at + toUnary, i16x8.splat(NEVER));
    }
  }
}

/** Builds one width, from 1 up. At first `rows` must hold NEVER, but for the words' tags. */
export function denseInside(dense: Dense, width: i32): void {
  const stride = (rowBytes(dense, width) + 15) & ~15;
  const free = dense.free;
  if (width > 1) buildBottoms(dense, width, stride);
  buildTops(dense, stride);
  storeRows(dense, width, stride);
  if (dense.free != free) listPairs(dense);
}

export { denseOutside } from './outside';
