/**
 * Cheapest completions in a graph whose edges may be negative: Bellman and Ford's method, with a
 * queue. As an A* bound they reweight every edge to a cost that is not negative (Johnson 1977).
 */

export interface Edges {
  /** By edge, the node that it leaves. */
  from: number[];
  /** By edge, the node that it enters. */
  to: number[];
  /** By edge. */
  weights: number[];
}

const NO_EDGE = -1;

/** Ignores a gain that is only rounding error, as on a cycle of 0.1, 0.2 and -0.3. */
function isGain(cost: number, known: number): boolean {
  return cost + 1e-12 * (1 + Math.abs(cost)) < known;
}

/** A cycle among the nodes' best edges, which can only be a negative one. */
function cycleAmong(best: Int32Array, { to }: Edges): number[] | undefined {
  const walks = new Int32Array(best.length);
  for (let start = 0; start < best.length; start++) {
    let node = start;
    for (; walks[node] === 0 && best[node] !== NO_EDGE; node = to[best[node]])
      walks[node] = start + 1;
    if (walks[node] !== start + 1) continue;
    const cycle = [node];
    for (let next = to[best[node]]; next !== node; next = to[best[next]]) cycle.push(next);
    return cycle;
  }
  return undefined;
}

/**
 * `costs` starts as each node's cost of stopping there, and ends as its cheapest completion. Returns
 * the nodes of a negative cycle, if there is one on a way to a stop. `tick` is called for each edge.
 */
export function shortestDistances(
  costs: Float64Array,
  edges: Edges,
  tick: () => void,
): number[] | undefined {
  const { from, to, weights } = edges;
  if (from.length === 0) return undefined;
  const lastInto = new Int32Array(costs.length).fill(NO_EDGE);
  const earlier = new Int32Array(from.length);
  to.forEach((node, edge) => {
    earlier[edge] = lastInto[node];
    lastInto[node] = edge;
  });
  const best = new Int32Array(costs.length).fill(NO_EDGE);
  const isQueued = new Uint8Array(costs.length);
  let queue = [...costs.keys()].filter((node) => costs[node] < Infinity);
  let gains = 0;
  while (queue.length > 0) {
    const later: number[] = [];
    for (const node of queue) {
      isQueued[node] = 0;
      for (let edge = lastInto[node]; edge !== NO_EDGE; edge = earlier[edge]) {
        tick();
        const source = from[edge];
        if (!isGain(weights[edge] + costs[node], costs[source])) continue;
        costs[source] = weights[edge] + costs[node];
        best[source] = edge;
        if (!isQueued[source]) later.push(source);
        isQueued[source] = 1;
        const cycle = ++gains % costs.length === 0 && cycleAmong(best, edges);
        if (cycle) return cycle;
      }
    }
    queue = later;
  }
  return undefined;
}
