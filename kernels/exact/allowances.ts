/**
 * The outside pass of the bounding grammar. An item's *allowance* is the goal's, less the least
 * cost of everything around the item, or 0. The item *survives* if its bound is below that: just
 * then is it in a derivation that costs less than the goal's allowance. Only survivors are followed.
 */
import {
  Join,
  Program,
  Run,
  Span,
  Split,
  Survivor,
  Tables,
  Term,
  boundAt,
  entry,
  firstSplit,
  lastSplit,
  rowsAt,
  spanAt,
  strideAt,
  unariesAt,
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

@inline
function mark(bits: usize, row: usize): void {
  const at = bits + ((row >> 6) << 3);
  store<u64>(at, load<u64>(at) | ((<u64>1) << (<u64>row)));
}

/** Clears the last bit that is set among so many, and returns it; or -1. */
function takeLast(bits: usize, rows: usize): i32 {
  for (let word = <i32>((rows - 1) >> 6); word >= 0; word--) {
    const at = bits + ((<usize>word) << 3);
    if (!load<u64>(at)) continue;
    const bit = 63 - clz(load<u64>(at));
    store<u64>(at, load<u64>(at) ^ ((<u64>1) << bit));
    return (word << 6) + <i32>bit;
  }
  return -1;
}

@inline
function runOf(runs: usize, row: usize): Run {
  return changetype<Run>(runs + row * offsetof<Run>());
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

/** Passes allowances down the unary rules until none rises, and marks each row that has one. */
function allowUnaries(program: Program, bounds: usize, stride: usize, width: i32): void {
  const cell = program.cell;
  const rows = rowsAt(program, width);
  for (let row = takeLast(program.raised, rows); row >= 0; row = takeLast(program.raised, rows)) {
    const allowances = surviving(cell, bounds, stride, row);
    mark(program.allowed, row);
    const run = runOf(unariesAt(program, width).runs, row);
    for (let at = run.from; at < run.to; at += offsetof<Term>()) {
      const source = changetype<Term>(at).source;
      const passed = afterTerm(allowances, at);
      if (!v128.any_true(i16x8.sub_sat_u(passed, v128.load(source)))) continue;
      const child = (source - cell) >> 4;
      if (!v128.any_true(i16x8.sub_sat_u(passed, v128.load(bounds + child * stride)))) continue;
      raise(source, passed);
      mark(program.raised, child);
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
  const run = runOf(join.runs, row);
  if (run.from == run.to) return;
  const splits = tables.splits;
  const splitsEnd = listSplits(program, tables, join, allowances, width, start);
  let limit: u32 = 0;
  for (let at = splits; at < splitsEnd; at += offsetof<Split>()) {
    limit = max(limit, changetype<Split>(at).limit);
  }
  const apart = tables.apart;
  for (let term = run.from, end = limit > 0 ? run.to : 0; term < end; term += offsetof<Term>()) {
    const cost = changetype<Term>(term).cost & 0xffff;
    if (cost >= limit) continue;
    const pair = join.children + ((changetype<Term>(term).source - join.products) >> 1);
    const leftRow = (load<usize>(pair) - program.operands) >> 4;
    const rightRow = ((load<usize>(pair, 4) - program.operands) >> 4) - program.rows;
    const both = afterTerm(allowances, term);
    for (let at = splits; at < splitsEnd; at += offsetof<Split>()) {
      const split = changetype<Split>(at);
      if (cost >= split.limit) continue;
      const left = split.lefts + leftRow * split.leftStride;
      const right = split.rights + rightRow * split.rightStride;
      const forLeft = i16x8.sub_sat_u(both, v128.load(right));
      if (!v128.any_true(i16x8.sub_sat_u(forLeft, v128.load(left)))) continue;
      raise(left + apart, forLeft);
      raise(right + apart, i16x8.sub_sat_u(both, v128.load(left)));
    }
  }
}

/** Makes an item's survivors at `to`, in their places in their spans' lists. `span` is the first lane's. */
function listSurvivors(item: i32, allowances: usize, kept: v128, span: Span, to: usize): usize {
  const lists =
    changetype<usize>(span) + (item & 1 ? offsetof<Span>('tops') : offsetof<Span>('bottoms'));
  let lanes = i16x8.bitmask(i16x8.ne(kept, i16x8.splat(0)));
  for (; lanes != 0; lanes &= lanes - 1, to += offsetof<Survivor>()) {
    const lane = <usize>ctz(lanes);
    let list = lists + lane * offsetof<Span>();
    while (load<usize>(list) && changetype<Survivor>(load<usize>(list)).substate < item >> 1) {
      list = load<usize>(list) + offsetof<Survivor>('next');
    }
    const survivor = changetype<Survivor>(to);
    survivor.cost = Infinity;
    survivor.substate = item >> 1;
    survivor.allowance = load<u16>(allowances + (lane << 1));
    survivor.next = load<usize>(list);
    survivor.rule = -1;
    survivor.left = 0;
    survivor.right = 0;
    store<usize>(list, to);
  }
  return to;
}

/** Copies to the cell the allowances that wider spans have given, and marks their rows. */
function takeAllowances(program: Program, from: usize, stride: usize, rows: usize): void {
  for (let row: usize = 0; row < rows; row++, from += stride) {
    const allowances = v128.load(from);
    if (!v128.any_true(allowances)) continue;
    v128.store(program.cell + (row << 4), allowances);
    mark(program.raised, row);
  }
}

/**
 * Wider widths must be done, all allowances have begun at 0 but the goal's, and all spans' lists
 * empty. Makes the width's survivors from `to` on, and returns where they end.
 */
export function allowWidth(program: Program, tables: Tables, width: i32, to: usize): usize {
  const rows = rowsAt(program, width);
  const stride = strideAt(tables, width);
  const cell = program.cell;
  // Wider spans give allowances only to rows that can be children.
  const given = width == 1 ? rows : tables.childRows;
  memory.fill(cell, 0, rows << 4);
  for (let start = 0; start + width <= tables.words; start += 8) {
    const bounds = boundAt(tables, width, 0, start);
    const span = spanAt(tables, width, start);
    takeAllowances(program, bounds + tables.apart, stride, given);
    allowUnaries(program, bounds, stride, width);
    for (
      let row = takeLast(program.allowed, rows);
      row >= 0;
      row = takeLast(program.allowed, rows)
    ) {
      const allowances = surviving(cell, bounds, stride, row);
      const item = <i32>entry(program.items, row);
      if (item >= 0) to = listSurvivors(item, cell + (row << 4), allowances, span, to);
      for (let at = program.joins; width > 1 && at < program.joinsEnd; at += offsetof<Join>()) {
        allowJoin(program, tables, changetype<Join>(at), row, allowances, width, start);
      }
      v128.store(cell + (row << 4), i16x8.splat(0));
    }
  }
  return to;
}
