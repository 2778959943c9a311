/** Inside and outside scores in double precision, over edges that are listed children first. */

export interface Edge {
  head: string;
  tails: string[];
  weight: number;
}

export type Scores = Map<string, number>;
export type Plus = (a: number, b: number) => number;

export const GOAL = 'goal';
export const SUM: Plus = (a, b) => a + b;
export const MAX: Plus = Math.max;

function product(weight: number, nodes: string[], scores: Scores): number {
  return nodes.reduce((result, node) => result * (scores.get(node) ?? 0), weight);
}

export function raise(scores: Scores, key: string, score: number, plus: Plus = SUM): void {
  scores.set(key, plus(scores.get(key) ?? 0, score));
}

export function insideScores(edges: readonly Edge[], plus: Plus): Scores {
  const inside: Scores = new Map([[GOAL, 0]]);
  for (const { head, tails, weight } of edges) {
    raise(inside, head, product(weight, tails, inside), plus);
  }
  return inside;
}

export function outsideScores(edges: readonly Edge[], inside: Scores, plus: Plus): Scores {
  const outside: Scores = new Map([[GOAL, 1]]);
  for (const { head, tails, weight } of edges.toReversed()) {
    const above = weight * (outside.get(head) ?? 0);
    tails.forEach((tail, t) =>
      raise(outside, tail, product(above, tails.toSpliced(t, 1), inside), plus),
    );
  }
  return outside;
}

/** The weight of all derivations, or of the best. */
export function goalScore(edges: readonly Edge[], plus: Plus): number {
  return insideScores(edges, plus).get(GOAL)!;
}

/** By key, its edges' expected count or, with MAX, their best derivation over the best of all. */
export function marginals<E extends Edge>(
  edges: readonly E[],
  keyOf: (edge: E) => string | undefined,
  plus: Plus = SUM,
): Scores {
  const inside = insideScores(edges, plus);
  const outside = outsideScores(edges, inside, plus);
  const found: Scores = new Map();
  for (const edge of edges) {
    const key = keyOf(edge);
    const through = product(edge.weight * (outside.get(edge.head) ?? 0), edge.tails, inside);
    if (key !== undefined && through > 0) raise(found, key, through / inside.get(GOAL)!, plus);
  }
  return found;
}
