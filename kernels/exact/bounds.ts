/**
 * The inside pass of the bounding grammar: for every row and span, the least cost of building it.
 * Each pair of children is combined over the splits once, and each row then gathers its terms.
 * Lanes past the last span hold rubbish, which reaches no other lane.
 */
import {
  Join,
  Pair,
  Program,
  Run,
  Tables,
  boundAt,
  copyVectors,
  firstSplit,
  lastSplit,
  rowsAt,
  strideAt,
} from './records';

/** The most splits that one sweep over the pairs takes. */
const SPLITS = 8;

@inline
function termCost(source: usize, cost: v128): v128 {
  return i16x8.add_sat_u(v128.load(source), cost);
}

function applyRuns(cell: usize, runs: usize, runsEnd: usize): void {
  for (; runs < runsEnd; runs += offsetof<Run>()) {
    const run = changetype<Run>(runs);
    const to = cell + (run.row << 4);
    let least = v128.load(to);
    // Four terms a step. Constant offsets cost no instruction.
    for (let at = run.from, end = run.to; at < end; at += 32) {
      const a = termCost(load<usize>(at, 0), v128.load32_splat(at, 4));
      const b = termCost(load<usize>(at, 8), v128.load32_splat(at, 12));
      const c = termCost(load<usize>(at, 16), v128.load32_splat(at, 20));
      const d = termCost(load<usize>(at, 24), v128.load32_splat(at, 28));
      least = i16x8.min_u(least, i16x8.min_u(i16x8.min_u(a, b), i16x8.min_u(c, d)));
    }
    v128.store(to, least);
  }
}

@inline
function lower(least: v128, left: v128, right: v128): v128 {
  return i16x8.min_u(least, i16x8.add_sat_u(left, right));
}

/** The splits are unrolled, since a loop so short would take longer than its work. */
@inline
function sweep(tables: Tables, join: Join, to: usize, splits: usize, isFirst: bool): void {
  const lefts = tables.lefts;
  const rights = tables.rights;
  for (let at = join.pairs, end = join.pairsEnd; at < end; at += offsetof<Pair>(), to += 16) {
    const l = lefts + changetype<Pair>(at).left * (splits << 4);
    const r = rights + changetype<Pair>(at).right * (splits << 4);
    let least = i16x8.add_sat_u(v128.load(l), v128.load(r));
    if (splits > 1) least = lower(least, v128.load(l, 16), v128.load(r, 16));
    if (splits > 2) least = lower(least, v128.load(l, 32), v128.load(r, 32));
    if (splits > 3) least = lower(least, v128.load(l, 48), v128.load(r, 48));
    if (splits > 4) least = lower(least, v128.load(l, 64), v128.load(r, 64));
    if (splits > 5) least = lower(least, v128.load(l, 80), v128.load(r, 80));
    if (splits > 6) least = lower(least, v128.load(l, 96), v128.load(r, 96));
    if (splits > 7) least = lower(least, v128.load(l, 112), v128.load(r, 112));
    v128.store(to, isFirst ? least : i16x8.min_u(least, v128.load(to)));
  }
}

function combinePairs(tables: Tables, join: Join, to: usize, splits: i32, isFirst: bool): void {
  if (!isFirst) sweep(tables, join, to, SPLITS, false);
  else if (splits == 1) sweep(tables, join, to, 1, true);
  else sweep(tables, join, to, splits, true);
}

function applyJoin(program: Program, tables: Tables, join: Join, width: i32, start: i32): void {
  const first = firstSplit(program, join, width);
  const last = lastSplit(program, join, width);
  if (first > last) return;
  // The first sweep takes the odd splits, so all later ones are full.
  for (let k = first, splits = ((last - first) % SPLITS) + 1; k <= last; splits = SPLITS) {
    const isFirst = k == first;
    const bytes = (<usize>splits) << 4;
    for (let o: usize = 0; o < bytes; k++, o += 16) {
      const left = boundAt(tables, k, join.leftRow, start);
      const right = boundAt(tables, width - k, join.rightRow, start + k);
      copyVectors(tables.lefts + o, bytes, left, strideAt(tables, k), join.leftRows);
      copyVectors(tables.rights + o, bytes, right, strideAt(tables, width - k), join.rightRows);
    }
    combinePairs(tables, join, program.products, splits, isFirst);
  }
  applyRuns(program.cell, join.runs, join.runsEnd);
}

/** Narrower widths must be done. At width 1, the table must hold the words' costs. */
export function boundWidth(program: Program, tables: Tables, width: i32): void {
  const cell = program.cell;
  const rows = rowsAt(program, width);
  const stride = strideAt(tables, width);
  for (let start = 0; start + width <= tables.words; start += 8) {
    const bounds = boundAt(tables, width, 0, start);
    if (width == 1) {
      copyVectors(cell, 16, bounds, stride, rows);
      applyRuns(cell, program.wordRuns, program.wordRunsEnd);
    } else {
      memory.fill(cell, 255, rows << 4);
      for (let at = program.joins; at < program.joinsEnd; at += offsetof<Join>()) {
        applyJoin(program, tables, changetype<Join>(at), width, start);
      }
      applyRuns(cell, program.phraseRuns, program.phraseRunsEnd);
    }
    copyVectors(bounds, stride, cell, 16, rows);
  }
}
