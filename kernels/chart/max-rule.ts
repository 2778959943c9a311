/**
 * Chooses the tree whose rules score best under an objective of rule-scores.ts, from the bottom up.
 * Leaves its choices, and each layer's best score, in the items. Petrov and Klein 2007, section 4.
 */
import { Cell, Chart, Item, cellAt, int, openCell, parentOf, topOver } from './chart';
import { Edge, findEdges, takeEdges } from './edges';
import { Decoder, scoreEdges, unaryScore, wordScore } from './rule-scores';

function chooseBinaries(chart: Chart, decoder: Decoder, i: i32, j: i32): void {
  const found = findEdges(chart, i, j);
  for (let p = 0; p < found; p++) {
    const pair = int(chart.foundPairs, p);
    const last = takeEdges(chart, pair);
    if (last == 0) continue;
    for (let rule = int(chart.pairRules, pair); rule < int(chart.pairRules, pair + 1); rule++) {
      if (parentOf(chart, rule) == 0) continue;
      const parent = changetype<Item>(parentOf(chart, rule));
      scoreEdges(chart, decoder, rule, last, i, j, parent.bottomScore);
      for (let at = last; at != 0; at = changetype<Edge>(at).previous) {
        const edge = changetype<Edge>(at);
        if (!(edge.score > parent.bottomScore)) continue;
        parent.bottomScore = edge.score;
        parent.split = edge.split;
        parent.left = edge.left;
        parent.right = edge.right;
      }
    }
  }
}

function chooseUnaries(chart: Chart, decoder: Decoder, cell: Cell): void {
  for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
    const child = changetype<Item>(at);
    if (child.bottomScore == -Infinity) continue;
    const first = int(chart.unaryRules, child.symbol);
    for (let next = first - 1; next < int(chart.unaryRules, child.symbol + 1); next++) {
      const rule = next < first ? -1 : next;
      if (topOver(chart, child, rule) == 0) continue;
      const top = changetype<Item>(topOver(chart, child, rule));
      const score = unaryScore(chart, decoder, rule, top, child, top.topScore);
      if (!(score > top.topScore)) continue;
      top.topScore = score;
      top.unaryRule = rule;
      top.child = child;
    }
  }
}

export function maxRule(chart: Chart, decoder: Decoder): void {
  for (let width = 1; width <= chart.words; width++) {
    for (let i = 0, j = width; j <= chart.words; i++, j++) {
      const cell = cellAt(chart, i, j);
      if (cell.from == cell.to) continue;
      for (let at = cell.from; at < cell.to; at += offsetof<Item>()) {
        const item = changetype<Item>(at);
        const isWord = width == 1 && item.bottomWeight > 0;
        item.topScore = -Infinity;
        item.bottomScore = isWord ? wordScore(decoder, item) : -Infinity;
      }
      openCell(chart, cell, true);
      chooseBinaries(chart, decoder, i, j);
      chooseUnaries(chart, decoder, cell);
      openCell(chart, cell, false);
    }
  }
}
