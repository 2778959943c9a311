/**
 * The outside pass of the bounding grammar. An item's *allowance* is the goal's, less the least
 * cost of everything around the item, or 0. The item *survives* if its bound is below that: just
 * then is it in a derivation that costs less than the goal's allowance. Only survivors are followed.
 */
import {
  Fan,
  Join,
  Program,
  Run,
  Survivor,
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

/** Whether any lane does, given the addresses of the bounds and of the allowances. */
@inline
function survives(bounds: usize, allowances: usize): bool {
  return v128.any_true(i16x8.sub_sat_u(v128.load(allowances), v128.load(bounds)));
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
  const cell = program.cell;
  const apart = program.rows << 4;
  while (runsEnd > runs) {
    runsEnd -= offsetof<Run>();
    const run = changetype<Run>(runsEnd);
    const bounds = cell + (run.row << 4);
    if (!survives(bounds, bounds + apart)) continue;
    const allowances = surviving(program, run.row);
    for (let at = run.from; at < run.to; at += offsetof<Term>()) {
      raise(changetype<Term>(at).source + apart, afterTerm(allowances, at));
    }
  }
}

/** Passes a row's allowances to its children, by the rules of one join. */
function allowJoin(
  program: Program,
  tables: Tables,
  join: Join,
  row: usize,
  width: i32,
  start: i32,
): void {
  const run = changetype<Run>(join.runs + row * offsetof<Run>());
  const allowances = surviving(program, row);
  const fans = join.fans;
  const products = join.products;
  const apart = tables.apart;
  for (let k = firstSplit(program, join, width); k <= lastSplit(program, join, width); k++) {
    const lefts = boundAt(tables, k, join.leftRow, start);
    const rights = boundAt(tables, width - k, join.rightRow, start + k);
    const leftStride = strideAt(tables, k);
    const rightStride = strideAt(tables, width - k);
    for (let at = run.from, end = run.to; at < end; at += offsetof<Term>()) {
      const pair = (changetype<Term>(at).source - products) >> 4;
      const fan = fans + (pair >> 2) * offsetof<Fan>();
      const left = lefts + changetype<Fan>(fan).left * leftStride;
      const right = rights + changetype<Fan>(fan + ((pair & 3) << 2)).first * rightStride;
      const both = afterTerm(allowances, at);
      const forLeft = i16x8.sub_sat_u(both, v128.load(right));
      if (!v128.any_true(i16x8.sub_sat_u(forLeft, v128.load(left)))) continue;
      raise(left + apart, forLeft);
      raise(right + apart, i16x8.sub_sat_u(both, v128.load(left)));
    }
  }
}

function listSurvivors(program: Program, row: usize, start: i32, to: usize): usize {
  const allowances = program.cell + ((program.rows + row) << 4);
  let lanes = i16x8.bitmask(i16x8.ne(surviving(program, row), i16x8.splat(0)));
  for (; lanes != 0; lanes &= lanes - 1, to += offsetof<Survivor>()) {
    const survivor = changetype<Survivor>(to);
    survivor.start = start + ctz(lanes);
    survivor.row = row;
    survivor.allowance = load<u16>(allowances + ((<usize>ctz(lanes)) << 1));
  }
  return to;
}

/** Moves a vector of each row to `to`, leaving zeros. Returns whether any was not zero. */
function takeVectors(to: usize, from: usize, step: usize, count: usize): bool {
  let seen = i16x8.splat(0);
  for (const end = to + (count << 4); to < end; to += 16, from += step) {
    const vector = v128.load(from);
    v128.store(to, vector);
    v128.store(from, i16x8.splat(0));
    seen = v128.or(seen, vector);
  }
  return v128.any_true(seen);
}

/**
 * Wider widths must be done, and all allowances have begun at 0 but the goal's. Lists the width's
 * survivors from `to` on, as three u32 (start, row, allowance), and returns where they end.
 * It leaves the width's allowances at 0 again.
 */
export function allowWidth(program: Program, tables: Tables, width: i32, to: usize): usize {
  const rows = rowsAt(program, width);
  const stride = strideAt(tables, width);
  const cell = program.cell;
  const allowances = cell + (program.rows << 4);
  for (let start = 0; start + width <= tables.words; start += 8) {
    const bounds = boundAt(tables, width, 0, start);
    if (!takeVectors(allowances, bounds + tables.apart, stride, rows)) continue;
    copyVectors(cell, 16, bounds, stride, rows);
    if (width == 1) allowUnaries(program, program.wordRuns, program.wordRunsEnd);
    else allowUnaries(program, program.phraseRuns, program.phraseRunsEnd);
    for (let row: usize = 0; row < rows; row++) {
      if (!survives(cell + (row << 4), allowances + (row << 4))) continue;
      to = listSurvivors(program, row, start, to);
      for (let at = program.joins; width > 1 && at < program.joinsEnd; at += offsetof<Join>()) {
        allowJoin(program, tables, changetype<Join>(at), row, width, start);
      }
    }
  }
  return to;
}
