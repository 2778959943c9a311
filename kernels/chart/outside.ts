/**
 * The outside pass over a sparse chart. It descends only from substates whose posterior is above
 * `least`, and leaves outside scores scaled so that inside * outside is a posterior.
 */
import { Block, applyOutside, keepLikely, leftOffset, rightOffset } from '../block';
import {
  BOTTOM,
  BOTTOM_OUTSIDE,
  Cell,
  Chart,
  Item,
  Pass,
  TOP,
  TOP_OUTSIDE,
  UNARY,
  blockOf,
  bytesOf,
  cellAt,
  goalItem,
  int,
  openCell,
  parentOf,
  scaleAt,
  standsAlone,
  substatesOf,
  unaryParentOf,
  vectorOf,
} from './chart';
import { Edge, edgeFactor, findEdges, takeEdges } from './edges';
import { FirstSplit, collectOutside, descendChildren } from './first-split';
import { listQuads, outsideListed } from './one-edge';
import { addScaled, clear, dot, sumLanes, total } from '../vector';

/** Adds `row` to the block's quads of `product`, which is [left][rightBytes]. */
export function scatter(block: Block, row: usize, product: usize, rightBytes: usize): void {
  for (let q = block.quads, end = row + block.bytes; row < end; q += 2, row += 16) {
    const quad = <u32>load<u16>(q);
    const to = product + (leftOffset(quad) >> 2) * rightBytes + rightOffset(quad);
    v128.store(to, f32x4.add(v128.load(to), v128.load(row)));
  }
}

/**
 * Leaves in `chart.row` the outside score of each combination of a rule's children, through one
 * layer of `parent`. Returns false if no substate of the parent is likely enough.
 */
@inline
export function ruleOutside(
  chart: Chart,
  pass: Pass,
  rule: i32,
  parent: Item,
  layer: usize,
  rescaled: f32,
  least: f32,
): bool {
  const outside = vectorOf(pass, parent, layer == UNARY ? TOP_OUTSIDE : BOTTOM_OUTSIDE);
  const inside = vectorOf(pass, parent, layer);
  const factor = layer == UNARY ? parent.unaryWeight : parent.bottomWeight * rescaled;
  const bytes = bytesOf(pass, parent);
  if (!keepLikely(outside, inside, factor, least, chart.parentRow, bytes)) return false;
  applyOutside(blockOf(pass, rule), chart.parentRow, chart.row);
  return true;
}

/** Passes outside scores from tops to bottoms. Returns whether any bottom is likely enough. */
function descendUnaries(chart: Chart, pass: Pass, cell: Cell, least: f32): bool {
  let likely = false;
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const child = changetype<Item>(at);
    if (child.bottomWeight == 0) continue;
    const bytes = bytesOf(pass, child);
    const outside = vectorOf(pass, child, BOTTOM_OUTSIDE);
    if (standsAlone(chart, child)) addScaled(outside, vectorOf(pass, child, TOP_OUTSIDE), 1, bytes);
    const end = int(chart.unaryRules, child.symbol + 1);
    for (let rule = int(chart.unaryRules, child.symbol); rule < end; rule++) {
      const parent = unaryParentOf(chart, rule);
      if (parent == 0) continue;
      if (!ruleOutside(chart, pass, rule, changetype<Item>(parent), UNARY, 1, least)) continue;
      scatter(blockOf(pass, rule), chart.row, outside, 0);
    }
    const inside = vectorOf(pass, child, BOTTOM);
    if (keepLikely(outside, inside, 1, least, outside, bytes)) likely = true;
  }
  return likely;
}

function descendPair(chart: Chart, pass: Pass, pair: i32, i: i32, j: i32, least: f32): void {
  const last = takeEdges(chart, pair);
  if (last == 0) return;
  const rescaled = scaleAt(chart, pass, i, j).factor;
  const lefts = <usize>substatesOf(pass, changetype<Edge>(last).left);
  const bytes = bytesOf(pass, changetype<Edge>(last).right);
  let any = false;
  for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
    const parent = parentOf(chart, rule);
    if (parent == 0) continue;
    if (!ruleOutside(chart, pass, rule, changetype<Item>(parent), BOTTOM, rescaled, least))
      continue;
    if (!any) clear(chart.product, lefts * bytes);
    any = true;
    scatter(blockOf(pass, rule), chart.row, chart.product, bytes);
  }
  if (!any) return;
  for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    const factor = edgeFactor(chart, pass, i, edge.split, j);
    if (factor == 0) continue;
    const left = vectorOf(pass, edge.left, TOP);
    const right = vectorOf(pass, edge.right, TOP);
    const leftOutside = vectorOf(pass, edge.left, TOP_OUTSIDE);
    const rightOutside = vectorOf(pass, edge.right, TOP_OUTSIDE);
    for (let l: usize = 0, row = chart.product; l < lefts << 2; l += 4, row += bytes) {
      const score = load<f32>(left + l);
      if (score == 0) continue;
      store<f32>(leftOutside + l, load<f32>(leftOutside + l) + factor * dot(row, right, bytes));
      addScaled(rightOutside, row, factor * score, bytes);
    }
  }
}

