/**
 * Numbers on the rules of a split grammar: counts or probabilities.
 * Each backbone rule has a block [parent substate][quad][4]. A quad is one left substate with four
 * neighbouring right ones, written left << 8 | first right; quads with no weight are left out.
 */
import { offsetsOf, type Backbone } from './backbone.js';

export interface Shape {
  /** By symbol; at most 256. A vector over all substates lists them symbol by symbol. */
  substates: Uint16Array;
  /** By rule, where its quads start; and at last their number. */
  quadStarts: Uint32Array;
  /** The rules' quads, end to end. */
  quads: Uint16Array;
}

export interface Blocks extends Shape {
  /** The blocks, end to end. */
  values: Float32Array;
}

/** For each substate of a grammar, the substate of the same symbol that it has in a coarser one. */
export type SubstateMap = Uint8Array;

/** Where each rule's block starts in `values`. */
export function blockStarts(backbone: Backbone, blocks: Shape): Uint32Array {
  const { substates, quadStarts } = blocks;
  return offsetsOf(
    backbone.parents.map(
      (parent, r) => substates[parent] * (quadStarts[r + 1] - quadStarts[r]) * 4,
    ),
  );
}

/** Calls `visit` with each row: the values of one rule for one substate of its parent. */
export function forEachRow(
  backbone: Backbone,
  blocks: Shape,
  visit: (substate: number, from: number, to: number, rule: number) => void,
): void {
  const { substates, quadStarts } = blocks;
  const offsets = offsetsOf(substates);
  let from = 0;
  backbone.parents.forEach((parent, rule) => {
    const width = (quadStarts[rule + 1] - quadStarts[rule]) * 4;
    for (let x = offsets[parent]; x < offsets[parent + 1]; x++, from += width) {
      visit(x, from, from + width, rule);
    }
  });
}

/** The sum of the values of each substate's rules. */
function parentTotals(backbone: Backbone, blocks: Blocks): Float64Array {
  const { values, substates } = blocks;
  const totals = new Float64Array(offsetsOf(substates)[substates.length]);
  forEachRow(backbone, blocks, (substate, from, to) => {
    let sum = 0;
    for (let i = from; i < to; i++) sum += values[i];
    totals[substate] += sum;
  });
  return totals;
}

/** The same blocks with each substate's rules multiplied by its factor. */
export function scaleRows(backbone: Backbone, blocks: Blocks, factors: ArrayLike<number>): Blocks {
  const values = blocks.values.slice();
  forEachRow(backbone, blocks, (substate, from, to) => {
    for (let i = from; i < to; i++) values[i] *= factors[substate];
  });
  return { ...blocks, values };
}

/** Counts to probabilities. */
export function normalize(backbone: Backbone, counts: Blocks): Blocks {
  const factors = parentTotals(backbone, counts).map((total) => (total > 1e-30 ? 1 / total : 0));
  return scaleRows(backbone, counts, factors);
}

/** One rule's block with nothing left out. */
export interface FullBlock {
  /** Its number in the backbone. */
  rule: number;
  /** [left][right][parent] */
  values: Float32Array;
  /** The number of the parent's substates. */
  parents: number;
  /** The number of the right child's substates, padded to a multiple of 4. */
  rights: number;
}

/**
 * Builds blocks from what `fill` adds to each rule's full block. Quads whose values sum to no
 * more than `least` are left out, but never a rule's largest, so every treebank rule stays usable.
 */
