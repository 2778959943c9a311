/** The dependency chart's records. dependency.ts explains heads, halves and links. */

/** The tables of one side, for the inside or for the outside pass. */
@unmanaged
export class Halves {
  /** f32 [head][boundary]: the halves that have not stopped. */
  open: usize;
  /** f32 [head][boundary]: the halves that have. */
  closed: usize;
  /** `closed` again, as [boundary][head]. */
  ending: usize;
  /** f32 [head][dependent]: the links. */
  links: usize;
}

@unmanaged
export class Side {
  /** -1 to the left, 1 to the right. */
  step: i32;
  /** f32 [head][bin of distance]: the cost of stopping. */
  stops: usize;
  /** Its inside costs. */
  inside: Halves;
  /** Its outside costs. */
  outside: Halves;
}

@unmanaged
export class Chart {
  /** The length of the sentence. */
  words: i32;
  /** How many pairs of a word and a tag it has. */
  heads: i32;
  /** The bytes of a row over boundaries. */
  boundaryRow: usize;
  /** The bytes of a row over heads. */
  headRow: usize;
  /** i32 [head]: its word. */
  positions: usize;
  /** i32 [word + 1]: its first head. */
  firsts: usize;
  /** [head][dependent][bin of distance]: four bins, and so one vector. */
  attachments: usize;
  /** f32 [head]: the cost of its heading the sentence. */
  roots: usize;
  /** By boundary less the head's position, which may be negative: the four bytes of its bin's lane. */
  lanes: usize;
  /** The halves to the left of their heads. */
  left: Side;
  /** The halves to the right. */
  right: Side;
}
