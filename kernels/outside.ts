/**
 * The outside pass over a sparse chart. It descends only from substates whose posterior is above
 * `least`, and leaves outside scores scaled so that inside * outside is a posterior.
 */
import { Block, applyOutside, keepLikely, leftOffset, rightOffset } from './block';
import {
  BOTTOM,
  BOTTOM_OUTSIDE,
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
  goalItem,
  int,
  openCell,
  parentOf,
  powerOfTwo,
  scaleAt,
  splitScale,
  standsAlone,
  substatesOf,
  takeEdges,
  unaryParentOf,
  vectorOf,
} from './chart';
import { addScaled, clear, dot, total } from './vector';

/** Adds `row` to the block's quads of `product`, which is [left][rightBytes]. */
function scatter(block: Block, row: usize, product: usize, rightBytes: usize): void {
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
  const rescaled = load<f32>(scaleAt(chart, pass, i, j), 4);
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

/** The factor that a split had in the inside pass, before its cell was rescaled. */
export function edgeFactor(chart: Chart, pass: Pass, i: i32, k: i32, j: i32): f32 {
  const scales = scaleAt(chart, pass, i, j);
  const before = load<i32>(scales) + (load<i32>(scales, 4) >> 23) - 127;
  return powerOfTwo(splitScale(chart, pass, i, k, j) - before);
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
      if (descendUnaries(chart, pass, cell, least)) {
        const found = findEdges(chart, i, j);
        for (let p = 0; p < found; p++) {
          descendPair(chart, pass, int(chart.foundPairs, p), i, j, least);
        }
      }
      openCell(chart, cell, false);
    }
  }
}
