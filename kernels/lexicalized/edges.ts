/**
 * Viterbi inside costs of the joint model's edges, in O(n⁴) with Eisner and Satta's (1999) hooks.
 * src/lexicalized/joint/chart.ts lists the cells to build, and reads the best tree. It works out a
 * row of the model's costs only when a kernel here has stopped for lack of it.
 */
import { Cell, EdgeChart, Step, Task, UNREACHED } from './edge-records';

@inline
function entry(table: usize, index: i32): usize {
  return load<usize>(table + ((<usize>index) << 2));
}

/** Where a word's first head lies in a row. */
@inline
function offsetOf(chart: EdgeChart, word: i32): usize {
  return entry(chart.firsts, word) << 1;
}

@inline
function cellAt(chart: EdgeChart, state: i32, start: i32, end: i32): Cell {
  const span = ((end * (end - 1)) >> 1) + start;
  return changetype<Cell>(chart.cells + <usize>(span * chart.states + state) * offsetof<Cell>());
}

/** In `ends` or `starts`: the states' bits at one boundary, for the 64 others that `far` is among. */
@inline
function bitsAt(chart: EdgeChart, table: usize, boundary: i32, far: i32): usize {
  return table + ((<usize>(((far >> 6) * (chart.words + 1) + boundary) * chart.states)) << 3);
}

@inline
function setBit(chart: EdgeChart, table: usize, state: i32, boundary: i32, far: i32): void {
  const at = bitsAt(chart, table, boundary, far) + ((<usize>state) << 3);
  store<u64>(at, load<u64>(at) | ((<u64>1) << (far & 63)));
}

@inline
function lower(to: usize, one: v128, other: v128): void {
  v128.store(to, i16x8.min_u(v128.load(to), i16x8.add_sat_u(one, other)));
}

/** A row of UNREACHED, from byte `from` up to `to`, that is not yet taken from the free room. */
@inline
function freshRow(chart: EdgeChart, from: usize, to: usize): usize {
  const row = chart.free - from;
  for (let o = from; o < to + 16; o += 16) v128.store(row + o, i16x8.splat(-1));
  return row;
}

/** Erases the edges that reach the limit, and takes the fresh row for good; or returns 0 if empty. */
function keepRow(chart: EdgeChart, task: Task, limit: u16, from: usize, to: usize): usize {
  const row = chart.free - from;
  const byState = entry(chart.stateEstimates, task.state);
  const bySpan = entry(chart.spanEstimates, task.start);
  let edges = 0;
  for (let o = from; o < to; o += 16) {
    const inside = v128.load(row + o);
    const estimate = i16x8.add_sat_u(v128.load(byState + o), v128.load(bySpan + o));
    const isKept = i16x8.lt_u(i16x8.add_sat_u(inside, estimate), i16x8.splat(limit));
    v128.store(row + o, v128.or(inside, v128.not(isKept)));
    edges += popcnt(i16x8.bitmask(isKept));
  }
  if (edges == 0) return 0;
  chart.edges += edges;
  chart.free += (to - from + 15) & ~15;
  return row;
}

/** Lists the Step as wanted, if it has no costs. */
@inline
function lacksCosts(chart: EdgeChart, step: Step): bool {
  if (step.costs != 0) return false;
  if (!step.isWanted) {
    store<Step>(chart.wanted, step);
    chart.wanted += 4;
    step.isWanted = 1;
  }
  return true;
}

@inline
function join(chart: EdgeChart, step: Step, row: usize, start: i32, split: i32, end: i32): void {
  const isRight = step.side != 0;
  const first = isRight ? start : split;
  const last = isRight ? split : end;
  const top = cellAt(chart, step.head, first, last).top;
  const hook = cellAt(chart, step.dependent, isRight ? split : start, isRight ? end : split).hook;
  for (let o = offsetOf(chart, first), to = offsetOf(chart, last); o < to; o += 16) {
    const children = i16x8.add_sat_u(v128.load(top + o), v128.load(hook + o));
    lower(row + o, children, v128.load(step.costs + o));
  }
}

function buildBottom(chart: EdgeChart, task: Task, end: i32): void {
  const start = <i32>task.start;
  const row = freshRow(chart, offsetOf(chart, start), offsetOf(chart, end));
  const last = entry(chart.steps, 2 * task.state + 1);
  let isWhole = true;
  for (let low = (start + 1) & ~63; low < end; low += 64) {
    const lefts = bitsAt(chart, chart.ends, start, low);
    const rights = bitsAt(chart, chart.starts, end, low);
    for (let at = entry(chart.steps, 2 * task.state); at < last; at += offsetof<Step>()) {
      const step = changetype<Step>(at);
      const left = <usize>select(step.head, step.dependent, step.side);
      const right = <usize>select(step.dependent, step.head, step.side);
      let splits = load<u64>(lefts + (left << 3)) & load<u64>(rights + (right << 3));
      if (splits == 0) continue;
      if (lacksCosts(chart, step)) isWhole = false;
      for (; isWhole && splits != 0; splits &= splits - 1) {
        join(chart, step, row, start, low + <i32>ctz(splits), end);
      }
    }
  }
  if (!isWhole) return;
  const kept = keepRow(chart, task, task.bottomLimit, offsetOf(chart, start), offsetOf(chart, end));
  cellAt(chart, task.state, start, end).bottom = kept;
  task.bottomLimit = 0;
}

