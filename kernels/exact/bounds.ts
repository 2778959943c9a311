/**
 * The inside pass of the bounding grammar: for every row and span, the least cost of building it.
 * Each pair of children is combined over the splits once, and each row then gathers its terms.
 * Where no word is likely to have a tag, the few rules of its summary take the place of its own.
 * Lanes past the last span hold rubbish, which reaches no other lane.
 */
import {
  Bundle,
  Fan,
  Join,
  Part,
  Program,
  Run,
  SPLITS,
  Tables,
  Term,
  boundAt,
  copyVectors,
  firstSplit,
  lastSplit,
  leftAt,
  rowsAt,
  strideAt,
  unariesAt,
} from './records';

/** Makes bundles at `to` of a list of Run: a multiple of four, and none empty. Returns their end. */
export function bundleRuns(cell: usize, runs: usize, runsEnd: usize, to: usize): usize {
  for (; runs < runsEnd; runs += 4 * offsetof<Run>()) {
    const bundle = to;
    let longest: usize = 0;
    for (let turn: usize = 0; turn < 4; turn++) {
      const run = changetype<Run>(runs + turn * offsetof<Run>());
      store<usize>(bundle + (turn << 2), cell + (run.row << 4));
      longest = max(longest, run.to - run.from);
    }
    to += offsetof<Bundle>();
    for (let step: usize = 0; step < longest; step += offsetof<Term>()) {
      for (let turn: usize = 0; turn < 4; turn++, to += offsetof<Term>()) {
        const run = changetype<Run>(runs + turn * offsetof<Run>());
        store<u64>(to, load<u64>(min(run.from + step, run.to - offsetof<Term>())));
      }
    }
    changetype<Bundle>(bundle).end = to;
  }
  return to;
}

@inline
function lowerRow(row: usize, cost: v128): void {
  v128.store(row, i16x8.min_u(cost, v128.load(row)));
}

function applyBundles(at: usize, last: usize): void {
  while (at < last) {
    const bundle = changetype<Bundle>(at);
    const end = bundle.end;
    let a = i16x8.splat(-1);
    let b = a;
    let c = a;
    let d = a;
    at += offsetof<Bundle>();
    // A Term of each run. Constant offsets cost no instruction.
    do {
      a = lower(a, v128.load(load<usize>(at, 0)), v128.load32_splat(at, 4));
      b = lower(b, v128.load(load<usize>(at, 8)), v128.load32_splat(at, 12));
      c = lower(c, v128.load(load<usize>(at, 16)), v128.load32_splat(at, 20));
      d = lower(d, v128.load(load<usize>(at, 24)), v128.load32_splat(at, 28));
      at += 32;
    } while (at < end);
    lowerRow(bundle.a, a);
    lowerRow(bundle.b, b);
    lowerRow(bundle.c, c);
    lowerRow(bundle.d, d);
  }
}

@inline
function lower(least: v128, left: v128, right: v128): v128 {
  return i16x8.min_u(least, i16x8.add_sat_u(left, right));
}

/** One pair's least cost over the splits, given the right child's cost at each. */
@inline
function meet(
  to: usize,
  left: usize,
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
  let least = i16x8.add_sat_u(a, v128.load(left));
  if (splits > 1) least = lower(least, b, v128.load(left, 16));
  if (splits > 2) least = lower(least, c, v128.load(left, 32));
  if (splits > 3) least = lower(least, d, v128.load(left, 48));
  if (splits > 4) least = lower(least, e, v128.load(left, 64));
  if (splits > 5) least = lower(least, f, v128.load(left, 80));
  if (splits > 6) least = lower(least, g, v128.load(left, 96));
  if (splits > 7) least = lower(least, h, v128.load(left, 112));
  v128.store(to, isFirst ? least : i16x8.min_u(least, v128.load(to)));
}

/**
 * Combines every pair over the splits from `k` on. `splits` is a constant in each copy, so a fan's
 * right child stays in registers.
 */
@inline
function sweep(
  tables: Tables,
  join: Join,
  width: i32,
  start: i32,
  k: i32,
  splits: usize,
  isFirst: bool,
): void {
  const lefts = leftAt(tables, k, start);
  const step = (<usize>SPLITS) << 4;
  // Splits past the last are never loaded.
  const aRows = boundAt(tables, width - k, 0, start + k);
  const aStep = strideAt(tables, width - k);
  const bRows = boundAt(tables, max(1, width - k - 1), 0, start + k + 1);
  const bStep = strideAt(tables, width - k - 1);
  const cRows = boundAt(tables, max(1, width - k - 2), 0, start + k + 2);
  const cStep = strideAt(tables, width - k - 2);
  const dRows = boundAt(tables, max(1, width - k - 3), 0, start + k + 3);
  const dStep = strideAt(tables, width - k - 3);
  const eRows = boundAt(tables, max(1, width - k - 4), 0, start + k + 4);
  const eStep = strideAt(tables, width - k - 4);
  const fRows = boundAt(tables, max(1, width - k - 5), 0, start + k + 5);
  const fStep = strideAt(tables, width - k - 5);
  const gRows = boundAt(tables, max(1, width - k - 6), 0, start + k + 6);
  const gStep = strideAt(tables, width - k - 6);
  const hRows = boundAt(tables, max(1, width - k - 7), 0, start + k + 7);
  const hStep = strideAt(tables, width - k - 7);
  let to = join.products;
  let pair = join.lefts;
  for (let at = join.fans, fansEnd = join.fansEnd; at < fansEnd; at += offsetof<Fan>()) {
    const row = changetype<Fan>(at).right;
    const a = v128.load(aRows + row * aStep);
    const b = splits > 1 ? v128.load(bRows + row * bStep) : a;
    const c = splits > 2 ? v128.load(cRows + row * cStep) : a;
    const d = splits > 3 ? v128.load(dRows + row * dStep) : a;
    const e = splits > 4 ? v128.load(eRows + row * eStep) : a;
    const f = splits > 5 ? v128.load(fRows + row * fStep) : a;
    const g = splits > 6 ? v128.load(gRows + row * gStep) : a;
    const h = splits > 7 ? v128.load(hRows + row * hStep) : a;
    const end = changetype<Fan>(at).end;
    do {
      meet(to, lefts + load<usize>(pair) * step, splits, isFirst, a, b, c, d, e, f, g, h);
      meet(to + 16, lefts + load<usize>(pair, 4) * step, splits, isFirst, a, b, c, d, e, f, g, h);
      to += 32;
      pair += 8;
    } while (pair < end);
  }
}

