/**
 * The inside pass over a sparse chart, summing derivations or keeping the best one.
 * For each span, the children's outer products are gathered over all splits first, so that each
 * rule's block is applied once. Items that nothing builds are removed on the way.
 */
import { Block, applyMax, applySum, leftOffset, plus, rightOffset } from '../block';
import {
  BOTTOM,
  BOTTOM_OUTSIDE,
  Cell,
  Chart,
  Item,
  Pass,
  Scale,
  TOP,
  TOP_OUTSIDE,
  UNARY,
  blockOf,
  bytesOf,
  cellAt,
  int,
  keepItem,
  openCell,
  parentOf,
  powerOfTwo,
  scaleAt,
  splitScale,
  standsAlone,
  substatesOf,
  unaryParentOf,
  vectorOf,
} from './chart';
import { Edge, findEdges, takeEdges } from './edges';
import { FirstSplit, joinChildren, listChildren } from './first-split';
import { applyListed, listQuads } from './one-edge';
import { clear, flush, maxLanes, scale } from '../vector';

/** Scores below this are dropped, which keeps outside scores finite. */
const LEAST: f32 = 1e-30;

/** row = the block's quads of `product`, which is [left][rightBytes]. */
export function gather(block: Block, product: usize, rightBytes: usize, row: usize): void {
  for (let q = block.quads, end = row + block.bytes; row < end; q += 2, row += 16) {
    const quad = <u32>load<u16>(q);
    v128.store(row, v128.load(product + (leftOffset(quad) >> 2) * rightBytes + rightOffset(quad)));
  }
}

function applyRule(chart: Chart, block: Block, gate: usize, to: usize, best: bool): void {
  if (best) applyMax(block, chart.row, gate, to);
  else applySum(block, chart.row, gate, to);
}

/** Stored edges are few for each rule, so each is applied on its own. */
function buildEdges(chart: Chart, pass: Pass, rule: i32, i: i32, j: i32, best: bool): void {
  const exponent = scaleAt(chart, pass, i, j).exponent;
  const block = blockOf(pass, rule);
  const parent = changetype<Item>(parentOf(chart, rule));
  const gate = vectorOf(pass, parent, BOTTOM_OUTSIDE);
  const to = vectorOf(pass, parent, BOTTOM);
  for (let at = takeEdges(chart, rule); at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    const factor = powerOfTwo(splitScale(chart, pass, i, edge.split, j) - exponent);
    const left = vectorOf(pass, edge.left, TOP);
    const right = vectorOf(pass, edge.right, TOP);
    const end = listQuads(block, left, right, factor, chart.product, chart.row);
    if (best) applyListed(block, chart.product, end, chart.row, gate, to, true);
    else applyListed(block, chart.product, end, chart.row, gate, to, false);
  }
}

function buildPair(chart: Chart, pass: Pass, pair: i32, i: i32, j: i32, best: bool): void {
  const last = takeEdges(chart, pair);
  if (last == 0) return;
  const exponent = scaleAt(chart, pass, i, j).exponent;
  const lefts = <usize>substatesOf(pass, changetype<Edge>(last).left);
  const bytes = bytesOf(pass, changetype<Edge>(last).right);
  clear(chart.product, lefts * bytes);
  for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    const factor = powerOfTwo(splitScale(chart, pass, i, edge.split, j) - exponent);
    const left = vectorOf(pass, edge.left, TOP);
    const right = vectorOf(pass, edge.right, TOP);
    for (let l: usize = 0, to = chart.product; l < lefts; l++, to += bytes) {
      const score = factor * load<f32>(left + (l << 2));
      if (score < LEAST) continue;
      for (let o: usize = 0; o < bytes; o += 16) {
        const both = f32x4.mul(f32x4.splat(score), v128.load(right + o));
        v128.store(to + o, plus(v128.load(to + o), both, best));
      }
    }
  }
  for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
    const parent = changetype<Item>(parentOf(chart, rule));
    if (changetype<usize>(parent) == 0) continue;
    const block = blockOf(pass, rule);
    gather(block, chart.product, bytes, chart.row);
    const gate = vectorOf(pass, parent, BOTTOM_OUTSIDE);
    applyRule(chart, block, gate, vectorOf(pass, parent, BOTTOM), best);
  }
}

