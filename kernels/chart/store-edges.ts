/** Lists the edges that a pass found likely, so that later passes need look at no others. */
import { Cell, Chart, Item, Pass, cellAt, int, openCell, parentOf, scaleAt } from './chart';
import { Edge, StoredEdge, edgeFactor, findEdges, takeEdges } from './edges';
import { edgePosterior } from './first-split';

/** Returns the next free place. Edges that would pass `end` are counted, and not written. */
function storeSpan(chart: Chart, pass: Pass, i: i32, j: i32, free: usize, end: usize): usize {
  const rescaled = scaleAt(chart, pass, i, j).factor;
  for (let p = 0, found = findEdges(chart, i, j); p < found; p++) {
    const pair = int(chart.foundPairs, p);
    const last = takeEdges(chart, pair);
    if (last == 0) continue;
    for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
      if (parentOf(chart, rule) == 0) continue;
      const parent = changetype<Item>(parentOf(chart, rule));
      for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
        const edge = changetype<Edge>(at);
        const factor = rescaled * parent.bottomWeight * edgeFactor(chart, pass, i, edge.split, j);
        const posterior = factor * edgePosterior(pass, rule, parent, edge.left, edge.right);
        const stored = changetype<StoredEdge>(min(free, end));
        stored.rule = rule;
        stored.split = edge.split;
        stored.left = edge.left.id;
        stored.right = edge.right.id;
        free += <usize>(posterior > chart.leastEdge) * offsetof<StoredEdge>();
      }
    }
  }
  return free;
}

/**
 * After a first-split pass has pruned: fills `ranges`, and `chart.located`, with the edges from
 * `free` on. There must be room for one more at `end`. Returns where they end, which may be past it.
 */
export function storeEdges(
  chart: Chart,
  pass: Pass,
  ranges: usize,
  free: usize,
  end: usize,
): usize {
  for (let i = 0; i < chart.words; i++) {
    for (let j = i + 1; j <= chart.words; j++) {
      const cell = cellAt(chart, i, j);
      if (cell.from == cell.to) continue;
      for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
        store<usize>(chart.located + ((<usize>changetype<Item>(at).id) << 2), at);
      }
      const range = changetype<Cell>(ranges + changetype<usize>(cell) - chart.cells);
      range.from = free;
      openCell(chart, cell, true);
      range.to = free = storeSpan(chart, pass, i, j, free, end);
      openCell(chart, cell, false);
    }
  }
  return free;
}
