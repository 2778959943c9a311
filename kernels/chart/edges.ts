/**
 * A span's edges: the ways to join two neighbouring tops. At first they are found afresh for each
 * use, so that an unpruned chart still fits in memory. Once store-edges.ts has listed the likely
 * ones, they are read from that list, and each pass strikes out more of them.
 */
import {
  Cell,
  Chart,
  Item,
  Pass,
  cellAt,
  int,
  parentOf,
  powerOfTwo,
  scaleAt,
  splitScale,
} from './chart';

@unmanaged
export class Edge {
  /** The item whose top is the left child. */
  left: Item;
  /** The item whose top is the right child. */
  right: Item;
  /** Where the children meet. */
  split: i32;
  /** The edge before it with the same pair of symbols. */
  previous: usize;
  /** A decoder's score for the rule at hand over this edge, with the children's best subtrees. */
  score: f32;
  /** Where it is stored, if it is. */
  stored: StoredEdge;
}

const USELESS: usize = 1;

/** An edge with one rule, which is kept from pass to pass. */
@unmanaged
export class StoredEdge {
  /** -1 once the edge is struck out. */
  rule: i32;
  /** Where the children meet. */
  split: i32;
  /** The id of the left child's item. */
  left: i32;
  /** The id of the right child's item. */
  right: i32;
}

function storedAt(chart: Chart, i: i32, j: i32): Cell {
  return changetype<Cell>(chart.stored + changetype<usize>(cellAt(chart, i, j)) - chart.cells);
}

/** Each rule counts as a pair of its own, and `pairRules` must say so. */
function readEdges(chart: Chart, i: i32, j: i32): i32 {
  const range = storedAt(chart, i, j);
  let found = 0;
  let free = chart.edges;
  for (let at = range.from; at < range.to; at += offsetof<StoredEdge>()) {
    const stored = changetype<StoredEdge>(at);
    if (stored.rule < 0) continue;
    const left = <usize>int(chart.located, stored.left);
    const right = <usize>int(chart.located, stored.right);
    if (left == 0 || right == 0 || parentOf(chart, stored.rule) == 0) continue;
    const last = chart.lastEdges + ((<usize>stored.rule) << 2);
    store<i32>(chart.foundPairs + ((<usize>found) << 2), stored.rule);
    found += <i32>(load<usize>(last) == 0);
    changetype<Edge>(free).stored = stored;
    free = addEdge(last, free, left, right, stored.split);
  }
  return found;
}

/** Puts an edge at `free`, at the end of a pair's list. Returns the next free place. */
@inline
function addEdge(last: usize, free: usize, left: usize, right: usize, split: i32): usize {
  const edge = changetype<Edge>(free);
  edge.left = changetype<Item>(left);
  edge.right = changetype<Item>(right);
  edge.split = split;
  edge.previous = load<usize>(last);
  store<usize>(last, free);
  return free + offsetof<Edge>();
}

function hasParent(chart: Chart, pair: i32): bool {
  for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
    if (parentOf(chart, rule) != 0) return true;
  }
  return false;
}

/**
 * Finds the edges of the open cell, grouped by their pair of child symbols, and returns the number
 * of pairs in `foundPairs`. Call `takeEdges` on each.
 */
export function findEdges(chart: Chart, i: i32, j: i32): i32 {
  if (chart.stored != 0) return readEdges(chart, i, j);
  let found = 0;
  let free = chart.edges;
  for (let k = i + 1; k < j; k++) {
    const lefts = cellAt(chart, i, k);
    if (lefts.from == lefts.to) continue;
    const rights = cellAt(chart, k, j);
    if (rights.from == rights.to) continue;
    for (let left = lefts.from; left < lefts.to; left += offsetof<Item>()) {
      const pairs = chart.pairs + ((<usize>(changetype<Item>(left).symbol * chart.symbols)) << 2);
      for (let right = rights.from; right < rights.to; right += offsetof<Item>()) {
        const pair = int(pairs, changetype<Item>(right).symbol);
        if (pair < 0) continue;
        const last = chart.lastEdges + ((<usize>pair) << 2);
        if (load<usize>(last) == 0) {
          store<i32>(chart.foundPairs + ((<usize>found) << 2), pair);
          found++;
          if (!hasParent(chart, pair)) store<usize>(last, USELESS);
        }
        if (load<usize>(last) == USELESS) continue;
        free = addEdge(last, free, left, right, k);
      }
    }
  }
  return found;
}

/** The address of a pair's last edge, or 0 if none leads to a live parent. */
export function takeEdges(chart: Chart, pair: i32): usize {
  const last = chart.lastEdges + ((<usize>pair) << 2);
  const edge = load<usize>(last);
  store<usize>(last, 0);
  return edge == USELESS ? 0 : edge;
}

/** The factor that a split had in the inside pass, before its cell was rescaled. */
export function edgeFactor(chart: Chart, pass: Pass, i: i32, k: i32, j: i32): f32 {
  const scales = scaleAt(chart, pass, i, j);
  const before = scales.exponent + (reinterpret<i32>(scales.factor) >> 23) - 127;
  return powerOfTwo(splitScale(chart, pass, i, k, j) - before);
}