/** Drops a vector's negligible scores, and returns its largest. */
function settle(vector: usize, bytes: usize): f32 {
  let largest = f32x4.splat(0);
  for (let o: usize = 0; o < bytes; o += 16) {
    const scores = flush(v128.load(vector + o), f32x4.splat(LEAST));
    v128.store(vector + o, scores);
    largest = f32x4.pmax(largest, scores);
  }
  return maxLanes(largest);
}

/** Rescales the bottoms so that the largest is between 1 and 2. */
function rescale(pass: Pass, cell: Cell, scales: Scale): void {
  let largest: f32 = 0;
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const item = changetype<Item>(at);
    const score = settle(vectorOf(pass, item, BOTTOM), bytesOf(pass, item));
    if (score == 0) item.bottomWeight = 0;
    largest = max(largest, score);
  }
  const exponent = largest == 0 ? 0 : (reinterpret<i32>(largest) >> 23) - 127;
  const factor = powerOfTwo(-exponent);
  scales.exponent = scales.exponent + exponent;
  scales.factor = factor;
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const bottom = vectorOf(pass, changetype<Item>(at), BOTTOM);
    scale(bottom, bottom, factor, bytesOf(pass, changetype<Item>(at)));
  }
}

function buildUnaries(chart: Chart, pass: Pass, cell: Cell, best: bool): void {
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const child = changetype<Item>(at);
    if (child.bottomWeight == 0) continue;
    const end = int(chart.unaryRules, child.symbol + 1);
    for (let rule = int(chart.unaryRules, child.symbol); rule < end; rule++) {
      const parent = changetype<Item>(unaryParentOf(chart, rule));
      if (changetype<usize>(parent) == 0) continue;
      const block = blockOf(pass, rule);
      gather(block, vectorOf(pass, child, BOTTOM), 0, chart.row);
      const gate = vectorOf(pass, parent, TOP_OUTSIDE);
      applyRule(chart, block, gate, vectorOf(pass, parent, UNARY), best);
    }
  }
}

/** Joins the two layers, clears the gates, and removes the items that have no score. */
function closeCell(chart: Chart, pass: Pass, cell: Cell, best: bool): void {
  let free = cell.from;
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const item = changetype<Item>(at);
    const bytes = bytesOf(pass, item);
    const bottom = vectorOf(pass, item, BOTTOM);
    if (settle(bottom + UNARY * bytes, bytes) == 0) item.unaryWeight = 0;
    const alone = i32x4.splat(standsAlone(chart, item) ? -1 : 0);
    for (let x = bottom; x < bottom + bytes; x += 16) {
      const own = v128.and(v128.load(x), alone);
      v128.store(x + TOP * bytes, plus(own, v128.load(x + UNARY * bytes), best));
    }
    clear(bottom + BOTTOM_OUTSIDE * bytes, bytes << 1);
    free = keepItem(chart, item, free);
  }
  cell.to = free;
}

function buildCell(chart: Chart, pass: Pass, i: i32, j: i32, best: bool): void {
  const cell = cellAt(chart, i, j);
  let exponent = j - i == 1 ? 0 : i32.MIN_VALUE >> 2;
  for (let k = i + 1; k < j; k++) {
    const left = cellAt(chart, i, k);
    const right = cellAt(chart, k, j);
    if (left.from == left.to || right.from == right.to) continue;
    exponent = max(exponent, splitScale(chart, pass, i, k, j));
  }
  scaleAt(chart, pass, i, j).exponent = exponent;
  openCell(chart, cell, true);
  const split = changetype<FirstSplit>(pass.firstSplit);
  if (pass.firstSplit == 0) {
    for (let p = 0, found = findEdges(chart, i, j); p < found; p++) {
      if (chart.stored != 0) buildEdges(chart, pass, int(chart.foundPairs, p), i, j, best);
      else buildPair(chart, pass, int(chart.foundPairs, p), i, j, best);
    }
  } else if (j - i > 1) joinChildren(chart, pass, split, i, j);
  rescale(pass, cell, scaleAt(chart, pass, i, j));
  buildUnaries(chart, pass, cell, best);
  openCell(chart, cell, false);
  closeCell(chart, pass, cell, best);
  if (pass.firstSplit != 0) listChildren(chart, pass, split, i, j);
}

/** The tags' bottom vectors must already hold the words' scores. */
export function inside(chart: Chart, pass: Pass, best: bool): void {
  for (let width = 1; width <= chart.words; width++) {
    for (let i = 0, j = width; j <= chart.words; i++, j++) {
      if (cellAt(chart, i, j).from != cellAt(chart, i, j).to) buildCell(chart, pass, i, j, best);
    }
  }
}