/** Passes a rule's stored edges their outside scores one by one, and strikes out the unlikely. */
function descendEdges(chart: Chart, pass: Pass, rule: i32, i: i32, j: i32, least: f32): void {
  const last = takeEdges(chart, rule);
  const parent = changetype<Item>(parentOf(chart, rule));
  const weight = parent.bottomWeight * scaleAt(chart, pass, i, j).factor;
  const outside = vectorOf(pass, parent, BOTTOM_OUTSIDE);
  const inside = vectorOf(pass, parent, BOTTOM);
  if (!keepLikely(outside, inside, weight, least, chart.parentRow, bytesOf(pass, parent))) return;
  const block = blockOf(pass, rule);
  const list = chart.product;
  for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
    const edge = changetype<Edge>(at);
    const left = vectorOf(pass, edge.left, TOP);
    const right = vectorOf(pass, edge.right, TOP);
    const leftOutside = vectorOf(pass, edge.left, TOP_OUTSIDE);
    const rightOutside = vectorOf(pass, edge.right, TOP_OUTSIDE);
    const factor = f32x4.splat(edgeFactor(chart, pass, i, edge.split, j));
    const end = listQuads(block, left, right, 1, list, chart.row);
    outsideListed(block, list, end, chart.parentRow, chart.row);
    let posterior: f32 = 0;
    for (let q = list, row = chart.row; q < end; q += 4, row += 16) {
      const quad = <u32>load<u16>(block.quads + (load<usize>(q) >> 3));
      const l = leftOffset(quad);
      const r = rightOffset(quad);
      const share = f32x4.mul(factor, v128.load(row));
      const sum = sumLanes(f32x4.mul(share, v128.load(right + r)));
      store<f32>(leftOutside + l, load<f32>(leftOutside + l) + sum);
      const passed = f32x4.mul(share, v128.load32_splat(left + l));
      v128.store(rightOutside + r, f32x4.add(v128.load(rightOutside + r), passed));
      posterior += sum * load<f32>(left + l);
    }
    if (!(posterior > chart.leastEdge)) edge.stored.rule = -1;
  }
}

function descendBinaries(chart: Chart, pass: Pass, i: i32, j: i32, least: f32): void {
  if (pass.firstSplit != 0) {
    descendChildren(chart, pass, changetype<FirstSplit>(pass.firstSplit), i, j);
    return;
  }
  for (let p = 0, found = findEdges(chart, i, j); p < found; p++) {
    if (chart.stored != 0) descendEdges(chart, pass, int(chart.foundPairs, p), i, j, least);
    else descendPair(chart, pass, int(chart.foundPairs, p), i, j, least);
  }
}

/** The goal must have survived the inside pass. */
export function outside(chart: Chart, pass: Pass, least: f32): void {
  const goal = changetype<Item>(goalItem(chart));
  const share: f32 = 1 / total(vectorOf(pass, goal, TOP), bytesOf(pass, goal));
  for (let x = 0; x < substatesOf(pass, goal); x++) {
    store<f32>(vectorOf(pass, goal, TOP_OUTSIDE) + ((<usize>x) << 2), share);
  }
  for (let width = chart.words; width >= 1; width--) {
    for (let i = 0, j = width; j <= chart.words; i++, j++) {
      const cell = cellAt(chart, i, j);
      if (cell.from == cell.to) continue;
      openCell(chart, cell, true);
      if (pass.firstSplit != 0)
        collectOutside(chart, changetype<FirstSplit>(pass.firstSplit), i, j);
      if (descendUnaries(chart, pass, cell, least)) descendBinaries(chart, pass, i, j, least);
      openCell(chart, cell, false);
    }
  }
}
