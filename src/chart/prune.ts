/** Prunes a chart by the posteriors of one pass. */
import { BOTTOM, UNARY, type Chart } from './chart.js';
import type { Pass } from './pass.js';

/** For each pruning stage, the log score of each item's layers, by id * 2 + layer. */
export type Trace = number[][];

/** The outside pass does not follow posteriors this far below the next threshold. */
export const OUTSIDE_SHARE = 0.01;

/** A stored edge is struck out at this share of the items' threshold. */
const EDGE_SHARE = 0.05;

/** `pass` has summed its inside scores. This adds its outside scores. */
export function prune(chart: Chart, pass: Pass, threshold: number, trace?: Trace): void {
  const { kernels } = chart.heap;
  chart.leastEdge = threshold * EDGE_SHARE;
  kernels.outside(chart.at, pass.at, threshold * OUTSIDE_SHARE);
  trace?.push(layerScores(chart, pass));
  kernels.prune(chart.at, pass.at, threshold);
  if (pass.firstSplit) chart.storeEdges(pass.at);
}

function layerScores(chart: Chart, pass: Pass): number[] {
  const scores = new Array<number>(chart.items * 2).fill(-Infinity);
  for (let i = 0; i < chart.words; i++) {
    for (let j = i + 1; j <= chart.words; j++) {
      chart.forEachItem(i, j, (item, _symbol, id) => {
        for (const layer of [BOTTOM, UNARY]) {
          scores[id * 2 + layer] = Math.log(chart.heap.kernels.posterior(pass.at, item, layer));
        }
      });
    }
  }
  return scores;
}
