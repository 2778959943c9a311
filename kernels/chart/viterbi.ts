/**
 * Follows the best derivation down a chart whose inside pass kept maxima. It keeps no back pointers:
 * only the derivation's own spans are searched again. Leaves its choices in the items.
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
  parentOf,
  standsAlone,
  unaryParentOf,
  vectorOf,
} from './chart';
import { Edge, edgeFactor, findEdges, takeEdges } from './edges';

/** The best substates of an edge's children so far. */
@unmanaged
class BestSubstates {
  /** What they score. */
  score: f64;
  /** The byte offset of the left child's substate. */
  left: usize;
  /** The byte offset of the right child's substate. */
  right: usize;
}

/** Improves `choice` if it can. `x` is the parent's substate as a byte offset; `left` may be 0. */
function improve(
  choice: BestSubstates,
  block: Block,
  x: usize,
  left: usize,
  right: usize,
  factor: f64,
): bool {
  const weights = block.weights + (x >> 2) * block.bytes;
  const before = choice.score;
  for (let o: usize = 0; o < block.bytes; o += 4) {
    const quad = <u32>load<u16>(block.quads + ((o >> 4) << 1));
    const l = leftOffset(quad);
    const r = rightOffset(quad) + (o & 15);
    const children = (left == 0 ? 1 : <f64>load<f32>(left + l)) * <f64>load<f32>(right + r);
    const score = factor * children * <f64>load<f32>(weights + o);
    if (score <= choice.score) continue;
    choice.score = score;
    choice.left = l;
    choice.right = r;
  }
  return choice.score > before;
}

function traceBottom(chart: Chart, pass: Pass, item: Item, x: usize, i: i32, j: i32): void {
  if (j - i == 1) return;
  const choice = changetype<BestSubstates>(chart.row);
  choice.score = -1;
  openCell(chart, cellAt(chart, i, j), true);
  const found = findEdges(chart, i, j);
  for (let p = 0; p < found; p++) {
    const pair = int(chart.foundPairs, p);
    const last = takeEdges(chart, pair);
    for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
      if (parentOf(chart, rule) != changetype<usize>(item)) continue;
      for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
        const edge = changetype<Edge>(at);
        const left = vectorOf(pass, edge.left, TOP);
        const right = vectorOf(pass, edge.right, TOP);
        const factor = <f64>edgeFactor(chart, pass, i, edge.split, j);
        if (!improve(choice, blockOf(pass, rule), x, left, right, factor)) continue;
        item.split = edge.split;
        item.left = edge.left;
        item.right = edge.right;
      }
    }
  }
  openCell(chart, cellAt(chart, i, j), false);
  const right = choice.right;
  viterbi(chart, pass, item.left, choice.left, i, item.split);
  viterbi(chart, pass, item.right, right, item.split, j);
}

/** Traces the top of `item` in the substate at byte offset `x`. */
export function viterbi(chart: Chart, pass: Pass, item: Item, x: usize, i: i32, j: i32): void {
  const choice = changetype<BestSubstates>(chart.row);
  choice.score = -1;
  choice.right = x;
  item.unaryRule = -1;
  item.child = item;
  const cell = cellAt(chart, i, j);
  openCell(chart, cell, true);
  const alone: f32 = standsAlone(chart, item) ? load<f32>(vectorOf(pass, item, BOTTOM) + x) : 0;
  if (load<f32>(vectorOf(pass, item, UNARY) + x) > alone) {
    for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
      const child = changetype<Item>(at);
      const end = int(chart.unaryRules, child.symbol + 1);
      for (let rule = int(chart.unaryRules, child.symbol); rule < end; rule++) {
        if (unaryParentOf(chart, rule) != changetype<usize>(item)) continue;
        if (!improve(choice, blockOf(pass, rule), x, 0, vectorOf(pass, child, BOTTOM), 1)) continue;
        item.unaryRule = rule;
        item.child = child;
      }
    }
  }
  openCell(chart, cell, false);
  traceBottom(chart, pass, item.child, choice.right, i, j);
}