/** Copies the vectors of the tags, or of the phrases, that can be children to their rows in `to`. */
function copyChildren(
  program: Program,
  tables: Tables,
  to: usize,
  areTags: u32,
  width: i32,
  start: i32,
): void {
  const first = areTags ? program.phraseRows : 0;
  const count = areTags ? program.tagChildRows : tables.childRows;
  const from = boundAt(tables, width, first, start);
  copyVectors(to + (first << 4), 16, from, strideAt(tables, width), count);
}

@inline
function pairCost(left: usize, right: usize): v128 {
  return i16x8.add_sat_u(v128.load(left), v128.load(right));
}

function applyPart(part: Part): void {
  let to = part.products;
  for (let at = part.children, end = part.childrenEnd; at < end; at += 16, to += 32) {
    v128.store(to, pairCost(load<usize>(at, 0), load<usize>(at, 4)));
    v128.store(to, pairCost(load<usize>(at, 8), load<usize>(at, 12)), 16);
  }
  applyBundles(part.bundles, part.bundlesEnd);
}

/** A join with a tag has one split. The children are first copied together, to fit the cache. */
function joinTags(program: Program, tables: Tables, join: Join, width: i32, start: i32): void {
  const k = firstSplit(join, width);
  const lefts = program.operands;
  const rights = lefts + (program.rows << 4);
  copyChildren(program, tables, lefts, join.hasTagLeft, k, start);
  copyChildren(program, tables, rights, join.hasTagRight, width - k, start + k);
  const lastLane = i16x8.splat(<i16>min(7, tables.words - width - start));
  const spans = i16x8.le_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), lastLane);
  const unlikely = v128.and(spans, i16x8.splat(<i16>program.unlikelyTag));
  for (let at = join.parts; at < join.partsEnd; at += offsetof<Part>()) {
    const isLikely = v128.any_true(i16x8.sub_sat_u(unlikely, v128.load(changetype<Part>(at).tag)));
    applyPart(changetype<Part>(isLikely ? at : join.summaries + (at - join.parts)));
  }
}

/**
 * The first sweep takes the odd splits, which are the last, so all later ones are full. Each branch
 * must end in its own way, or the compiler merges them and tests `splits` for every pair.
 */
function joinPhrases(tables: Tables, join: Join, width: i32, start: i32): void {
  const splits = ((width - 2) % SPLITS) + 1;
  let k = width;
  if (splits == 1) sweep(tables, join, width, start, (k -= 1), 1, true);
  if (splits == 2) sweep(tables, join, width, start, (k -= 2), 2, true);
  if (splits == 3) sweep(tables, join, width, start, (k -= 3), 3, true);
  if (splits == 4) sweep(tables, join, width, start, (k -= 4), 4, true);
  if (splits == 5) sweep(tables, join, width, start, (k -= 5), 5, true);
  if (splits == 6) sweep(tables, join, width, start, (k -= 6), 6, true);
  if (splits == 7) sweep(tables, join, width, start, (k -= 7), 7, true);
  if (splits == 8) sweep(tables, join, width, start, (k -= 8), 8, true);
  for (k -= SPLITS; k > 0; k -= SPLITS) {
    sweep(tables, join, width, start, k, SPLITS, false);
  }
  for (let at = join.parts; at < join.partsEnd; at += offsetof<Part>()) {
    applyBundles(changetype<Part>(at).bundles, changetype<Part>(at).bundlesEnd);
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
    } else {
      memory.fill(cell, 255, rows << 4);
      for (let at = program.joins; at < program.joinsEnd; at += offsetof<Join>()) {
        const join = changetype<Join>(at);
        if (firstSplit(join, width) > lastSplit(join, width)) continue;
        if (join.hasTagLeft | join.hasTagRight) joinTags(program, tables, join, width, start);
        else joinPhrases(tables, join, width, start);
      }
    }
    applyBundles(unariesAt(program, width).bundles, unariesAt(program, width).bundlesEnd);
    copyVectors(bounds, stride, cell, 16, rows);
    copyVectors(leftAt(tables, width, start), SPLITS << 4, cell, 16, tables.childRows);
  }
}
