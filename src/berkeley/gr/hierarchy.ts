/** A model's hierarchy from the split trees of its symbols, and the coarse grammars along it. */
import { offsetsOf, type Backbone } from '../../grammar/backbone.js';
import { joinSubstates, normalize, scaleRows, type Blocks } from '../../grammar/blocks.js';
import { expectedCounts, type Refinement } from '../../grammar/projection.js';
import type { BerkeleySymbol } from './grammar.js';
import { damagedGrammar } from './java-values.js';

/** Even a substate that no tree reaches has a weight, so that nothing is divided by zero. */
const LEAST_EXPECTED = 1e-12;

/** By cycle, for each substate after it, the one that it came from. */
function parentsByCycle({ name, splits, substates }: BerkeleySymbol): number[][] {
  const cycles: number[][] = [];
  let nodes = [splits];
  while (nodes.every((node) => node.children.length > 0)) {
    cycles.push(nodes.flatMap((node, parent) => node.children.map(() => parent)));
    nodes = nodes.flatMap((node) => node.children);
  }
  const areSubstates = nodes.every((node, x) => node.substate === x && node.children.length === 0);
  if (!areSubstates || nodes.length !== substates) {
    throw damagedGrammar(`the splits of "${name}" do not end in its ${substates} substates`);
  }
  return cycles;
}

export function buildHierarchy(symbols: readonly BerkeleySymbol[]): Refinement[] {
  const histories = symbols.map(parentsByCycle);
  const cycles = Math.max(...histories.map((history) => history.length));
  return Array.from({ length: cycles }, (_, cycle) => {
    const maps = histories.map(
      (history, symbol) => history[cycle] ?? [...Array(symbols[symbol].substates).keys()],
    );
    return {
      coarseSubstates: Uint16Array.from(maps, (map) => map[map.length - 1] + 1),
      map: Uint8Array.from(maps.flat()),
    };
  });
}

/**
 * Expected-count projections from G0 up. Closed unary rules count a chain of two again, so a
 * substate's rules sum to more than 1. That is undone for the counts, but kept in the projections.
 */
export function projectClosed(
  backbone: Backbone,
  rules: Blocks,
  hierarchy: readonly Refinement[],
): { expected: Float32Array; projections: Blocks[] } {
  const expected = Float32Array.from(
    expectedCounts(backbone, normalize(backbone, rules), 1e-2),
    (count) => Math.max(count, LEAST_EXPECTED),
  );
  const projections: Blocks[] = [];
  let counts = scaleRows(backbone, rules, expected);
  let totals = expected;
  for (const refinement of hierarchy.toReversed()) {
    totals = joinTotals(totals, counts.substates, refinement);
    counts = joinSubstates(backbone, counts, refinement.coarseSubstates, refinement.map, 0);
    const inverses = totals.map((total) => 1 / total);
    projections.unshift(scaleRows(backbone, counts, inverses));
  }
  return { expected, projections };
}

function joinTotals(
  totals: Float32Array,
  substates: Uint16Array,
  to: Refinement,
): Float32Array<ArrayBuffer> {
  const [fine, coarse] = [substates, to.coarseSubstates].map(offsetsOf);
  const joined = new Float32Array(coarse[substates.length]);
  substates.forEach((_, symbol) => {
    for (let x = fine[symbol]; x < fine[symbol + 1]; x++)
      joined[coarse[symbol] + to.map[x]] += totals[x];
  });
  return joined;
}
