/**
 * What the projections say of one node of the lattice. The slack of a move is how far it raises the
 * A* priority: its cost, plus the bound after it, less the bound before. It is never negative.
 */
import { at, Costs, Lattice, Projection, put, runAt, shiftAt, UNREACHABLE } from './records';

@inline
function ofPair(pair: Projection, i: i32, j: i32): i32 {
  return pair.table == 0 ? 0 : at(pair.table, i * (pair.b.width + 1) + j);
}

@inline
function ofTriple(triple: Projection, i: i32, j: i32, k: i32): i32 {
  const run = runAt(triple, i, j);
  return k >= <i32>run.from && k < <i32>run.to ? at(run.cells, k) : UNREACHABLE;
}

/** The bound that one projection gives for the node at hand. */
export function completion(lattice: Lattice, index: i32): i32 {
  const projection = lattice.projection(index);
  const i = lattice.position(projection.first);
  const j = lattice.position(projection.second);
  if (projection.third < 0) return ofPair(projection, i, j);
  return ofTriple(projection, i, j, lattice.position(projection.third));
}

function pairSlacks(costs: Costs, pair: Projection, i: i32, j: i32, slacks: usize): void {
  const base = pair.surcharge - ofPair(pair, i, j);
  for (let move = 0; move < 4; move++) {
    const x = move >> 1 ? pair.a.letter(i) : costs.gap;
    const y = move & 1 ? pair.b.letter(j) : costs.gap;
    const slack = base + costs.of(x, y) + ofPair(pair, i + (move >> 1), j + (move & 1));
    put(slacks, move, slack);
    put(slacks, move + 4, slack);
  }
}

function tripleSlacks(
  costs: Costs,
  triple: Projection,
  i: i32,
  j: i32,
  k: i32,
  slacks: usize,
): void {
  const x = triple.a.letter(i);
  const y = triple.b.letter(j);
  const z = triple.c.letter(k);
  const ab = costs.of(x, y) + shiftAt(triple.ab, i, triple.b, j);
  const ac = costs.of(x, z) + shiftAt(triple.ac, i, triple.c, k);
  const bc = costs.of(y, z) + shiftAt(triple.bc, j, triple.c, k);
  const gap = costs.of(0, costs.gap);
  const base = triple.surcharge - ofTriple(triple, i, j, k);
  const none = base + 3 * costs.of(costs.gap, costs.gap);
  const one = base + 2 * gap + costs.of(costs.gap, costs.gap);
  const two = base + 2 * gap;
  put(slacks, 0, none + ofTriple(triple, i, j, k));
  put(slacks, 1, one + ofTriple(triple, i, j, k + 1));
  put(slacks, 2, one + ofTriple(triple, i + 1, j, k));
  put(slacks, 3, two + ac + ofTriple(triple, i + 1, j, k + 1));
  put(slacks, 4, one + ofTriple(triple, i, j + 1, k));
  put(slacks, 5, two + bc + ofTriple(triple, i, j + 1, k + 1));
  put(slacks, 6, two + ab + ofTriple(triple, i + 1, j + 1, k));
  put(slacks, 7, base + ab + ac + bc + ofTriple(triple, i + 1, j + 1, k + 1));
}

/** Bit 0 of a projected move is its last sequence's, bit 1 its first's and bit 2 a middle one's. */
export function fillSlacks(lattice: Lattice, index: i32): void {
  const projection = lattice.projection(index);
  const slacks = lattice.slacks + ((<usize>index) << 5);
  const i = lattice.position(projection.first);
  const j = lattice.position(projection.second);
  if (projection.third < 0) pairSlacks(lattice.costs, projection, i, j, slacks);
  else tripleSlacks(lattice.costs, projection, i, j, lattice.position(projection.third), slacks);
}

/**
 * Follows a filled triple's best alignment, and returns its number of columns. For each of its three
 * pairs, i32[i] becomes the residue that residue i is matched with, or -1.
 */
export function traceTriple(
  costs: Costs,
  triple: Projection,
  ab: usize,
  ac: usize,
  bc: usize,
): i32 {
  const slacks = memory.data(32);
  let columns = 0;
  for (let i = 0, j = 0, k = 0; ; columns++) {
    tripleSlacks(costs, triple, i, j, k, slacks);
    let move = 7;
    while (move > 0 && at(slacks, move) != 0) move--;
    if (move == 0) break;
    if (move & 2) put(ab, i, move & 4 ? j : -1);
    if (move & 2) put(ac, i++, move & 1 ? k : -1);
    if (move & 4) put(bc, j++, move & 1 ? k : -1);
    k += move & 1;
  }
  return columns;
}
