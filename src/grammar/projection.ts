/**
 * Expected-count projections: each coarser grammar is the one closest (in KL divergence) to the
 * distribution over trees of the final grammar, and is computed from that grammar alone.
 * They are for pruning, and are not bounds. Petrov and Klein 2007, section 3.2.
 */
import { buildBackbone, offsetsOf, type Backbone, type Rule } from './backbone.js';
import {
  entryReader,
  identityMap,
  joinSubstates,
  normalize,
  scaleRows,
  type Blocks,
  type SubstateMap,
} from './blocks.js';

/** How the substates of one level came from the level before it. */
export interface Refinement {
  /** By symbol, at the coarser level. */
  coarseSubstates: Uint16Array;
  /** From the finer level's substates to the coarser one's. */
  map: SubstateMap;
}

const MAX_DEPTH = 2000;

/** How often each substate occurs in a tree, on average, down to a depth with `least` nodes. */
export function expectedCounts(
  backbone: Backbone,
  probabilities: Blocks,
  least = 1e-7,
): Float64Array {
  const offsets = offsetsOf(probabilities.substates);
  const size = offsets[offsets.length - 1];
  /** For each substate that has rules, how many of each substate it has as children. */
  const children = new Map<number, Float32Array>();
  const read = entryReader(backbone, probabilities);
  backbone.parents.forEach((symbol, rule) => {
    const rows = Array.from({ length: probabilities.substates[symbol] }, (_, x) => {
      const row = children.get(offsets[symbol] + x) ?? new Float32Array(size);
      children.set(offsets[symbol] + x, row);
      return row;
    });
    const leftAt = backbone.lefts[rule] < 0 ? -1 : offsets[backbone.lefts[rule]];
    const rightAt = offsets[backbone.rights[rule]];
    read(rule, (parent, left, right, probability) => {
      if (leftAt >= 0) rows[parent][leftAt + left] += probability;
      rows[parent][rightAt + right] += probability;
    });
  });
  // The paper's recurrence, summed depth by depth: `layer` counts the nodes at one depth.
  const counts = new Float64Array(size);
  let layer = new Float64Array(size);
  layer[offsets[backbone.tags]] = 1;
  for (let depth = 0, nodes = 1; depth < MAX_DEPTH && nodes > least && nodes < 1e9; depth++) {
    const next = new Float64Array(size);
    for (const [parent, row] of children) {
      const count = layer[parent];
      for (let x = 0; x < size; x++) next[x] += count * row[x];
    }
    for (let x = 0; x < size; x++) counts[x] += layer[x];
    nodes = next.reduce((sum, count) => sum + count, 0);
    layer = next;
  }
  return counts;
}

/** The map from one level's substates down to a coarser level's. `hierarchy[l]` leads to level l. */
export function mapBetween(
  hierarchy: readonly Refinement[],
  substates: Uint16Array,
  fine: number,
  coarse: number,
): SubstateMap {
  const map = identityMap(substates);
  const offsets = offsetsOf(substates);
  let current = substates;
  for (let level = fine - 1; level >= coarse; level--) {
    const at = offsetsOf(current);
    for (let symbol = 0; symbol < substates.length; symbol++) {
      for (let x = offsets[symbol]; x < offsets[symbol + 1]; x++) {
        map[x] = hierarchy[level].map[at[symbol] + map[x]];
      }
    }
    current = hierarchy[level].coarseSubstates;
  }
  return map;
}

/** G0 up to the level before the final one. */
export function projectLevels(
  backbone: Backbone,
  probabilities: Blocks,
  expected: ArrayLike<number>,
  hierarchy: readonly Refinement[],
): Blocks[] {
  const levels: Blocks[] = [];
  let counts = scaleRows(backbone, probabilities, expected);
  for (const { coarseSubstates, map } of hierarchy.toReversed()) {
    counts = joinSubstates(backbone, counts, coarseSubstates, map, 0);
    levels.unshift(normalize(backbone, counts));
  }
  return levels;
}

/** A grammar with no substates. */
export interface UnsplitGrammar {
  /** Its own symbols and rules. */
  backbone: Backbone;
  /** By rule. */
  probabilities: Float32Array;
  /** By symbol of the model, the symbol that it has here. */
  symbols: Int32Array;
}

/** G0 with a probability for each rule. */
export function unsplitGrammar(backbone: Backbone, level0: Blocks): UnsplitGrammar {
  return {
    backbone,
    probabilities: Float32Array.from(backbone.parents, (_, rule) => level0.values[rule * 4]),
    symbols: Int32Array.from(backbone.labels.keys()),
  };
}

/** The same grammar without the binary rules that are less likely than `least`. */
export function withoutRareRules(grammar: UnsplitGrammar, least: number): UnsplitGrammar {
  const { backbone, probabilities } = grammar;
  const isKept = (_: number, rule: number): boolean =>
    rule >= backbone.binaries || probabilities[rule] >= least;
  const [parents, lefts, rights] = [backbone.parents, backbone.lefts, backbone.rights].map(
    (symbols) => symbols.filter(isKept),
  );
  const binaries = parents.length - backbone.chains.length;
  return {
    ...grammar,
    backbone: { ...backbone, parents, lefts, rights, binaries },
    probabilities: probabilities.filter(isKept),
  };
}

/** G-1: tags and the root stay, and all other phrases become one. `expected` is by symbol. */
export function collapsePhrases(xBar: UnsplitGrammar, expected: ArrayLike<number>): UnsplitGrammar {
  const { tags, labels, parents, lefts, rights } = xBar.backbone;
  const collapse = (symbol: number): number => Math.min(symbol, tags + 1);
  const found = new Map<string, Rule & { count: number }>();
  const totals = new Float64Array(tags + 2);
  parents.forEach((symbol, rule) => {
    const [parent, left, right] = [symbol, lefts[rule], rights[rule]].map(collapse);
    const key = `${parent} ${left} ${right}`;
    const joined = found.get(key) ?? { parent, left, right, chain: [], count: 0 };
    found.set(key, joined);
    joined.count += expected[symbol] * xBar.probabilities[rule];
    totals[parent] += expected[symbol] * xBar.probabilities[rule];
  });
  const rules = [...found.values()];
  const { backbone, numbers } = buildBackbone(
    { labels: [...labels.slice(0, tags + 1), 'X'], tags, partial: new Uint8Array(tags + 2) },
    rules,
  );
  const probabilities = new Float32Array(rules.length);
  rules.forEach(({ parent, count }, i) => (probabilities[numbers[i]] = count / totals[parent]));
  return { backbone, probabilities, symbols: xBar.symbols.map(collapse) };
}
