/**
 * The outside pass of the bounding grammar. An item's *allowance* is the goal's, less the least
 * cost of everything around the item, or 0. The item *survives* if its bound is below that: just
 * then is it in a derivation that costs less than the goal's allowance. Only survivors are followed.
 */
import {
  Join,
  Pair,
  Program,
  Run,
  Tables,
  Term,
  boundAt,
  copyVectors,
  firstSplit,
  lastSplit,
  rowsAt,
  strideAt,
} from './records';

@inline
function raise(to: usize, allowances: v128): void {
  v128.store(to, i16x8.max_u(v128.load(to), allowances));
}

/** A row's allowances in the cell, with 0 in the lanes that do not survive. */
@inline
function surviving(program: Program, row: usize): v128 {
  const at = program.cell + (row << 4);
  const allowances = v128.load(at + (program.rows << 4));
  const spent = i16x8.eq(i16x8.sub_sat_u(allowances, v128.load(at)), i16x8.splat(0));
  return v128.andnot(allowances, spent);
}

@inline
function afterTerm(allowances: v128, term: usize): v128 {
  return i16x8.sub_sat_u(allowances, v128.load32_splat(term, offsetof<Term>('cost')));
}

function allowUnaries(program: Program, runs: usize, runsEnd: usize): void {
  const apart = program.rows << 4;
  while (runsEnd > runs) {
    runsEnd -= offsetof<Run>();
    const run = changetype<Run>(runsEnd);
    const allowances = surviving(program, run.row);
    if (!v128.any_true(allowances)) continue;
    for (let at = run.from; at < run.to; at += offsetof<Term>()) {
      raise(changetype<Term>(at).source + apart, afterTerm(allowances, at));
    }
  }
}

/** Passes a run's allowances to its children at one split, whose first rows are given. */
function allowSplit(
  program: Program,
  tables: Tables,
  join: Join,
  run: Run,
  lefts: usize,
  leftStride: usize,
  rights: usize,
  rightStride: usize,
): void {
  const allowances = surviving(program, run.row);
  const pairs = join.pairs;
  const products = program.products;
  for (let at = run.from, end = run.to; at < end; at += offsetof<Term>()) {
    const index = (changetype<Term>(at).source - products) >> 4;
    const pair = changetype<Pair>(pairs + index * offsetof<Pair>());
    const left = lefts + pair.left * leftStride;
    const right = rights + pair.right * rightStride;
    const both = afterTerm(allowances, at);
    const forLeft = i16x8.sub_sat_u(both, v128.load(right));
    if (!v128.any_true(i16x8.sub_sat_u(forLeft, v128.load(left)))) continue;
    raise(left + tables.apart, forLeft);
    raise(right + tables.apart, i16x8.sub_sat_u(both, v128.load(left)));
  }
}

function allowJoin(program: Program, tables: Tables, join: Join, width: i32, start: i32): void {
  const first = firstSplit(program, join, width);
  const last = lastSplit(program, join, width);
  if (first > last) return;
  for (let at = join.runs; at < join.runsEnd; at += offsetof<Run>()) {
    const run = changetype<Run>(at);
    if (!v128.any_true(surviving(program, run.row))) continue;
    for (let k = first; k <= last; k++) {
      const lefts = boundAt(tables, k, join.leftRow, start);
      const rights = boundAt(tables, width - k, join.rightRow, start + k);
      const rightStride = strideAt(tables, width - k);
      allowSplit(program, tables, join, run, lefts, strideAt(tables, k), rights, rightStride);
    }
  }
}

function listSurvivors(program: Program, rows: usize, start: i32, to: usize): usize {
  for (let row: usize = 0; row < rows; row++) {
    const allowances = program.cell + ((program.rows + row) << 4);
    let lanes = i16x8.bitmask(i16x8.ne(surviving(program, row), i16x8.splat(0)));
    for (; lanes != 0; lanes &= lanes - 1, to += 12) {
      store<i32>(to, start + ctz(lanes));
      store<usize>(to, row, 4);
      store<u32>(to, load<u16>(allowances + ((<usize>ctz(lanes)) << 1)), 8);
    }
  }
  return to;
}

/**
 * Wider widths must be done, and all allowances have begun at 0 but the goal's. Lists the width's
 * survivors from `to` on, as three u32 (start, row, allowance), and returns where they end.
 */
export function allowWidth(program: Program, tables: Tables, width: i32, to: usize): usize {
  const rows = rowsAt(program, width);
  const stride = strideAt(tables, width);
  for (let start = 0; start + width <= tables.words; start += 8) {
    const bounds = boundAt(tables, width, 0, start);
    copyVectors(program.cell, 16, bounds, stride, rows);
    copyVectors(program.cell + (program.rows << 4), 16, bounds + tables.apart, stride, rows);
    if (width == 1) allowUnaries(program, program.wordRuns, program.wordRunsEnd);
    else allowUnaries(program, program.phraseRuns, program.phraseRunsEnd);
    const from = to;
    to = listSurvivors(program, rows, start, to);
    for (let at = program.joins; to > from && at < program.joinsEnd; at += offsetof<Join>()) {
      allowJoin(program, tables, changetype<Join>(at), width, start);
    }
  }
  return to;
}
