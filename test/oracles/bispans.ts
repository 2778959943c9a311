/** The full O(n^6) dynamic program over bispans: every item's Viterbi inside and outside cost. */
import { NOTHING } from '../../src/bitext/grammar.js';

/** A side without words has the span [0, 0]. */
function spansUpTo(length) {
  const spans = [[0, 0]];
  for (let width = 1; width <= length; width++)
    for (let start = 0; start + width <= length; start++) spans.push([start, start + width]);
  return spans;
}

function halves([start, end]) {
  if (start === end)
    return [
      [
        [0, 0],
        [0, 0],
      ],
    ];
  const span = (from, to) => (from === to ? [0, 0] : [from, to]);
  return Array.from({ length: end - start + 1 }, (_, at) => [
    span(start, start + at),
    span(start + at, end),
  ]);
}

/** Gives the best cost, and each item that some derivation of the whole pair uses. */
export function allBispans(grammar, leaves, [n, m]) {
  const cells = new Map();
  const cellOf = (source, target) => {
    const bispan = [...source, ...target];
    if (!cells.has(`${bispan}`)) {
      const items = grammar.labels.map((_, symbol) => ({
        symbol,
        bispan,
        inside: Infinity,
        outside: Infinity,
      }));
      cells.set(`${bispan}`, items);
    }
    return cells.get(`${bispan}`);
  };
  for (const { symbol, positions, costs } of leaves) {
    const [source, target] = positions.map((at) => (at === NOTHING ? [0, 0] : [at, at + 1]));
    cellOf(source, target)[symbol].inside = costs[0] + costs[1];
  }

  const edges = [];
  const derive = (parent, cost, children) => {
    const inside = children.reduce((sum, child) => sum + child.inside, cost);
    if (inside < Infinity) edges.push({ parent, cost, children });
    return inside < parent.inside && ((parent.inside = inside), true);
  };
  const rules = Array.from(grammar.parents, (parent, r) => ({
    ...{ parent, left: grammar.lefts[r], right: grammar.rights[r] },
    ...{ cost: grammar.costs[r], inverted: grammar.inverted[r] },
  }));
  const [unaries, binaries] = [true, false].map((isUnary) =>
    rules.filter(({ right }) => (right === NOTHING) === isUnary),
  );
  for (const source of spansUpTo(n)) {
    for (const target of spansUpTo(m)) {
      const cell = cellOf(source, target);
      for (const [a, b] of halves(source)) {
        for (const [c, d] of halves(target)) {
          const orders = [
            [cellOf(a, c), cellOf(b, d)],
            [cellOf(a, d), cellOf(b, c)],
          ];
          for (const { parent, left, right, cost, inverted } of binaries)
            derive(cell[parent], cost, [orders[inverted][0][left], orders[inverted][1][right]]);
        }
      }
      while (
        unaries.filter(({ parent, left, cost }) => derive(cell[parent], cost, [cell[left]])).length
      );
    }
  }

  const goal = cellOf([0, n], [0, m])[0];
  goal.outside = 0;
  edges.reverse();
  for (let changed = true; changed;) {
    changed = false;
    for (const { parent, cost, children } of edges) {
      children.forEach((child, c) => {
        const outside = parent.outside + cost + (children[1 - c]?.inside ?? 0);
        if (outside < child.outside) [child.outside, changed] = [outside, true];
      });
    }
  }
  const items = [...cells.values()]
    .flat()
    .filter(({ inside, outside }) => inside + outside < Infinity);
  return { cost: goal.inside, items };
}