function buildTop(chart: EdgeChart, task: Task, end: i32): void {
  const start = <i32>task.start;
  const from = offsetOf(chart, start);
  const to = offsetOf(chart, end);
  const last = entry(chart.steps, 2 * task.state + 2);
  let row: usize = 0;
  let isWhole = true;
  for (let at = entry(chart.steps, 2 * task.state + 1); at < last; at += offsetof<Step>()) {
    const step = changetype<Step>(at);
    const child = cellAt(chart, step.head, start, end).bottom;
    if (child == 0) continue;
    if (lacksCosts(chart, step)) isWhole = false;
    if (row == 0) row = freshRow(chart, from, to);
    for (let o = from; isWhole && o < to; o += 16) {
      lower(row + o, v128.load(child + o), v128.load(step.costs + o));
    }
  }
  if (!isWhole) return;
  const cell = cellAt(chart, task.state, start, end);
  if (row != 0) row = keepRow(chart, task, task.topLimit, from, to);
  for (let o = from; row != 0 && cell.bottom != 0 && o < to; o += 16) {
    lower(row + o, v128.load(cell.bottom + o), i16x8.splat(0));
  }
  cell.top = row != 0 ? row : cell.bottom;
  task.topLimit = 0;
}

/** 0 if one of the top's heads has no row in `attachments` yet. */
function buildHook(chart: EdgeChart, attachments: usize, top: usize, start: i32, end: i32): usize {
  const from = offsetOf(chart, start);
  const to = offsetOf(chart, end);
  const heads = offsetOf(chart, chart.words);
  const row = freshRow(chart, 0, heads);
  for (let own = from; own < to; own += 2) {
    if (load<u16>(top + own) == UNREACHED) continue;
    const inside = v128.load16_splat(top + own);
    const costs = load<usize>(attachments + (own << 1));
    if (costs == 0) return 0;
    for (let o: usize = 0; o < from; o += 16) lower(row + o, inside, v128.load(costs + o));
    for (let o = to; o < heads; o += 16) lower(row + o, inside, v128.load(costs + o));
  }
  chart.free += chart.rowBytes;
  return row;
}

/** Builds the bottom of a tag's Task. It costs nothing, since a word pays as a dependent. */
export function addWord(chart: EdgeChart, task: Task, head: i32): void {
  const from = offsetOf(chart, task.start);
  const to = offsetOf(chart, task.start + 1);
  store<u16>(freshRow(chart, from, to) + ((<usize>head) << 1), 0);
  const kept = keepRow(chart, task, task.bottomLimit, from, to);
  cellAt(chart, task.state, task.start, task.start + 1).bottom = kept;
  task.bottomLimit = 0;
}

/**
 * Builds the bottoms, and then the tops, of the Tasks from `tasks` up to `end`, which have one
 * width. If that lists any Steps as wanted, give them their costs and call it again.
 */
export function buildEdges(chart: EdgeChart, width: i32, tasks: usize, end: usize): void {
  const wanted = chart.wanted;
  for (let at = tasks; at < end; at += offsetof<Task>()) {
    const task = changetype<Task>(at);
    if (task.bottomLimit != 0) buildBottom(chart, task, task.start + width);
  }
  if (chart.wanted != wanted) return;
  for (let at = tasks; at < end; at += offsetof<Task>()) {
    const task = changetype<Task>(at);
    if (task.topLimit != 0) buildTop(chart, task, task.start + width);
  }
}

/**
 * After `buildEdges`: makes the same Tasks' tops ready for wider spans. Returns `end`, or else the
 * first Task that lacks a row of `attachments`. Add its rows, and call again from there.
 */
export function buildHooks(chart: EdgeChart, width: i32, tasks: usize, end: usize): usize {
  for (let at = tasks; at < end; at += offsetof<Task>()) {
    const state = <i32>changetype<Task>(at).state;
    const start = <i32>changetype<Task>(at).start;
    const cell = cellAt(chart, state, start, start + width);
    if (cell.top == 0) continue;
    const attachments = entry(chart.attachments, state);
    if (attachments != 0) {
      cell.hook = buildHook(chart, attachments, cell.top, start, start + width);
      if (cell.hook == 0) return at;
    }
    setBit(chart, chart.ends, state, start, start + width);
    setBit(chart, chart.starts, state, start + width, start);
  }
  return end;
}
