/** Splitting every substate in two, and undoing the splits that gain least. Petrov et al. 2006. */
import { offsetsOf } from '../../grammar/backbone.js';
import { buildBlocks, entryReader, joinSubstates, type SubstateMap } from '../../grammar/blocks.js';
import type { Refinement } from '../../grammar/projection.js';
import type { ExpectedCounts, EmCorpus } from './layout.js';
import type { Random } from '../../base/random.js';

/**
 * How far a split's halves start from each other. The usual 1% leaves EM idle for its first
 * twenty iterations, and the grammars are no better for it.
 */
const NOISE = 0.3;

/** Quads of rules with a smaller expected count in the whole treebank are dropped. */
const LEAST_COUNT = 0.01;

/** The X-bar grammar: one substate a symbol, and the treebank's own counts. */
export function unsplitCounts({ backbone, frequencies }: EmCorpus): ExpectedCounts {
  const substates = new Uint16Array(backbone.labels.length).fill(1);
  return {
    rules: buildBlocks(
      backbone,
      substates,
      0,
      ({ rule, values }) => (values[0] = frequencies[rule]),
    ),
    words: new Float32Array(frequencies.subarray(backbone.parents.length)),
  };
}

/** Substate x becomes 2x and 2x + 1. The root is never split. */
export function split(
  { backbone }: EmCorpus,
  counts: ExpectedCounts,
  random: Random,
): ExpectedCounts {
  const root = backbone.tags;
  const substates = counts.rules.substates.map((count, symbol) =>
    symbol === root ? 1 : 2 * count,
  );
  const noise = (): number => NOISE * (2 * random() - 1);
  const read = entryReader(backbone, counts.rules);
  const rules = buildBlocks(
    backbone,
    substates,
    LEAST_COUNT / 4,
    ({ rule, values, parents, rights }) => {
      const parentWays = backbone.parents[rule] === root ? 1 : 2;
      const leftWays = backbone.lefts[rule] < 0 ? 1 : 2;
      read(rule, (parent, left, right, count) => {
        const part = count / (parentWays * leftWays * 2);
        for (let l = left * leftWays; l < (left + 1) * leftWays; l++) {
          for (let p = parent * parentWays; p < (parent + 1) * parentWays; p++) {
            const at = (l * rights + 2 * right) * parents + p;
            values[at] = part * (1 + noise());
            values[at + parents] = part * (1 + noise());
          }
        }
      });
    },
  );
  const words = new Float32Array(2 * counts.words.length);
  counts.words.forEach((count, x) => {
    const tilt = noise();
    words[2 * x] = (count * (1 + tilt)) / 2;
    words[2 * x + 1] = (count * (1 - tilt)) / 2;
  });
  return { rules, words };
}

function joinCounts(
  emCorpus: EmCorpus,
  counts: ExpectedCounts,
  substates: Uint16Array,
  map: SubstateMap,
): ExpectedCounts {
  const { backbone, entries } = emCorpus;
  const offsets = offsetsOf(counts.rules.substates);
  const words = new Float32Array(entries.reduce((sum, { tag }) => sum + substates[tag], 0));
  let from = 0;
  let to = 0;
  for (const { tag } of entries) {
    for (let x = offsets[tag]; x < offsets[tag + 1]; x++)
      words[to + map[x]] += counts.words[from++];
    to += substates[tag];
  }
  return { rules: joinSubstates(backbone, counts.rules, substates, map, LEAST_COUNT), words };
}

/** Joins again the half of the sibling pairs with the least `losses`. */
export function merge(
  emCorpus: EmCorpus,
  counts: ExpectedCounts,
  losses: readonly Float64Array[],
): { counts: ExpectedCounts; refinement: Refinement } {
  const pairs = losses.flatMap((list, symbol) =>
    Array.from(list, (loss, pair) => ({ symbol, pair, loss })),
  );
  const merged = losses.map((list) => new Uint8Array(list.length));
  pairs.sort((a, b) => a.loss - b.loss);
  for (const { symbol, pair } of pairs.slice(0, pairs.length / 2)) merged[symbol][pair] = 1;
  /** From the split substates to the new ones, and from those to the ones before the split. */
  const down: number[] = [];
  const before: number[] = [];
  const substates = counts.rules.substates.map((count, symbol) => {
    let kept = 0;
    for (let x = 0; x < count; x++) {
      if (x % 2 === 0 || !merged[symbol][x >> 1]) {
        before.push(x >> 1);
        kept++;
      }
      down.push(kept - 1);
    }
    return kept;
  });
  return {
    counts: joinCounts(emCorpus, counts, substates, Uint8Array.from(down)),
    refinement: {
      coarseSubstates: counts.rules.substates.map((count) => (count + 1) >> 1),
      map: Uint8Array.from(before),
    },
  };
}
