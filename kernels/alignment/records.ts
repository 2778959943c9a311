/** The records of multiple sequence alignment. */

/** Real costs stay under a quarter of this, so anything over half of it means "no way on". */
export const UNREACHABLE: i32 = 1 << 30;

@inline
export function at(list: usize, index: i32): i32 {
  return load<i32>(list + ((<usize>index) << 2));
}

@inline
export function put(list: usize, index: i32, value: i32): void {
  store<i32>(list + ((<usize>index) << 2), value);
}

@unmanaged
export class Costs {
  /** i32[letter][letter], where the last letter is the gap. */
  table: usize;
  /** The gap's number as a letter, which is also the number of other letters. */
  gap: i32;
  /** Room for `gap + 4` rows as long as the widest block and 8 more. */
  scratch: usize;

  @inline
  of(x: i32, y: i32): i32 {
    return at(this.table, x * (this.gap + 1) + y);
  }
}

/** Rows that are aligned with each other. A sequence is a block of one row. */
@unmanaged
export class Block {
  /** u8[column][row], followed by a column of gaps. */
  letters: usize;
  /** How many sequences it has. */
  rows: i32;
  /** How many columns it has. */
  width: i32;

  @inline
  letter(column: i32, row: i32 = 0): i32 {
    return load<u8>(this.letters + <usize>(column * this.rows + row));
  }
}

/** The alignment of two or three of the sequences alone. */
@unmanaged
export class Projection {
  /** Added to the cost of every column. */
  surcharge: i32;
  /**
   * The cheapest completion from each place. For a pair i32[i][j], or 0 where there is no bound.
   * For a triple Run[i][j], with a row and a column of empty runs to spare.
   */
  table: usize;
  /** The lowest of its sequences' numbers. */
  first: i32;
  /** The next of them. */
  second: i32;
  /** The highest in a triple, or -1 in a pair. */
  third: i32;
  /** The sequence `first`. */
  a: Block;
  /** The sequence `second`. */
  b: Block;
  /** The sequence `third`. */
  c: Block;
  /**
   * In a triple, i16[i][j]: added to the cost of matching residue i of `a` with residue j of `b`.
   */
  ab: usize;
  /** The same for `a` and `c`. */
  ac: usize;
  /** The same for `b` and `c`. */
  bc: usize;
}

/** The shifts of residue i against each of `other`'s. The row after the last residue's is zeros. */
@inline
export function shiftRow(shifts: usize, i: i32, other: Block): usize {
  return shifts + ((<usize>(i * (other.width + 1))) << 1);
}

@inline
export function shiftAt(shifts: usize, i: i32, other: Block, j: i32): i32 {
  return load<i16>(shiftRow(shifts, i, other) + ((<usize>j) << 1));
}

/** The places (i, j, from) up to (i, j, to) of a triple. Four unreachable cells follow them. */
@unmanaged
export class Run {
  /** Where cell 0 would be. */
  cells: usize;
  /** Its first position in the third sequence. */
  from: u16;
  /** The position after its last, or 0 if the run is empty. */
  to: u16;
}

@inline
export function runAt(triple: Projection, i: i32, j: i32): Run {
  return changetype<Run>(triple.table + ((<usize>(i * (triple.b.width + 2) + j)) << 3));
}

/** The whole problem: a node is a position in each sequence. */
@unmanaged
export class Lattice {
  /** The cost of each pair of letters. */
  costs: Costs;
  /** How many there are. */
  sequences: i32;
  /** Projection[], ordered by their last sequence. */
  projections: usize;
  /** i32[s]: how many projections end at a sequence before s. */
  before: usize;
  /** i32[s]: the length of each sequence. */
  lengths: usize;
  /** u16[s], padded with zeros to whole words: the node at hand. */
  node: usize;
  /** Room for i32[projection][8]: the slack of each projected move. */
  slacks: usize;

  @inline
  projection(index: i32): Projection {
    return changetype<Projection>(this.projections + <usize>index * offsetof<Projection>());
  }

  @inline
  position(s: i32): i32 {
    return load<u16>(this.node + <usize>(s << 1));
  }

  @inline
  setPosition(s: i32, position: i32): void {
    store<u16>(this.node + <usize>(s << 1), position);
  }
}
