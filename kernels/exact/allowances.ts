/**
 * The outside pass of the bounding grammar. An item's *allowance* is the goal's, less the least
 * cost of everything around the item, or 0. The item *survives* if its bound is below that: just
 * then is it in a derivation that costs less than the goal's allowance. Only survivors are followed.
 */
import {
  Join,
  Program,
  Run,
  Split,
  Survivor,
  Tables,
  Term,
  boundAt,
  firstSplit,
  lastSplit,
  rowsAt,
  strideAt,
} from './records';

@inline
function raise(to: usize, allowances: v128): void {
  v128.store(to, i16x8.max_u(v128.load(to), allowances));
}

/** A row's allowances in the cell, with 0 in the lanes that do not survive. `bounds` is row 0's. */
@inline
function surviving(cell: usize, bounds: usize, stride: usize, row: usize): v128 {
  const allowances = v128.load(cell + (row << 4));
  const spare = i16x8.sub_sat_u(allowances, v128.load(bounds + row * stride));
  return v128.andnot(allowances, i16x8.eq(spare, i16x8.splat(0)));
}

/** Most rows have no allowance at all, and then their bounds are not fetched. */
@inline
function hasAllowance(cell: usize, row: usize): bool {
  return v128.any_true(v128.load(cell + (row << 4)));
}

@inline
function afterTerm(allowances: v128, term: usize): v128 {
  return i16x8.sub_sat_u(allowances, v128.load32_splat(term, offsetof<Term>('cost')));
}

@inline
function greatestLane(lanes: v128): u32 {
  lanes = i16x8.max_u(lanes, i64x2.shuffle(lanes, lanes, 1, 0));
  lanes = i16x8.max_u(lanes, i64x2.shr_u(lanes, 32));
  return i16x8.extract_lane_u(i16x8.max_u(lanes, i32x4.shr_u(lanes, 16)), 0);
}

function allowUnaries(cell: usize, bounds: usize, stride: usize, runs: usize, end: usize): void {
  while (end > runs) {
    end -= offsetof<Run>();
    const run = changetype<Run>(end);
    if (!hasAllowance(cell, run.row)) continue;
    const allowances = surviving(cell, bounds, stride, run.row);
    if (!v128.any_true(allowances)) continue;
    for (let at = run.from; at < run.to; at += offsetof<Term>()) {
      raise(changetype<Term>(at).source, afterTerm(allowances, at));
    }
  }
}

/** Lists in `tables.splits` those of a join that these allowances can afford. Returns their end. */
function listSplits(
  program: Program,
  tables: Tables,
  join: Join,
  allowances: v128,
  width: i32,
  start: i32,
): usize {
  let to = tables.splits;
  for (let k = firstSplit(join, width); k <= lastSplit(join, width); k++) {
    const split = changetype<Split>(to);
    split.lefts = boundAt(tables, k, 0, start);
    split.leftStride = strideAt(tables, k);
    split.rights = boundAt(tables, width - k, 0, start + k);
    split.rightStride = strideAt(tables, width - k);
    const left = v128.load(split.lefts + program.cheapestRow * split.leftStride);
    const right = v128.load(split.rights + program.cheapestRow * split.rightStride);
    // The cheapest tag of a word costs about 0.
    let spare = join.hasTagLeft ? allowances : i16x8.sub_sat_u(allowances, left);
    if (!join.hasTagRight) spare = i16x8.sub_sat_u(spare, right);
    split.limit = greatestLane(spare);
    if (split.limit > 0) to += offsetof<Split>();
  }
  return to;
}

/** Passes a row's allowances to its children, by the rules of one join. */
function allowJoin(
  program: Program,
  tables: Tables,
  join: Join,
  row: usize,
  allowances: v128,
  width: i32,
  start: i32,
): void {
  const run = changetype<Run>(join.runsByRow + row * offsetof<Run>());
  if (run.from == run.to) return;
  const splits = tables.splits;
  const splitsEnd = listSplits(program, tables, join, allowances, width, start);
  let limit: u32 = 0;
  for (let at = splits; at < splitsEnd; at += offsetof<Split>()) {
    limit = max(limit, changetype<Split>(at).limit);
  }
  const apart = tables.apart;
  for (let term = run.from, end = limit > 0 ? run.to : 0; term < end; term += offsetof<Term>()) {
    if ((changetype<Term>(term).cost & 0xffff) >= limit) continue;
    const pair = (changetype<Term>(term).source - join.products) >> 2;
    const leftRow = load<usize>(join.lefts + pair);
    const rightRow = load<usize>(join.rights + pair);
    const both = afterTerm(allowances, term);
    for (let at = splits; at < splitsEnd; at += offsetof<Split>()) {
      const split = changetype<Split>(at);
      const left = split.lefts + leftRow * split.leftStride;
      const right = split.rights + rightRow * split.rightStride;
      const forLeft = i16x8.sub_sat_u(both, v128.load(right));
      if (!v128.any_true(i16x8.sub_sat_u(forLeft, v128.load(left)))) continue;
      raise(left + apart, forLeft);
      raise(right + apart, i16x8.sub_sat_u(both, v128.load(left)));
    }
  }
}

function listSurvivors(cell: usize, row: usize, kept: v128, start: i32, to: usize): usize {
  const allowances = cell + (row << 4);
  let lanes = i16x8.bitmask(i16x8.ne(kept, i16x8.splat(0)));
  for (; lanes != 0; lanes &= lanes - 1, to += offsetof<Survivor>()) {
    const survivor = changetype<Survivor>(to);
    survivor.start = start + ctz(lanes);
    survivor.row = row;
    survivor.allowance = load<u16>(allowances + ((<usize>ctz(lanes)) << 1));
  }
  return to;
}

/** Copies a vector of each row to `to`. Returns whether any was not zero. */
function takeVectors(to: usize, from: usize, step: usize, count: usize): bool {
  let seen = i16x8.splat(0);
  for (const end = to + (count << 4); to < end; to += 16, from += step) {
    const vector = v128.load(from);
    v128.store(to, vector);
    seen = v128.or(seen, vector);
  }
  return v128.any_true(seen);
}

/**
 * Wider widths must be done, and all allowances have begun at 0 but the goal's. Lists the width's
 * survivors from `to` on, as three u32 (start, row, allowance), and returns where they end.
 */
export function allowWidth(program: Program, tables: Tables, width: i32, to: usize): usize {
  const rows = rowsAt(program, width);
  const stride = strideAt(tables, width);
  const cell = program.cell;
  // Wider spans give allowances only to rows that can be children.
  const given = width == 1 ? rows : tables.childRows;
  const runs = width == 1 ? program.wordRuns : program.phraseRuns;
  const runsEnd = width == 1 ? program.wordRunsEnd : program.phraseRunsEnd;
  for (let start = 0; start + width <= tables.words; start += 8) {
    const bounds = boundAt(tables, width, 0, start);
    if (!takeVectors(cell, bounds + tables.apart, stride, given)) continue;
    memory.fill(cell + (given << 4), 0, (rows - given) << 4);
    allowUnaries(cell, bounds, stride, runs, runsEnd);
    for (let row: usize = 0; row < rows; row++) {
      if (!hasAllowance(cell, row)) continue;
      const allowances = surviving(cell, bounds, stride, row);
      if (!v128.any_true(allowances)) continue;
      to = listSurvivors(cell, row, allowances, start, to);
      for (let at = program.joins; width > 1 && at < program.joinsEnd; at += offsetof<Join>()) {
        allowJoin(program, tables, changetype<Join>(at), row, allowances, width, start);
      }
    }
  }
  return to;
}
