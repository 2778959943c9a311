/** Prunes a chart by the posteriors of one pass. */
import type { PruningPass } from '../../grammar/model.js';
import { BOTTOM, UNARY } from '../../wasm/generated/chart.js';
import type { Chart } from './chart.js';
import type { Pass } from './pass.js';

/** For each pruning stage, the log score of each item's layers, by id * 2 + layer. */
export type Trace = number[][];

/** The posteriors at or under which things are dropped. */
export interface Thresholds {
  /** For a layer of an item. */
  item: number;
  /** For a substate, whose refinements the next pass then lacks. */
  substate: number;
  /** For a stored edge. */
  edge: number;
  /** For a substate that the outside pass would descend from. */
  outside: number;
}

/** The usual shares of the items' threshold, and the outside pass's of the substates'. */
const [SUBSTATE_SHARE, EDGE_SHARE, OUTSIDE_SHARE] = [0.1, 0.05, 0.1];

export function thresholdsOf({
  beam,
  substateBeam,
  edgeBeam,
}: Omit<PruningPass, 'level'>): Thresholds {
  const item = Math.exp(-beam);
  const substate = substateBeam ? Math.exp(-substateBeam) : item * SUBSTATE_SHARE;
  const edge = edgeBeam ? Math.exp(-edgeBeam) : item * EDGE_SHARE;
  return { item, substate, edge, outside: substate * OUTSIDE_SHARE };
}

/** `pass` has summed its inside scores. This adds its outside scores. */
export function prune(chart: Chart, pass: Pass, least: Thresholds, trace?: Trace): void {
  const { kernels } = chart.heap;
  chart.leastEdge = least.edge;
  kernels.outside(chart.at, pass.at, least.outside);
  trace?.push(layerScores(chart, pass));
  kernels.prune(chart.at, pass.at, least.item);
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