export function buildBlocks(
  backbone: Backbone,
  substates: Uint16Array,
  least: number,
  fill: (block: FullBlock) => void,
): Blocks {
  const quadStarts = new Uint32Array(backbone.parents.length + 1);
  const quads: number[] = [];
  const pieces: Float32Array[] = [];
  let scratch = new Float32Array(0);
  backbone.parents.forEach((parent, rule) => {
    const parents = substates[parent];
    const lefts = backbone.lefts[rule] < 0 ? 1 : substates[backbone.lefts[rule]];
    const rights = (substates[backbone.rights[rule]] + 3) & ~3;
    const size = lefts * rights * parents;
    if (size > scratch.length) scratch = new Float32Array(size);
    const values = scratch.fill(0, 0, size);
    fill({ rule, values, parents, rights });
    const kept = keptQuads(values, (lefts * rights) / 4, 4 * parents, least);
    const piece = new Float32Array(parents * kept.length * 4);
    for (let q = 0; q < kept.length; q++) {
      const child = kept[q] * 4;
      quads.push((Math.floor(child / rights) << 8) | (child % rights));
      for (let lane = 0, from = child * parents; lane < 4; lane++) {
        for (let p = 0; p < parents; p++) piece[(p * kept.length + q) * 4 + lane] = values[from++];
      }
    }
    pieces.push(piece);
    quadStarts[rule + 1] = quads.length;
  });
  const starts = offsetsOf(pieces.map((piece) => piece.length));
  const values = new Float32Array(starts[pieces.length]);
  pieces.forEach((piece, rule) => values.set(piece, starts[rule]));
  return { substates, quadStarts, quads: Uint16Array.from(quads), values };
}

function keptQuads(values: Float32Array, quads: number, size: number, least: number): number[] {
  const kept: number[] = [];
  let largest = 0;
  let largestSum = 0;
  for (let q = 0, i = 0; q < quads; q++) {
    let sum = 0;
    for (const end = i + size; i < end; i++) sum += values[i];
    if (sum > least) kept.push(q);
    if (sum > largestSum) {
      largest = q;
      largestSum = sum;
    }
  }
  return kept.length > 0 ? kept : [largest];
}

export type EntryVisitor = (parent: number, left: number, right: number, value: number) => void;

/** Returns a function that visits one rule's values above zero, with their symbols' substates. */
export function entryReader(
  backbone: Backbone,
  blocks: Blocks,
): (rule: number, visit: EntryVisitor) => void {
  const starts = blockStarts(backbone, blocks);
  const { quadStarts, quads, values } = blocks;
  return (rule, visit) => {
    for (let i = starts[rule], parent = 0; i < starts[rule + 1]; parent++) {
      for (let q = quadStarts[rule]; q < quadStarts[rule + 1]; q++) {
        for (let lane = 0; lane < 4; lane++, i++) {
          if (values[i] > 0) visit(parent, quads[q] >> 8, (quads[q] & 255) + lane, values[i]);
        }
      }
    }
  };
}

/**
 * Sums counts over the substates that `map` joins. Merging and projecting are both this, and with
 * `Math.max` for `plus`, so is relaxing.
 */
export function joinSubstates(
  backbone: Backbone,
  counts: Blocks,
  substates: Uint16Array,
  map: SubstateMap,
  least: number,
  plus = (a: number, b: number): number => a + b,
): Blocks {
  const offsets = offsetsOf(counts.substates);
  const read = entryReader(backbone, counts);
  return buildBlocks(backbone, substates, least, ({ rule, values, parents, rights }) => {
    const parentAt = offsets[backbone.parents[rule]];
    const leftAt = backbone.lefts[rule] < 0 ? -1 : offsets[backbone.lefts[rule]];
    const rightAt = offsets[backbone.rights[rule]];
    read(rule, (parent, left, right, count) => {
      const children = (leftAt < 0 ? 0 : map[leftAt + left] * rights) + map[rightAt + right];
      const at = children * parents + map[parentAt + parent];
      values[at] = plus(values[at], count);
    });
  });
}

/** The same blocks, but for the binary rules' values under `least` and the quads that they empty. */
export function withoutRareValues(backbone: Backbone, blocks: Blocks, least: number): Blocks {
  const read = entryReader(backbone, blocks);
  return buildBlocks(backbone, blocks.substates, 0, ({ rule, values, parents, rights }) => {
    read(rule, (parent, left, right, value) => {
      if (value >= least || rule >= backbone.binaries)
        values[(left * rights + right) * parents + parent] = value;
    });
  });
}

/** The map that leaves every substate as it is. */
export function identityMap(substates: Uint16Array): SubstateMap {
  return Uint8Array.from([...substates].flatMap((count) => [...Array(count).keys()]));
}
