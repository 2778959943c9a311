/**
 * The tables of the dense pass, which gives an unsplit grammar's Viterbi scores over every span.
 *
 * Scores are saturating i16 logs of at most 0. A *triangle* holds one symbol's: [width][start] with
 * no padding, so that a vector covers eight neighbouring spans; lanes past a row's end are masked.
 * Triangles come in twos. The *bottom* is built by a binary rule or from a word, and the *top* may
 * add one unary rule. A symbol gets its triangles with its first score, and until then shares the
 * dead ones, so a large grammar pays for what the sentence uses.
 */

@unmanaged
export class Dense {
  /** The length of the sentence. */
  words: i32;
  /** How many the grammar has. */
  symbols: i32;
  /** How many of them are tags, which come first. */
  tags: i32;
  /** The start of a list of Group, with one for each pair of children. */
  pairs: usize;
  /** The end of those, and the start of a Group for each child of a unary rule. */
  pairsEnd: usize;
  /** The end of those. */
  unariesEnd: usize;
  /** The start of a copy of the Groups whose children are both phrases. */
  phrasePairs: usize;
  /** The end of that list. */
  phrasePairsEnd: usize;
  /** Per tag, where its TagRules with it on the left and on the right start; then where they end. */
  tagRules: usize;
  /** Per symbol, where its binary and its unary Expansions start; then where they end. */
  expansions: usize;
  /** Scratch, per symbol: where its *live* Expansions start, or 0 if not yet listed; and their end. */
  live: usize;
  /** Scratch: room for every binary Expansion. A live one is binary, and its children have scores. */
  liveRoom: usize;
  /** The start of what is left of that room. */
  liveFree: usize = 0;
  /** A vector for each pair, NEVER between uses. */
  pairOutside: usize;
  /** Scratch: space for a Group for each pair. */
  list: usize;
  /** The end of the groups that are in `list`. */
  listEnd: usize;
  /** u32 [symbol]: the address of its inside triangles. */
  insides: usize;
  /** u32 [symbol]: the address of its outside triangles. */
  outsides: usize;
  /** The bottoms and then the unary tops of the width being built: [symbol][start], padded. */
  rows: usize;
  /** u8 [width - 1][symbol]: whether any span has an outside score. */
  survivors: usize;
  /** The bytes of a triangle, with room for two vectors past its end. */
  triangle: usize;
  /** Two triangles of NEVER, which the symbols with no score share. */
  dead: usize;
  /** The next triangles to give out. */
  free: usize;
}

/** The rules that share their children. */
@unmanaged
export class Group {
  /** The left child, or -1 for unary rules. */
  left: i32;
  /** The right child, or the only one. */
  right: i32;
  /** The start of a list of GroupRule. */
  from: usize;
  /** The end of that list. */
  to: usize;
}

/** A rule, less the children that its Group has. */
@unmanaged
export class GroupRule {
  /** The symbol that it builds. */
  parent: u16;
  /** The log of its probability, in the pass's units. */
  score: i16;
}

/** A binary rule, as listed under a tag among its children. With two tags, under the left one. */
@unmanaged
export class TagRule {
  /** The other child. */
  sibling: u16;
  /** The symbol that it builds. */
  parent: u16;
  /** The log of its probability, in the pass's units. */
  score: i16;
}

/** A rule, as listed under its parent. */
@unmanaged
export class Expansion {
  /** The Group that has its children. */
  group: Group;
  /** The log of its probability, in the pass's units. */
  score: i32;
}

export const NEVER: i16 = -32768;

@inline
export function entry(table: usize, index: i32): usize {
  return load<usize>(table + ((<usize>index) << 2));
}

/** Gives a symbol triangles in `table`, all NEVER. */
export function allocate(dense: Dense, table: usize, symbol: i32): usize {
  const from = dense.free;
  const end = from + 2 * dense.triangle;
  for (let at = from; at < end; at += 32) {
    v128.store(at, i16x8.splat(NEVER));
    v128.store(at, i16x8.splat(NEVER), 16);
  }
  dense.free = end;
  store<usize>(table + ((<usize>symbol) << 2), from);
  return from;
}

@inline
export function rowOffset(dense: Dense, width: i32): usize {
  return <usize>((width - 1) * (2 * dense.words + 2 - width));
}

@inline
export function rowBytes(dense: Dense, width: i32): usize {
  return (<usize>(dense.words - width + 1)) << 1;
}

@inline
export function raise(to: usize, scores: v128): void {
  v128.store(to, i16x8.max_s(v128.load(to), scores));
}

@inline
export function anyAlive(scores: v128): bool {
  return v128.any_true(v128.xor(scores, i16x8.splat(NEVER)));
}

@inline
export function keep(scores: v128, lanes: v128): v128 {
  return v128.bitselect(scores, i16x8.splat(NEVER), lanes);
}

/** The lanes within the first `bytes` of a vector. */
@inline
export function lanesWithin(bytes: usize): v128 {
  return i16x8.lt_s(i16x8(0, 2, 4, 6, 8, 10, 12, 14), i16x8.splat(<i16>bytes));
}

/** The better of `best` and the sum of two children's scores. */
@inline
export function joined(best: v128, left: usize, right: usize): v128 {
  return i16x8.max_s(best, i16x8.add_sat_s(v128.load(left), v128.load(right)));
}
