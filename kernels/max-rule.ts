/**
 * Chooses the tree with the greatest product of rule posteriors (Petrov and Klein 2007, section 4),
 * multiplied over several grammars (Petrov 2010). Every span has exactly one unary rule, which may
 * be the identity. Needs the inside and outside scores of each pass; leaves its choices in the items.
 */
import { Block, leftOffset, rightOffset } from './block';
import {
  BOTTOM,
  Cell,
  Chart,
  Edge,
  Item,
  Pass,
  TOP,
  TOP_OUTSIDE,
  UNARY,
  blockOf,
  bytesOf,
  cellAt,
  findEdges,
  int,
  openCell,
  parentOf,
  scaleAt,
  takeEdges,
  unaryParentOf,
  vectorOf,
} from './chart';
import { gather } from './inside';
import { edgeFactor, ruleOutside } from './outside';
import { posterior } from './prune';
import { dot, sumLanes } from './vector';

/** A posterior counts as at least this, so that one grammar's zero cannot leave us with no tree. */
const FLOOR: f32 = 1e-20;

function logOf(probability: f32): f32 {
  return Mathf.log(probability > FLOOR ? min<f32>(probability, 1) : FLOOR);
}

function passAt(passes: usize, index: i32): Pass {
  return changetype<Pass>(<usize>int(passes, index));
}

/** The sum of row * left * right over a block's quads. */
function weighChildren(block: Block, row: usize, left: usize, right: usize): f32 {
  let sum = f32x4.splat(0);
  for (let q = block.quads, end = row + block.bytes; row < end; q += 2, row += 16) {
    const quad = <u32>load<u16>(q);
    const share = f32x4.mul(v128.load(row), v128.load32_splat(left + leftOffset(quad)));
    sum = f32x4.add(sum, f32x4.mul(share, v128.load(right + rightOffset(quad))));
  }
  return sumLanes(sum);
}

/** Adds one grammar's log posterior to each edge that could still win. */
function addRule(
  chart: Chart,
  pass: Pass,
  rule: i32,
  last: usize,
  i: i32,
  j: i32,
  least: f32,
): void {
  const parent = changetype<Item>(parentOf(chart, rule));
  const rescaled = load<f32>(scaleAt(chart, pass, i, j), 4);
  let ready = false;
  let likely = false;
  for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    if (edge.score <= parent.bottomScore) continue;
    if (!ready) likely = ruleOutside(chart, pass, rule, parent, BOTTOM, rescaled, least);
    ready = true;
    let weight: f32 = 0;
    if (likely) {
      const left = vectorOf(pass, edge.left, TOP);
      weight = weighChildren(blockOf(pass, rule), chart.row, left, vectorOf(pass, edge.right, TOP));
    }
    edge.score += logOf(weight * edgeFactor(chart, pass, i, edge.split, j));
  }
}

function chooseBinaries(chart: Chart, passes: usize, count: i32, i: i32, j: i32, least: f32): void {
  const found = findEdges(chart, i, j);
  for (let p = 0; p < found; p++) {
    const pair = int(chart.foundPairs, p);
    const last = takeEdges(chart, pair);
    if (last == 0) continue;
    for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
      if (parentOf(chart, rule) == 0) continue;
      const parent = changetype<Item>(parentOf(chart, rule));
      for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
        const edge = changetype<Edge>(at);
        edge.score = edge.left.topScore + edge.right.topScore;
      }
      for (let g = 0; g < count; g++) addRule(chart, passAt(passes, g), rule, last, i, j, least);
      for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
        const edge = changetype<Edge>(at);
        if (edge.score <= parent.bottomScore) continue;
        parent.bottomScore = edge.score;
        parent.split = edge.split;
        parent.left = edge.left;
        parent.right = edge.right;
      }
    }
  }
}

/** The log posterior of a unary rule or, for rule -1, of having none. */
function unaryScore(chart: Chart, pass: Pass, rule: i32, top: Item, child: Item, least: f32): f32 {
  const inside = vectorOf(pass, child, BOTTOM);
  if (rule < 0) return logOf(dot(inside, vectorOf(pass, top, TOP_OUTSIDE), bytesOf(pass, top)));
  if (!ruleOutside(chart, pass, rule, top, UNARY, 1, least)) return logOf(0);
  const block = blockOf(pass, rule);
  gather(block, inside, 0, chart.product);
  return logOf(dot(chart.row, chart.product, block.bytes));
}

function chooseUnaries(chart: Chart, passes: usize, count: i32, cell: Cell, least: f32): void {
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const child = changetype<Item>(at);
    const first = int(chart.unaryRules, child.symbol);
    for (let next = first - 1; next < int(chart.unaryRules, child.symbol + 1); next++) {
      const rule = next < first ? -1 : next;
      const parent = changetype<Item>(rule < 0 ? at : unaryParentOf(chart, rule));
      if (changetype<usize>(parent) == 0) continue;
      let score = child.bottomScore;
      for (let g = 0; g < count && score > parent.topScore; g++) {
        score += unaryScore(chart, passAt(passes, g), rule, parent, child, least);
      }
      if (score <= parent.topScore) continue;
      parent.topScore = score;
      parent.unaryRule = rule;
      parent.child = child;
    }
  }
}

/** `passes` is a list of `count` addresses. Scores are sums of log posteriors. */
export function maxRule(chart: Chart, passes: usize, count: i32, least: f32): void {
  for (let width = 1; width <= chart.words; width++) {
    for (let i = 0, j = width; j <= chart.words; i++, j++) {
      const cell = cellAt(chart, i, j);
      if (cell.from == cell.to) continue;
      for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
        const item = changetype<Item>(at);
        item.topScore = -Infinity;
        item.bottomScore = width == 1 && item.bottomWeight > 0 ? 0 : -Infinity;
        if (width > 1) continue;
        for (let g = 0; g < count; g++) {
          item.bottomScore += logOf(posterior(passAt(passes, g), item, BOTTOM));
        }
      }
      openCell(chart, cell, true);
      chooseBinaries(chart, passes, count, i, j, least);
      chooseUnaries(chart, passes, count, cell, least);
      openCell(chart, cell, false);
    }
  }
}
