/**
 * The records of the bounding passes.
 *
 * A cost is an unsigned 16-bit integer that saturates, and a vector holds one row's costs over
 * eight neighbouring spans of one width. The *cell* is such a vector for every row.
 */

/** The most splits that one sweep over the pairs takes. */
export const SPLITS: i32 = 8;

/** One way to build a row: the cost of a source, which is a pair's or a row's, plus its own. */
@unmanaged
export class Term {
  /** The address of a vector in a join's `products` or in the program's `cell`. */
  source: usize;
  /** The same cost in both halves, since a 32-bit splat is only a load. */
  cost: u32;
}

/** The terms of one row. The last is repeated until their number is a multiple of four. */
@unmanaged
export class Run {
  /** The row that they build. */
  row: usize;
  /** The start of a list of Term. */
  from: usize;
  /** The end of that list. */
  to: usize;
}

/** The pairs of children that share their right one. */
@unmanaged
export class Fan {
  /** The right child's row. */
  right: usize;
  /** The end of its pairs in the join's `lefts`. They follow the last fan's, and their number is even. */
  end: usize;
}

/** The binary rules whose children are of the same kinds: phrases, or tags. */
@unmanaged
export class Join {
  /** 1 if the left children are tags. */
  hasTagLeft: u32;
  /** 1 if the right children are tags. */
  hasTagRight: u32;
  /** The start of a list of Fan. */
  fans: usize;
  /** The end of that list. */
  fansEnd: usize;
  /** u32 [pair]: its left child's row. */
  lefts: usize;
  /** The end of that list. */
  leftsEnd: usize;
  /** u32 [pair]: its right child's row. */
  rights: usize;
  /** Scratch: a vector for each pair. All joins use the same, which keeps it in the cache. */
  products: usize;
  /** For the outside pass: Run [row], for every row of a phrase. */
  runsByRow: usize;
  /** The start of a list of Run: those that are not empty. */
  runs: usize;
  /** The end of that list. */
  runsEnd: usize;
}

/** A bounding grammar. In each list of unary runs, a row's run comes before those that use it. */
@unmanaged
export class Program {
  /** Rows below `phraseRows` exist at every width, the others only at width 1. */
  phraseRows: usize;
  /** How many there are in all. */
  rows: usize;
  /** How many rows, from `phraseRows` on, are the tags that can be children. */
  tagChildRows: usize;
  /** The row whose bound is the least of all the phrases' tops. */
  cheapestRow: usize;
  /** The start of a list of Join. */
  joins: usize;
  /** The end of that list. */
  joinsEnd: usize;
  /** The start of a list of Run: the unary rules for width 1. */
  wordRuns: usize;
  /** The end of that list. */
  wordRunsEnd: usize;
  /** The start of a list of Run: the unary rules for the other widths. */
  phraseRuns: usize;
  /** The end of that list. */
  phraseRunsEnd: usize;
  /** Scratch: the cell, which holds bounds in the inside pass and allowances in the outside pass. */
  cell: usize;
  /** Scratch: two more cells, for the children of a join with one split. */
  operands: usize;
}

/** One sentence's tables: [width][row][start], with the starts padded to whole vectors. */
@unmanaged
export class Tables {
  /** The length of the sentence. */
  words: i32;
  /** By width, the address of its bounds. */
  widths: usize;
  /** How far each allowance lies after its bound. */
  apart: usize;
  /** How many rows, from the first, are the phrases that can be children. */
  childRows: usize;
  /** Their bounds again, as left children: [block][row][SPLITS] of vectors. See `leftAt`. */
  lefts: usize;
  /** Scratch: a Split for each word. */
  splits: usize;
}

/** Where the children of one split are, for the outside pass. */
@unmanaged
export class Split {
  /** The address of the first row's bounds as the left child. */
  lefts: usize;
  /** How far apart the left child's rows are. */
  leftStride: usize;
  /** The address of the first row's bounds as the right child. */
  rights: usize;
  /** How far apart the right child's rows are. */
  rightStride: usize;
  /** A rule that costs this much is too dear, even with the cheapest children. */
  limit: u32;
}

/** An item that may be in a tree that is cheap enough. */
@unmanaged
export class Survivor {
  /** Its first word. */
  start: i32;
  /** Its symbol in the bounding grammar. */
  row: usize;
  /** A derivation of it that costs this much is in no tree that is cheap enough. */
  allowance: u32;
}

export function rowsAt(program: Program, width: i32): usize {
  return width == 1 ? program.rows : program.phraseRows;
}

@inline
export function strideAt(tables: Tables, width: i32): usize {
  return (<usize>((tables.words - width + 8) & ~7)) << 1;
}

@inline
export function boundAt(tables: Tables, width: i32, row: usize, start: i32): usize {
  const first = load<usize>(tables.widths + ((<usize>width) << 2));
  return first + row * strideAt(tables, width) + ((<usize>start) << 1);
}

/**
 * The first row's vector in `lefts`. A block has the SPLITS widths of one sweep, for one vector of
 * starts. The blocks form a triangle, as the spans do.
 */
export function leftAt(tables: Tables, width: i32, start: i32): usize {
  const diagonal = (start >> 3) + (width - 1) / SPLITS;
  const block = <usize>(((diagonal * (diagonal + 1)) >> 1) + (start >> 3));
  return tables.lefts + ((block * tables.childRows * SPLITS + <usize>((width - 1) % SPLITS)) << 4);
}

/** The widths that a join's left child can have: a tag is one word wide. */
export function firstSplit(join: Join, width: i32): i32 {
  return join.hasTagRight ? width - 1 : 1;
}

export function lastSplit(join: Join, width: i32): i32 {
  return join.hasTagLeft ? 1 : width - 1;
}

export function copyVectors(
  to: usize,
  toStep: usize,
  from: usize,
  step: usize,
  count: usize,
): void {
  for (const end = to + count * toStep; to < end; to += toStep, from += step) {
    v128.store(to, v128.load(from));
  }
}
