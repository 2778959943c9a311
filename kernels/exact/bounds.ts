/**
 * The inside pass of the bounding grammar: for every row and span, the least cost of building it.
 * Each pair of children is combined over the splits once, and each row then gathers its terms.
 * Lanes past the last span hold rubbish, which reaches no other lane.
 */
import {
  Fan,
  Join,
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

/** One pair's least cost over the splits, given the left child's cost at each. */
@inline
function meet(
  to: usize,
  right: usize,
  splits: usize,
  isFirst: bool,
  a: v128,
  b: v128,
  c: v128,
  d: v128,
  e: v128,
  f: v128,
  g: v128,
  h: v128,
): void {
  let least = i16x8.add_sat_u(a, v128.load(right));
  if (splits > 1) least = lower(least, b, v128.load(right, 16));
  if (splits > 2) least = lower(least, c, v128.load(right, 32));
  if (splits > 3) least = lower(least, d, v128.load(right, 48));
  if (splits > 4) least = lower(least, e, v128.load(right, 64));
  if (splits > 5) least = lower(least, f, v128.load(right, 80));
  if (splits > 6) least = lower(least, g, v128.load(right, 96));
  if (splits > 7) least = lower(least, h, v128.load(right, 112));
  v128.store(to, isFirst ? least : i16x8.min_u(least, v128.load(to)));
}

/** `splits` is a constant in each copy, so a fan's left child stays in registers. */
@inline
function sweep(tables: Tables, join: Join, splits: usize, isFirst: bool): void {
  const lefts = tables.lefts;
  const rights = tables.rights;
  const bytes = splits << 4;
  let to = join.products;
  for (let at = join.fans, end = join.fansEnd; at < end; at += offsetof<Fan>(), to += 64) {
    const fan = changetype<Fan>(at);
    const left = lefts + fan.left * bytes;
    const a = v128.load(left);
    const b = splits > 1 ? v128.load(left, 16) : a;
    const c = splits > 2 ? v128.load(left, 32) : a;
    const d = splits > 3 ? v128.load(left, 48) : a;
    const e = splits > 4 ? v128.load(left, 64) : a;
    const f = splits > 5 ? v128.load(left, 80) : a;
    const g = splits > 6 ? v128.load(left, 96) : a;
    const h = splits > 7 ? v128.load(left, 112) : a;
    meet(to, rights + fan.first * bytes, splits, isFirst, a, b, c, d, e, f, g, h);
    meet(to + 16, rights + fan.second * bytes, splits, isFirst, a, b, c, d, e, f, g, h);
    meet(to + 32, rights + fan.third * bytes, splits, isFirst, a, b, c, d, e, f, g, h);
    meet(to + 48, rights + fan.fourth * bytes, splits, isFirst, a, b, c, d, e, f, g, h);
  }
}

function combinePairs(tables: Tables, join: Join, splits: i32, isFirst: bool): void {
  if (!isFirst) sweep(tables, join, SPLITS, false);
  else if (splits == 1) sweep(tables, join, 1, true);
  else if (splits == 2) sweep(tables, join, 2, true);
  else if (splits == 3) sweep(tables, join, 3, true);
  else if (splits == 4) sweep(tables, join, 4, true);
  else if (splits == 5) sweep(tables, join, 5, true);
  else if (splits == 6) sweep(tables, join, 6, true);
  else if (splits == 7) sweep(tables, join, 7, true);
  else sweep(tables, join, SPLITS, true);
}

function fillProducts(program: Program, tables: Tables, join: Join, width: i32, start: i32): void {
  const first = firstSplit(program, join, width);
  const last = lastSplit(program, join, width);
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
    combinePairs(tables, join, splits, isFirst);
  }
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
        fillProducts(program, tables, changetype<Join>(at), width, start);
      }
      if (width == 2) applyRuns(cell, program.tagPairRuns, program.tagPairRunsEnd);
      applyRuns(cell, program.binaryRuns, program.binaryRunsEnd);
      applyRuns(cell, program.phraseRuns, program.phraseRunsEnd);
    }
    copyVectors(bounds, stride, cell, 16, rows);
  }
}
