/**
 * Lists the ways to build one layer of one item, on demand, for k-best lists, samples and
 * confidence. There are two forests over a chart. In the forest of *rules* a node is an item's
 * layer, and an arc scores the best subtree through it, as max-rule.ts found. In the forest of
 * *derivations* a node is also in one substate, and an arc's score is its part of the node's inside
 * score, up to a factor that all the node's arcs share.
 */
import { Block, leftOffset, rightOffset } from '../block';
import {
  BOTTOM,
  Chart,
  Item,
  Pass,
  TOP,
  UNARY,
  blockOf,
  cellAt,
  int,
  openCell,
  openItem,
  parentOf,
  topOver,
  vectorOf,
} from './chart';
import { Edge, edgeFactor, findEdges, takeEdges } from './edges';
import { Decoder, scoreEdges, unaryPosterior, unaryScore } from './rule-scores';

/** One way to build a node of a forest. */
@unmanaged
export class Arc {
  /** What it means depends on the forest: see the top of kernels/chart/forest.ts. */
  score: f64;
  /** -1 for the identity. */
  rule: i32;
  /** Where a binary arc's children meet. */
  split: i32;
  /** The left child's item, or 0 for a unary arc. */
  left: usize;
  /** The right child's item, or the only child's. */
  right: usize;
  /** In the forest of derivations, the left child's substate. */
  leftSubstate: i32;
  /** In the forest of derivations, the right child's substate. */
  rightSubstate: i32;
}

/** Where a node's arcs are written, and which forest they are of. */
@unmanaged
export class ArcList {
  /** Arc [capacity + 1] */
  arcs: usize = 0;
  /** Further arcs are counted and not written, so that the caller can try again with more. */
  capacity: i32 = 0;
  /** How many arcs were found. */
  count: i32 = 0;
  /** For the forest of derivations, their Pass; otherwise 0. */
  pass: usize;
  /** For the forest of rules, their Decoder; otherwise 0. */
  decoder: usize;
}

function add(list: ArcList, score: f64, rule: i32, split: i32, left: usize, right: Item): Arc {
  // There is one spare place, which takes every arc that does not fit.
  const arc = changetype<Arc>(
    list.arcs + <usize>min(list.count++, list.capacity) * offsetof<Arc>(),
  );
  arc.score = score;
  arc.rule = rule;
  arc.split = split;
  arc.left = left;
  arc.right = changetype<usize>(right);
  arc.leftSubstate = arc.rightSubstate = 0;
  return arc;
}

/** An arc for each combination of the children's substates that builds substate `x`. */
function addSubstates(
  list: ArcList,
  rule: i32,
  x: i32,
  split: i32,
  left: usize,
  right: Item,
  factor: f64,
): void {
  const pass = changetype<Pass>(list.pass);
  const block: Block = blockOf(pass, rule);
  const weights = block.weights + <usize>x * block.bytes;
  const lefts = left == 0 ? 0 : vectorOf(pass, changetype<Item>(left), TOP);
  const rights = vectorOf(pass, right, left == 0 ? BOTTOM : TOP);
  for (let o: usize = 0; o < block.bytes; o += 16) {
    const quad = <u32>load<u16>(block.quads + ((o >> 4) << 1));
    const first = left == 0 ? factor : factor * <f64>load<f32>(lefts + leftOffset(quad));
    if (first == 0) continue;
    for (let lane: usize = 0; lane < 16; lane += 4) {
      const r = rightOffset(quad) + lane;
      const score = first * <f64>load<f32>(rights + r) * <f64>load<f32>(weights + o + lane);
      if (score == 0) continue;
      const arc = add(list, score, rule, split, left, right);
      arc.leftSubstate = <i32>(quad >> 8);
      arc.rightSubstate = <i32>(r >> 2);
    }
  }
}

function addBinary(
  chart: Chart,
  list: ArcList,
  rule: i32,
  last: usize,
  x: i32,
  i: i32,
  j: i32,
): void {
  if (list.decoder != 0) {
    scoreEdges(chart, changetype<Decoder>(list.decoder), rule, last, i, j, -Infinity);
  }
  for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    const left = changetype<usize>(edge.left);
    if (list.decoder == 0) {
      const factor = edgeFactor(chart, changetype<Pass>(list.pass), i, edge.split, j);
      addSubstates(list, rule, x, edge.split, left, edge.right, factor);
    } else if (edge.score > -Infinity) add(list, edge.score, rule, edge.split, left, edge.right);
  }
}

/** The arcs into the bottom of `item`, in substate `x`. Returns their number. */
export function bottomArcs(chart: Chart, list: ArcList, item: Item, x: i32, i: i32, j: i32): i32 {
  list.count = 0;
  openItem(chart, item, true);
  const found = findEdges(chart, i, j);
  for (let p = 0; p < found; p++) {
    const pair = int(chart.foundPairs, p);
    const last = takeEdges(chart, pair);
    if (last == 0) continue;
    for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
      if (parentOf(chart, rule) != 0) addBinary(chart, list, rule, last, x, i, j);
    }
  }
  openItem(chart, item, false);
  return list.count;
}

function addUnary(chart: Chart, list: ArcList, rule: i32, top: Item, child: Item, x: i32): void {
  if (list.decoder != 0) {
    const score = unaryScore(chart, changetype<Decoder>(list.decoder), rule, top, child, -Infinity);
    if (score > -Infinity) add(list, score, rule, 0, 0, child);
    return;
  }
  const layer = vectorOf(changetype<Pass>(list.pass), top, rule < 0 ? BOTTOM : UNARY);
  const inside = load<f32>(layer + ((<usize>x) << 2));
  if (inside == 0) return;
  if (rule < 0) add(list, inside, rule, 0, 0, child).rightSubstate = x;
  else addSubstates(list, rule, x, 0, 0, child, top.unaryWeight);
}

function addPosterior(chart: Chart, list: ArcList, rule: i32, top: Item, child: Item): void {
  const decoder = changetype<Decoder>(list.decoder);
  let sum: f64 = 0;
  for (let g = 0; g < decoder.count; g++) {
    sum += unaryPosterior(chart, decoder, g, rule, top, child);
  }
  if (sum > 0) add(list, sum / decoder.count, rule, 0, 0, child);
}

/**
 * The arcs into the top of `item`, in substate `x`. If `item` is 0, every unary rule of the span
 * instead, scored by its posterior, as the mean over the decoder's grammars. Returns their number.
 */
export function topArcs(chart: Chart, list: ArcList, item: usize, x: i32, i: i32, j: i32): i32 {
  list.count = 0;
  const cell = cellAt(chart, i, j);
  openCell(chart, cell, true);
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const child = changetype<Item>(at);
    if (child.bottomWeight == 0) continue;
    const first = int(chart.unaryRules, child.symbol);
    for (let next = first - 1; next < int(chart.unaryRules, child.symbol + 1); next++) {
      const rule = next < first ? -1 : next;
      const top = topOver(chart, child, rule);
      if (top == 0) continue;
      if (top == item) addUnary(chart, list, rule, changetype<Item>(top), child, x);
      else if (item == 0) addPosterior(chart, list, rule, changetype<Item>(top), child);
    }
  }
  openCell(chart, cell, false);
  return list.count;
}
