/** The records of a search over bispans. */
import { Agenda } from '../agenda/agenda';

export const SOURCE: u32 = 1;
export const TARGET: u32 = 2;

/** Bits of a corner: whether it is the end of the source span, and of the target span. */
export const SOURCE_END: u32 = 1;
export const TARGET_END: u32 = 2;

@unmanaged
export class Rule {
  parent: u32;
  cost: f32;
  number: u32;
  /** The parent in each projection; 0 where it has no words. */
  sourceParent: u32;
  targetParent: u32;
}

/** The rules that join a symbol to one sibling in one way. They lie from `rules` up to `end`. */
@unmanaged
export class Meeting {
  sibling: u32;
  rules: usize;
  end: usize;
}

/** A symbol's meetings at one corner, with siblings that have words on the same sides. */
@unmanaged
export class Approach {
  /** The symbol is the left child if this is a source end. */
  corner: u32;
  siblingSides: u32;
  meetings: usize;
  meetingsEnd: usize;
}

@unmanaged
export class Symbol {
  approaches: usize;
  approachesEnd: usize;
  unaries: usize;
  unariesEnd: usize;
}

/** One sentence, and what the heuristic knows of it. */
@unmanaged
export class Side {
  length: u32;
  /** Outside costs: a row of `stride` f32 for each span. With a stride of 0, one row of zeros. */
  outside: usize;
  stride: u32;
  /**
   * For each span of the other sentence, `length + 1` running sums, as f32, of the least that each
   * word here can cost if it has no link into that span.
   */
  wordCosts: usize;
}

@unmanaged
export class Search {
  agenda: Agenda;
  symbols: usize;
  symbolCount: u32;
  source: Side;
  target: Side;
  /**
   * By source position, target position and corner: the address of a row that has each symbol's
   * last popped item there, or 0 while there is no such item.
   */
  corners: usize;
  /** Room for more such rows. */
  free: usize;
}

/**
 * An item's own fields. Where it has no words it starts and ends at the sentence's length + 1.
 * Four links follow: to the item of its symbol that popped before it with the same corner.
 */
@unmanaged
export class Bispan {
  symbol: u32;
  sourceStart: u8;
  sourceEnd: u8;
  targetStart: u8;
  targetEnd: u8;
}
