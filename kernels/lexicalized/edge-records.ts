/**
 * The records of the joint model's chart. Its states are numbered for each sentence, from 0.
 *
 * A *cell* is a state over a span. A *row* has a cost for each head, so a vector covers eight heads.
 * Costs are saturating u16, on the PCFG's grid. A row's address is that of head 0, although it is
 * stored only for the heads that it can have, and then padded to whole vectors.
 */

/** The cost of an edge that has no derivation. It also pads a cell's rows. */
export const UNREACHED: u16 = 65535;

@unmanaged
export class Cell {
  /** A row over the span's heads: the edges that a word or a binary rule made. 0 if none. */
  bottom: usize;
  /** The same, after at most one unary rule. */
  top: usize;
  /** A row over all heads: the cheapest top as a dependent of each. 0 if it cannot be one. */
  hook: usize;
}

/** A rule that the sentence can use, listed under its parent. */
@unmanaged
export class Step {
  /** The state of the head child. */
  head: u16;
  /** The state of the dependent, if the rule is binary. */
  dependent: u16;
  /** 1 if the dependent is on the right. */
  side: u16;
  /** 1 once it has been listed as wanted. */
  isWanted: u16 = 0;
  /** Its number in the PCFG. */
  rule: i32;
  /** A row over all heads with the rule's cost, or 0 until an edge needs that. */
  costs: usize;
}

/** A cell to build. */
@unmanaged
export class Task {
  /** Its state. */
  state: u16;
  /** Its first word. */
  start: u16;
  /** A bottom is kept if its cost and its two estimates come to less than this. 0 once built. */
  bottomLimit: u16;
  /** The same for a top. */
  topLimit: u16;
}

@unmanaged
export class EdgeChart {
  /** The length of the sentence. */
  words: i32;
  /** How many states it uses. */
  states: i32;
  /** i32 [word + 1]: its first head. */
  firsts: usize;
  /** The bytes of a row over all heads, with a vector to spare. */
  rowBytes: usize;
  /** Cell [end][start below it][state], all zeros at first. */
  cells: usize;
  /** u64 [end / 64][start][state]: a bit for each end at which a cell has a top. */
  ends: usize;
  /** u64 [start / 64][end][state]: the same for each start. */
  starts: usize;
  /** Per state, where its binary and its unary Steps start; then where they end. */
  steps: usize;
  /**
   * u32 [state]: 0 if it is never a dependent. Otherwise u32 [its own head]: a row over all heads
   * with the cost of attaching to each, or 0 until an edge needs that row.
   */
  attachments: usize;
  /** u32 [state]: a row over all heads, with one part of an edge's estimate. */
  stateEstimates: usize;
  /** u32 [start]: a row with the other part, for the spans of the width that is being built. */
  spanEstimates: usize = 0;
  /** The end of a list of the addresses of the Steps that need their `costs`. */
  wanted: usize = 0;
  /** Where the next row goes. */
  free: usize = 0;
  /** How many edges have been kept. */
  edges: f64 = 0;
}
