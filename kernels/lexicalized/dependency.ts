/**
 * Viterbi inside and outside costs of a dependency model, in cubic time: a head's two halves are
 * built apart (Eisner 1996). src/lexicalized/dependency/chart.ts lays the tables out.
 *
 * A *head* is a word with one of its tags, and heads are numbered in the order of their words.
 * A *half* is a head with its dependents on one side, up to a boundary between words: *open* until
 * it has paid for stopping, *closed* after. A *link* is an open half with the near half of its next
 * dependent. Costs are f32. Whatever lies past the end of a range is infinite, or never read.
 */
import { Chart, Side } from './records';

@inline
function at(row: usize, index: i32): usize {
  return row + <usize>(index << 2);
}

@inline
function byHead(chart: Chart, table: usize, head: i32): usize {
  return table + <usize>head * chart.boundaryRow;
}

@inline
function overHeads(chart: Chart, table: usize, row: i32): usize {
  return table + <usize>row * chart.headRow;
}

@inline
function firstHead(chart: Chart, word: i32): i32 {
  return load<i32>(at(chart.firsts, word));
}

@inline
function lower(to: usize, costs: v128): void {
  v128.store(to, f32x4.pmin(v128.load(to), costs));
}

@inline
function minLanes(v: v128): f32 {
  const pairs = f32x4.pmin(v, v128.shuffle<f32>(v, v, 2, 3, 0, 1));
  return f32x4.extract_lane(f32x4.pmin(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2)), 0);
}

@inline
function stopCost(chart: Chart, side: Side, head: i32, offset: i32): f32 {
  return load<f32>(at(side.stops, head << 2) + load<u8>(at(chart.lanes, offset)));
}

/** Builds the links from a head to the heads of the word `far` or, if `down`, takes them apart. */
@inline
function sweepLinks(chart: Chart, side: Side, head: i32, word: i32, far: i32, down: bool): void {
  const other = side.step < 0 ? chart.right : chart.left;
  const open = byHead(chart, side.inside.open, head);
  const links = overHeads(chart, (down ? side.outside : side.inside).links, head);
  for (let dependent = firstHead(chart, far); dependent < firstHead(chart, far + 1); dependent++) {
    const bins = v128.load(at(chart.attachments, (head * chart.heads + dependent) << 2));
    const closed = byHead(chart, other.inside.closed, dependent);
    let link = v128.load32_splat(at(links, dependent));
    for (let k = min(word, far) + 1; k <= max(word, far); k += 4) {
      const attach = i8x16.swizzle(bins, v128.load(at(chart.lanes, k - word)));
      const own = v128.load(at(open, k));
      const near = v128.load(at(closed, k));
      if (down) {
        const rest = f32x4.add(link, attach);
        lower(at(byHead(chart, side.outside.open, head), k), f32x4.add(rest, near));
        lower(at(byHead(chart, other.outside.closed, dependent), k), f32x4.add(rest, own));
      } else link = f32x4.pmin(link, f32x4.add(attach, f32x4.add(own, near)));
    }
    if (!down) store<f32>(at(links, dependent), minLanes(link));
  }
}

/** Builds the half of a head that reaches to the word `far`. */
function insideHalf(chart: Chart, side: Side, head: i32, word: i32, far: i32): void {
  const inside = side.inside;
  const boundary = side.step < 0 ? far : far + 1;
  let cost: f32 = 0;
  if (far != word) {
    sweepLinks(chart, side, head, word, far, false);
    const links = overHeads(chart, inside.links, head);
    const ending = overHeads(chart, inside.ending, boundary);
    const end = firstHead(chart, max(word, boundary));
    let best = f32x4.splat(Infinity);
    for (let d = firstHead(chart, min(word + 1, boundary)); d < end; d += 4) {
      best = f32x4.pmin(best, f32x4.add(v128.load(at(links, d)), v128.load(at(ending, d))));
    }
    cost = minLanes(best);
  }
  store<f32>(at(byHead(chart, inside.open, head), boundary), cost);
  cost += stopCost(chart, side, head, boundary - word);
  store<f32>(at(byHead(chart, inside.closed, head), boundary), cost);
  store<f32>(at(overHeads(chart, inside.ending, boundary), head), cost);
}

function outsideHalf(chart: Chart, side: Side, head: i32, word: i32, far: i32): void {
  const inside = side.inside;
  const outside = side.outside;
  const boundary = side.step < 0 ? far : far + 1;
  const ending = overHeads(chart, outside.ending, boundary);
  const open = at(byHead(chart, outside.open, head), boundary);
  const closed = load<f32>(at(byHead(chart, outside.closed, head), boundary));
  const stop = stopCost(chart, side, head, boundary - word);
  store<f32>(open, min(load<f32>(open), min(closed, load<f32>(at(ending, head))) + stop));
  if (far == word) return;

  const rest = v128.load32_splat(open);
  const end = firstHead(chart, max(word, boundary));
  for (let d = firstHead(chart, min(word + 1, boundary)); d < end; d += 4) {
    const link = v128.load(at(overHeads(chart, inside.links, head), d));
    const farHalf = v128.load(at(overHeads(chart, inside.ending, boundary), d));
    lower(at(overHeads(chart, outside.links, head), d), f32x4.add(rest, farHalf));
    lower(at(ending, d), f32x4.add(rest, link));
  }
  sweepLinks(chart, side, head, word, far, true);
}

@inline
function sweepHalves(chart: Chart, side: Side, reach: i32, down: bool): void {
  for (let head = 0; head < chart.heads; head++) {
    const word = load<i32>(at(chart.positions, head));
    const far = word + side.step * reach;
    if (far < 0 || far >= chart.words) continue;
    if (down) outsideHalf(chart, side, head, word, far);
    else insideHalf(chart, side, head, word, far);
  }
}

/** Every table must hold infinity. */
export function inside(chart: Chart): void {
  for (let reach = 0; reach < chart.words; reach++) {
    sweepHalves(chart, chart.left, reach, false);
    sweepHalves(chart, chart.right, reach, false);
  }
}

/** Leaves the outside cost of every open half. */
export function outside(chart: Chart): void {
  for (let head = 0; head < chart.heads; head++) {
    const root = load<f32>(at(chart.roots, head));
    const left = load<f32>(byHead(chart, chart.left.inside.closed, head));
    const right = load<f32>(at(byHead(chart, chart.right.inside.closed, head), chart.words));
    store<f32>(byHead(chart, chart.left.outside.closed, head), root + right);
    store<f32>(at(byHead(chart, chart.right.outside.closed, head), chart.words), root + left);
  }
  for (let reach = chart.words - 1; reach >= 0; reach--) {
    sweepHalves(chart, chart.left, reach, true);
    sweepHalves(chart, chart.right, reach, true);
  }
}
