/**
 * The records of the bounding passes.
 *
 * A cost is an unsigned 16-bit integer that saturates, and a vector holds one row's costs over
 * eight neighbouring spans of one width. The *cell* is such a vector for every row.
 */

/** One way to build a row: the cost of a source, which is a pair's or a row's, plus its own. */
@unmanaged
export class Term {
  /** The address of a vector in a join's `products` or in the program's `cell`. */
  source: usize;
  /** The same cost in both halves, since a 32-bit splat is only a load. */
  cost: u32;
}

/** The terms of one row. For the inside pass their number is a multiple of four. */
@unmanaged
export class Run {
  /** The row that they build. */
  row: usize;
  /** The start of a list of Term. */
  from: usize;
  /** The end of that list. */
  to: usize;
}

/** Four pairs of children that share the left one. Rows count from their join's first rows. */
@unmanaged
export class Fan {
  /** The left child's row. */
  left: usize;
  /** The right child's row in the first pair. */
  first: usize;
  /** The right child's row in the second pair. */
  second: usize;
  /** The right child's row in the third pair. */
  third: usize;
  /** The right child's row in the fourth pair. */
  fourth: usize;
}

/** The binary rules whose children are of the same kinds: phrases, or tags. */
@unmanaged
export class Join {
  /** The first row that can be a left child. */
  leftRow: usize;
  /** How many rows from there on are used. */
  leftRows: usize;
  /** The first row that can be a right child. */
  rightRow: usize;
  /** How many rows from there on are used. */
  rightRows: usize;
  /** The start of a list of Fan. */
  fans: usize;
  /** The end of that list. */
  fansEnd: usize;
  /** Scratch: a vector for each pair of each fan. */
  products: usize;
  /** For the outside pass, a Run for every row of a phrase. */
  runs: usize;
}

/** A bounding grammar. In each list of unary runs, a row's run comes before those that use it. */
@unmanaged
export class Program {
  /** Rows below `phraseRows` exist at every width, the others only at width 1. */
  phraseRows: usize;
  /** How many there are in all. */
  rows: usize;
  /** The start of a list of Join. */
  joins: usize;
  /** The end of that list. */
  joinsEnd: usize;
  /** The start of a list of Run: the rules over two tags, which serve only width 2. */
  tagPairRuns: usize;
  /** The end of that list. */
  tagPairRunsEnd: usize;
  /** The start of a list of Run: all other binary rules. */
  binaryRuns: usize;
  /** The end of that list. */
  binaryRunsEnd: usize;
  /** The start of a list of Run: the unary rules for width 1. */
  wordRuns: usize;
  /** The end of that list. */
  wordRunsEnd: usize;
  /** The start of a list of Run: the unary rules for the other widths. */
  phraseRuns: usize;
  /** The end of that list. */
  phraseRunsEnd: usize;
  /** Scratch. The cell is followed by another one, of allowances. */
  cell: usize;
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
  /** Scratch: for each row, its vectors as the left child of up to eight splits. */
  lefts: usize;
  /** Scratch: the same as the right child. */
  rights: usize;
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

export function strideAt(tables: Tables, width: i32): usize {
  return (<usize>((tables.words - width + 8) & ~7)) << 1;
}

export function boundAt(tables: Tables, width: i32, row: usize, start: i32): usize {
  const first = load<usize>(tables.widths + ((<usize>width) << 2));
  return first + row * strideAt(tables, width) + ((<usize>start) << 1);
}

/** The widths that a join's left child can have: a tag is one word wide. */
export function firstSplit(program: Program, join: Join, width: i32): i32 {
  return join.rightRow >= program.phraseRows ? width - 1 : 1;
}

export function lastSplit(program: Program, join: Join, width: i32): i32 {
  return join.leftRow >= program.phraseRows ? 1 : width - 1;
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
