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
  rows: i32;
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
  /** The sequences' numbers, rising; `third` is -1 in a pair. */
  first: i32;
  second: i32;
  third: i32;
  a: Block;
  b: Block;
  c: Block;
  /** Of a triple: i16[i][j] for each of its pairs, added to the cost of matching those residues. */
  ab: usize;
  ac: usize;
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
  from: u16;
  to: u16;
}

@inline
export function runAt(triple: Projection, i: i32, j: i32): Run {
  return changetype<Run>(triple.table + ((<usize>(i * (triple.b.width + 2) + j)) << 3));
}

/** The whole problem: a node is a position in each sequence. */
@unmanaged
export class Lattice {
  costs: Costs;
  sequences: i32;
  /** Projection[], ordered by their last sequence. */
  projections: usize;
  /** i32[s]: how many projections end at a sequence before s. */
  before: usize;
  /** i32[s] */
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
