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
  row: usize;
  from: usize;
  to: usize;
}

/** Four pairs of children: a left one with four right ones, counted from their join's first rows. */
@unmanaged
export class Fan {
  left: usize;
  first: usize;
  second: usize;
  third: usize;
  fourth: usize;
}

/** The binary rules whose children are of the same kinds: phrases, or tags. */
@unmanaged
export class Join {
  leftRow: usize;
  leftRows: usize;
  rightRow: usize;
  rightRows: usize;
  fans: usize;
  fansEnd: usize;
  /** Scratch: a vector for each pair of each fan. */
  products: usize;
  /** For the outside pass, a Run for every row of a phrase. */
  runs: usize;
}

@unmanaged
export class Program {
  /** Rows below `phraseRows` exist at every width, the others only at width 1. */
  phraseRows: usize;
  rows: usize;
  joins: usize;
  joinsEnd: usize;
  /** The runs of the join of two tags, which serves only width 2, and those of all the others. */
  tagPairRuns: usize;
  tagPairRunsEnd: usize;
  binaryRuns: usize;
  binaryRunsEnd: usize;
  /** The unary runs for width 1, and for the others. A row's run comes before those that use it. */
  wordRuns: usize;
  wordRunsEnd: usize;
  phraseRuns: usize;
  phraseRunsEnd: usize;
  /** Scratch. The cell is followed by another one, of allowances. */
  cell: usize;
}

/** One sentence's tables: [width][row][start], with the starts padded to whole vectors. */
@unmanaged
export class Tables {
  words: i32;
  /** By width, the address of its bounds. */
  widths: usize;
  /** How far each allowance lies after its bound. */
  apart: usize;
  /** Scratch: up to eight splits' vectors for each row, of the left children and of the right ones. */
  lefts: usize;
  rights: usize;
}

/** An item that may be in a tree that is cheap enough. */
@unmanaged
export class Survivor {
  start: i32;
  row: usize;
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
