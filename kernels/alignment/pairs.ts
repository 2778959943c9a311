/** Needleman-Wunsch from the end backwards, on two sequences or two blocks of aligned rows. */
import { at, Block, Costs, Projection, put } from './records';

/** Row `index` of the scratch space. Row x, for each letter x, holds its profile. */
@inline
export function scratchRow(costs: Costs, block: Block, index: i32): usize {
  return costs.scratch + ((<usize>(index * (block.width + 8))) << 2);
}

/** The profile of a letter is its cost against each column of the block. */
export function fillProfiles(costs: Costs, block: Block): void {
  const counts = memory.data(256 * 4);
  memory.fill(costs.scratch, 0, scratchRow(costs, block, costs.gap + 1) - costs.scratch);
  for (let y = 0; y < block.width; y++) {
    for (let row = 0; row < block.rows; row++) put(counts, block.letter(y, row), 0);
    for (let row = 0; row < block.rows; row++) {
      const letter = block.letter(y, row);
      put(counts, letter, at(counts, letter) + 1);
    }
    for (let row = 0; row < block.rows; row++) {
      const letter = block.letter(y, row);
      const count = at(counts, letter);
      if (count == 0) continue;
      put(counts, letter, 0);
      for (let x = 0; x <= costs.gap; x++) {
        const profile = scratchRow(costs, block, x);
        put(profile, y, at(profile, y) + count * costs.of(x, letter));
      }
    }
  }
}

/** What a new column of gaps costs within the block. */
function gapColumn(costs: Costs, block: Block): i32 {
  return ((block.rows * (block.rows - 1)) >> 1) * costs.of(costs.gap, costs.gap);
}

/** The cost of column x of `a` against gaps in `b`. */
function againstGaps(costs: Costs, a: Block, x: i32, b: Block): i32 {
  let sum = 0;
  for (let row = 0; row < a.rows; row++) sum += costs.of(a.letter(x, row), costs.gap);
  return sum * b.rows + gapColumn(costs, b);
}

/** table[x][y] is the cheapest completion from there, less what the columns cost within themselves. */
function fill(costs: Costs, a: Block, b: Block, surcharge: i32, table: usize): void {
  const width = b.width;
  const bytes = (<usize>width) << 2;
  const skipping = scratchRow(costs, b, costs.gap + 1);
  const best = scratchRow(costs, b, costs.gap + 2);
  fillProfiles(costs, b);
  for (let y = 0; y < width; y++) put(skipping, y, againstGaps(costs, b, y, a) + surcharge);

  let row = table + <usize>a.width * (bytes + 4);
  put(row, width, 0);
  for (let y = width - 1; y >= 0; y--) put(row, y, at(row, y + 1) + at(skipping, y));
  for (let x = a.width - 1; x >= 0; x--) {
    const below = row;
    row -= bytes + 4;
    let sums = below + 4;
    for (let r = 0; r < a.rows; r++, sums = best) {
      const profile = scratchRow(costs, b, a.letter(x, r));
      for (let o: usize = 0; o < bytes; o += 16) {
        v128.store(best + o, i32x4.add(v128.load(sums + o), v128.load(profile + o)));
      }
    }
    const down = againstGaps(costs, a, x, b) + surcharge;
    for (let o: usize = 0; o < bytes; o += 16) {
      const both = i32x4.add(v128.load(best + o), i32x4.splat(surcharge));
      v128.store(best + o, i32x4.min_s(both, i32x4.add(v128.load(below + o), i32x4.splat(down))));
    }
    let value = at(below, width) + down;
    put(row, width, value);
    for (let y = width - 1; y >= 0; y--) {
      value = min(at(best, y), value + at(skipping, y));
      put(row, y, value);
    }
  }
}

/** Fills the pair's table, and returns the cost of its best alignment. */
export function fillPair(costs: Costs, pair: Projection): i32 {
  fill(costs, pair.a, pair.b, pair.surcharge, pair.table);
  return at(pair.table, 0);
}

/**
 * Turns a pair's table into its slack: how much more than the best alignment the best one through
 * each place costs. `reversed` is the table of the two sequences read backwards.
 */
export function turnIntoSlack(table: usize, reversed: usize, cells: i32): void {
  const best = at(table, 0);
  for (let i = 0; i < cells; i++) put(table, i, at(table, i) + at(reversed, cells - 1 - i) - best);
}

/** Writes the best alignment of two blocks as a block's letters, `a` on top. Returns its width. */
export function alignBlocks(costs: Costs, a: Block, b: Block, table: usize, letters: usize): i32 {
  fill(costs, a, b, 0, table);
  const stride = b.width + 1;
  let columns = 0;
  for (let x = 0, y = 0; x < a.width || y < b.width; columns++) {
    let takesA = x < a.width;
    let takesB = y < b.width;
    if (takesA && takesB) {
      const here = x * stride + y;
      let both = at(table, here + stride + 1);
      for (let r = 0; r < a.rows; r++) both += at(scratchRow(costs, b, a.letter(x, r)), y);
      if (both != at(table, here)) {
        takesA = at(table, here + stride) + againstGaps(costs, a, x, b) == at(table, here);
        takesB = !takesA;
      }
    }
    for (let r = 0; r < a.rows; r++) store<u8>(letters++, a.letter(takesA ? x : a.width, r));
    for (let r = 0; r < b.rows; r++) store<u8>(letters++, b.letter(takesB ? y : b.width, r));
    x += <i32>takesA;
    y += <i32>takesB;
  }
  return columns;
}
