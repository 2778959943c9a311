/** The dependency chart's records. index.ts explains heads, halves and links. */

/** The tables of one side, for the inside or for the outside pass. */
@unmanaged
export class Halves {
  /** [head][boundary] */
  open: usize;
  closed: usize;
  /** `closed` again, as [boundary][head]. */
  ending: usize;
  /** [head][dependent] */
  links: usize;
}

@unmanaged
export class Side {
  /** -1 to the left, 1 to the right. */
  step: i32;
  /** [head][bin of distance] */
  stops: usize;
  inside: Halves;
  outside: Halves;
}

@unmanaged
export class Chart {
  words: i32;
  heads: i32;
  /** The bytes of a row over boundaries, and of one over heads. */
  boundaryRow: usize;
  headRow: usize;
  /** i32: each head's word, and each word's first head. */
  positions: usize;
  firsts: usize;
  /** [head][dependent][bin of distance]: four bins, and so one vector. */
  attachments: usize;
  roots: usize;
  /** By boundary less the head's position, which may be negative: the four bytes of its bin's lane. */
  lanes: usize;
  left: Side;
  right: Side;
}
