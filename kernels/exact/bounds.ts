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
  Term,
  boundAt,
  copyVectors,
  firstSplit,
  lastSplit,
  rowsAt,
  strideAt,
} from './records';

@inline
function termCost(at: usize): v128 {
  const source = v128.load(changetype<Term>(at).source);
  return i16x8.add_sat_u(source, v128.load32_splat(at, offsetof<Term>('cost')));
}

function applyRuns(cell: usize, runs: usize, runsEnd: usize): void {
  for (; runs < runsEnd; runs += offsetof<Run>()) {
    const run = changetype<Run>(runs);
    const to = cell + (run.row << 4);
    let even = v128.load(to);
    let odd = even;
    for (let at = run.from, end = run.to; at < end; at += 2 * offsetof<Term>()) {
      even = i16x8.min_u(even, termCost(at));
      odd = i16x8.min_u(odd, termCost(at + offsetof<Term>()));
    }
    v128.store(to, i16x8.min_u(even, odd));
  }
}

/** `bytes` is the length of one child's vectors over all splits. */
@inline
function combinePairs(tables: Tables, join: Join, to: usize, bytes: usize): void {
  const lefts = tables.lefts;
  const rights = tables.rights;
  for (let at = join.pairs, end = join.pairsEnd; at < end; at += offsetof<Pair>(), to += 16) {
    const left = lefts + changetype<Pair>(at).left * bytes;
    const right = rights + changetype<Pair>(at).right * bytes;
    let least = i16x8.add_sat_u(v128.load(left), v128.load(right));
    for (let o: usize = 16; o < bytes; o += 16) {
      least = i16x8.min_u(least, i16x8.add_sat_u(v128.load(left + o), v128.load(right + o)));
    }
    v128.store(to, least);
  }
}

function applyJoin(program: Program, tables: Tables, join: Join, width: i32, start: i32): void {
  const first = firstSplit(program, join, width);
  const last = lastSplit(program, join, width);
  if (first > last) return;
  const bytes = (<usize>(last - first + 1)) << 4;
  for (let k = first, o: usize = 0; k <= last; k++, o += 16) {
    const left = boundAt(tables, k, join.leftRow, start);
    const right = boundAt(tables, width - k, join.rightRow, start + k);
    copyVectors(tables.lefts + o, bytes, left, strideAt(tables, k), join.leftRows);
    copyVectors(tables.rights + o, bytes, right, strideAt(tables, width - k), join.rightRows);
  }
  if (first == last) combinePairs(tables, join, program.products, 16);
  else combinePairs(tables, join, program.products, bytes);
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
