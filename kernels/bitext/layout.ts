/** The records of a search over bispans. */
import { Agenda } from '../agenda/agenda';

export const SOURCE: u32 = 1;
export const TARGET: u32 = 2;

/** Bits of a corner: whether it is the end of the source span, and of the target span. */
export const SOURCE_END: u32 = 1;
export const TARGET_END: u32 = 2;

@unmanaged
export class Rule {
  /** The symbol that it builds. */
  parent: u32;
  /** In nats. */
  cost: f32;
  /** Its number in the grammar, which the agenda keeps for reading the derivation. */
  number: u32;
  /** The parent in the source projection, or 0 if it has no source words. */
  sourceParent: u32;
  /** The parent in the target projection, or 0 if it has no target words. */
  targetParent: u32;
}

/** The rules that join a symbol to one sibling at one corner. */
@unmanaged
export class SiblingRules {
  /** The other child's symbol. */
  sibling: u32;
  /** The start of a list of Rule. */
  rules: usize;
  /** The end of that list. */
  end: usize;
}

/** A symbol's rules at one corner, with siblings that have words on the same sides. */
@unmanaged
export class CornerRules {
  /** SOURCE_END and TARGET_END, as bits. The symbol is the left child if it has SOURCE_END. */
  corner: u32;
  /** SOURCE and TARGET, as bits: where the siblings have words. */
  siblingSides: u32;
  /** The start of a list of SiblingRules. */
  siblings: usize;
  /** The end of that list. */
  siblingsEnd: usize;
}

@unmanaged
export class Symbol {
  /** The start of a list of CornerRules: the binary rules that have it as a child. */
  binaries: usize;
  /** The end of that list. */
  binariesEnd: usize;
  /** The start of a list of Rule: the unary rules over it. */
  unaries: usize;
  /** The end of that list. */
  unariesEnd: usize;
}

/** One sentence, and what the heuristic knows of it. */
@unmanaged
export class Side {
  /** How many words it has. */
  length: u32;
  /** f32 [span][stride]: the outside cost of each symbol of its projection. */
  outside: usize;
  /** The length of a row of `outside`. If it is 0, all spans share one row of zeros. */
  stride: u32;
  /**
   * For each span of the other sentence, `length + 1` running sums, as f32, of the least that each
   * word here can cost if it has no link into that span.
   */
  wordCosts: usize;
}

@unmanaged
export class BispanSearch {
  /** Its items' own fields are a Bispan. */
  agenda: Agenda;
  /** Symbol [symbolCount] */
  symbols: usize;
  /** How many symbols the grammar has. */
  symbolCount: u32;
  /** The source sentence. */
  source: Side;
  /** The target sentence. */
  target: Side;
  /**
   * By source position, target position and corner: the address of a row that has each symbol's
   * last popped item there, or 0 while there is no such item.
   */
  corners: usize;
  /** Where the next row of `corners` goes. */
  free: usize;
}

/**
 * An item's own fields. Where it has no words it starts and ends at the sentence's length + 1.
 * Four links follow: to the item of its symbol that popped before it with the same corner.
 */
@unmanaged
export class Bispan {
  /** What covers the two spans. */
  symbol: u32;
  /** Its first source word. */
  sourceStart: u8;
  /** The source word after its last. */
  sourceEnd: u8;
  /** Its first target word. */
  targetStart: u8;
  /** The target word after its last. */
  targetEnd: u8;
}
