/**
 * The records of the bounding passes, and the survivors that they leave.
 *
 * A cost is an unsigned 16-bit integer that saturates, and a vector holds one row's costs over
 * eight neighbouring spans of one width. The *cell* is such a vector for every row.
 */

/** The most splits that one sweep over the pairs takes. */
export const SPLITS: i32 = 8;

/** How many fractions ten bits can write. */
export const LOG_STEPS: i32 = 1024;

/** One way to build a row: the cost of a source, which is a pair's or a row's, plus its own. */
@unmanaged
export class Term {
  /** The address of a vector in a join's `products` or in the program's `cell`. */
  source: usize;
  /** The same cost in both halves, since a 32-bit splat is only a load. */
  cost: u32;
}

/** Terms of one row. */
@unmanaged
export class Run {
  /** The row that they build. */
  row: usize;
  /** The start of a list of Term. */
  from: usize;
  /** The end of that list. */
  to: usize;
}

/**
 * Four runs that the inside pass takes side by side, since most are too short to pay for a loop of
 * their own. Their terms follow this record in turns, and a shorter run repeats its last.
 */
@unmanaged
export class Bundle {
  /** The address in the cell of the first run's row. */
  a: usize;
  /** The second's. */
  b: usize;
  /** The third's. */
  c: usize;
  /** The fourth's. */
  d: usize;
  /** The end of their terms, where the next Bundle starts. */
  end: usize;
}

/** Unary rules, once for each pass. */
@unmanaged
export class Unaries {
  /** For the outside pass: Run [row]. */
  runs: usize;
  /** For the inside pass: the first Bundle. A row's come before those that use it. */
  bundles: usize;
  /** The end of the last. */
  bundlesEnd: usize;
}

/** For the inside pass: those of a join's rules that have one tag as a child, or all if none is a tag. */
@unmanaged
export class Part {
  /** The address in the program's `operands` of that tag's cheapest top. */
  tag: usize;
  /** The start of its pairs in a list like the join's `children`. Their number is even. */
  children: usize;
  /** The end of them. */
  childrenEnd: usize;
  /** The address of the first pair's product. */
  products: usize;
  /** The first Bundle. */
  bundles: usize;
  /** The end of the last. */
  bundlesEnd: usize;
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
  /** If neither is: the start of a list of Fan. */
  fans: usize;
  /** The end of that list. */
  fansEnd: usize;
  /** If neither is: u32 [pair], its left child's row. */
  lefts: usize;
  /** u32 [pair][2]: its children's addresses in the program's `operands`. */
  children: usize;
  /** Scratch: a vector for each pair. All joins use the same, which keeps it in the cache. */
  products: usize;
  /** For the outside pass: Run [row], whose sources are those vectors. */
  runs: usize;
  /** The start of a list of Part. */
  parts: usize;
  /** The end of that list. */
  partsEnd: usize;
  /** For each Part of a tag, one with a single rule for each true rule, which costs no more. */
  summaries: usize;
}

/** A bounding grammar. */
@unmanaged
export class Program {
  /** Rows below `phraseRows` exist at every width, the others only at width 1. */
  phraseRows: usize;
  /** How many there are in all. */
  rows: usize;
  /** How many rows, from `phraseRows` on, are the tags that can be children. */
  tagChildRows: usize;
  /** The row of the first tag's first bottom. The other substates' follow it. */
  wordRow: usize;
  /** i32 [row]: substate * 2, plus 1 for a top; or -1 for a row that stands for any substate. */
  items: usize;
  /** The row whose bound is the least of all the phrases' tops. */
  cheapestRow: usize;
  /** Where a tag costs this much over all of a vector's spans, its summary stands for its rules. */
  unlikelyTag: u32;
  /** The start of a list of Join. */
  joins: usize;
  /** The end of that list. */
  joinsEnd: usize;
  /** The Unaries for width 1. */
  wordRules: usize;
  /** The Unaries for the other widths. */
  phraseRules: usize;
  /** Scratch: the cell, which holds bounds in the inside pass and allowances in the outside pass. */
  cell: usize;
  /** Scratch: two more cells, for the children of a join with one split. */
  operands: usize;
  /** Scratch, all 0 between cells: a bit for each row whose allowance has yet to be passed on. */
  raised: usize;
  /** The same for each row that has an allowance. */
  allowed: usize;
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
  /** Span [width - 1][start], with a start for each word. */
  spans: usize;
  /** How many substates the tags have. */
  tagSubstates: usize;
  /** f64 [word][substate]: P(word | tag, substate). */
  wordWeights: usize;
  /** f64 [word]: the natural log of its heaviest weight, from which its costs are counted. */
  heaviest: usize;
  /** f64 [LOG_STEPS]: by the first ten bits of a fraction, the log of 1 plus the next such fraction. */
  logs: usize;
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

/** An item that may be in a tree that is cheap enough, with its best true derivation so far. */
@unmanaged
export class Survivor {
  /** In nats. Infinite until it has a derivation. */
  cost: f64;
  /** Numbered through all symbols. */
  substate: i32;
  /** A derivation of it that costs this many units is in no tree that is cheap enough. */
  allowance: u32;
  /** The next Survivor of its list, or 0. */
  next: usize;
  /** -1 for a word, and for a top that is its own bottom. */
  rule: i32;
  /** A bottom's left child. 0 for a word and for a top. */
  left: usize;
  /** A bottom's right child, or the bottom under a top. 0 for a word. */
  right: usize;
}

/** A span's two lists of survivors. The substates ascend in each. */
@unmanaged
export class Span {
  /** The first Survivor below the unary rule, or 0. */
  bottoms: usize;
  /** The first above it, or 0. */
  tops: usize;
}

/** The entry of a list of u32. */
@inline
export function entry(list: usize, index: usize): usize {
  return load<usize>(list + (index << 2));
}

export function spanAt(tables: Tables, width: i32, start: i32): Span {
  const span = <usize>((width - 1) * tables.words + start);
  return changetype<Span>(tables.spans + span * offsetof<Span>());
}

export function unariesAt(program: Program, width: i32): Unaries {
  return changetype<Unaries>(width == 1 ? program.wordRules : program.phraseRules);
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
