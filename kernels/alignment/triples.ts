/**
 * Cheapest completions of three sequences, kept only where the slack of their three pairs is within
 * a limit (Carrillo and Lipman 1988): a tube round the best alignments instead of the whole cube.
 */
import { fillProfiles, scratchRow } from './pairs';
import { at, Costs, Projection, put, Run, runAt, shiftAt, shiftRow, UNREACHABLE } from './records';

/** Whether any of the four places from k on is within the limit. */
@inline
function anyWithin(ac: usize, bc: usize, k: i32, limit: v128): bool {
  const offset = (<usize>k) << 2;
  return v128.any_true(
    i32x4.le_s(i32x4.add(v128.load(ac + offset), v128.load(bc + offset)), limit),
  );
}

/** Sets the ends of each run from the pairs' tables of slack. Returns the bytes that the cells need. */
export function layOutTriple(triple: Projection, ab: usize, ac: usize, bc: usize, limit: i32): f64 {
  const end = triple.c.width + 1;
  let cells: f64 = 4;
  for (let i = 0; i <= triple.a.width; i++) {
    const acRow = ac + ((<usize>(i * end)) << 2);
    let first = 0;
    let last = end;
    while (first < last && at(acRow, first) > limit) first++;
    while (first < last && at(acRow, last - 1) > limit) last--;
    for (let j = 0; j <= triple.b.width; j++) {
      const left = limit - at(ab, i * (triple.b.width + 1) + j);
      if (left < 0) continue;
      const bcRow = bc + ((<usize>(j * end)) << 2);
      let from = first;
      let to = last;
      while (from < to && !anyWithin(acRow, bcRow, from, i32x4.splat(left))) from += 4;
      while (from < to && !anyWithin(acRow, bcRow, to - 4, i32x4.splat(left))) to -= 4;
      if (from >= to) continue;
      runAt(triple, i, j).from = <u16>from;
      runAt(triple, i, j).to = <u16>to;
      cells += to - from + 4;
    }
  }
  return cells * 4;
}

/** Lowers `best` by the two columns that start with these residues; one past the last is a gap. */
@inline
function relax(costs: Costs, triple: Projection, run: Run, next: Run, i: i32, j: i32): void {
  if (next.to == 0) return;
  const x = triple.a.letter(i);
  const y = triple.b.letter(j);
  const ac = shiftRow(triple.ac, i, triple.c);
  const bc = shiftRow(triple.bc, j, triple.c);
  const best = scratchRow(costs, triple.c, costs.gap + 1);
  const ofX = scratchRow(costs, triple.c, x);
  const ofY = scratchRow(costs, triple.c, y);
  const shared = costs.of(x, y) + shiftAt(triple.ab, i, triple.b, j) + triple.surcharge;
  const withLetter = i32x4.splat(shared);
  const withGap = i32x4.splat(shared + costs.of(x, costs.gap) + costs.of(y, costs.gap));
  const cells = next.cells;
  const end = (<usize>min(<i32>run.to, <i32>next.to)) << 2;
  for (let o = (<usize>max(<i32>run.from, <i32>next.from - 1)) << 2; o < end; o += 16) {
    const column = i32x4.add(withLetter, i32x4.add(v128.load(ofX + o), v128.load(ofY + o)));
    const shifts = i32x4.add(v128.load16x4_s(ac + (o >> 1)), v128.load16x4_s(bc + (o >> 1)));
    const advance = i32x4.add(v128.load(cells + o + 4), i32x4.add(column, shifts));
    const stay = i32x4.add(v128.load(cells + o), withGap);
    v128.store(best + o, i32x4.min_s(v128.load(best + o), i32x4.min_s(advance, stay)));
  }
}

/** Fills the runs that `layOutTriple` made, in the room that it asked for. Returns the best cost. */
export function fillTriple(costs: Costs, triple: Projection, room: usize): i32 {
  const gap = costs.gap;
  const best = scratchRow(costs, triple.c, gap + 1);
  const thirdAlone = 2 * costs.of(0, gap) + costs.of(gap, gap) + triple.surcharge;
  const unreachable = i32x4.splat(UNREACHABLE);
  fillProfiles(costs, triple.c);
  v128.store(room, unreachable);
  room += 16;
  for (let i = triple.a.width; i >= 0; i--) {
    for (let j = triple.b.width; j >= 0; j--) {
      const run = runAt(triple, i, j);
      const from = <i32>run.from;
      const to = <i32>run.to;
      if (to == 0) continue;
      for (let k = from; k < to; k += 4) v128.store(best + ((<usize>k) << 2), unreachable);
      if (i == triple.a.width && j == triple.b.width) put(best, triple.c.width, 0);
      relax(costs, triple, run, runAt(triple, i + 1, j + 1), i, j);
      relax(costs, triple, run, runAt(triple, i + 1, j), i, triple.b.width);
      relax(costs, triple, run, runAt(triple, i, j + 1), triple.a.width, j);

      const cells = room - ((<usize>from) << 2);
      for (let k = to - 1, value = UNREACHABLE; k >= from; k--) {
        value = min(at(best, k), value + thirdAlone);
        put(cells, k, value);
      }
      run.cells = cells;
      room += (<usize>(to - from + 4)) << 2;
      v128.store(room - 16, unreachable);
    }
  }
  const start = runAt(triple, 0, 0);
  return start.from == 0 && start.to > 0 ? at(start.cells, 0) : UNREACHABLE;
}
