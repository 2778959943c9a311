/** Lays out a bounding grammar for the kernels, in the records of kernels/exact/records.ts. */
import type { Address, Heap } from '../../wasm/heap.js';
import type { BoundingGrammar } from './bounding-grammar.js';
import type { BoundRows } from './rows.js';
import { Join, type Scratch } from './join.js';
import { TermList, storeBundles } from './terms.js';
import type { Tier } from './tiers.js';
import {
  JoinRecord,
  ProgramRecord,
  UnariesRecord,
  type Kernels,
} from '../../wasm/generated/exact.js';
import { storeRecord, storeRecords } from '../../wasm/records.js';

/** The saturated cost: this much or more, and perhaps impossible. */
export const NEVER = 65535;

/** Rounds down, so a sum of these never exceeds `units` times the sum of the costs. */
export function toUnits(cost: number, units: number): number {
  // An infinite cost in 0 units is NaN, which fails the first test.
  const scaled = cost * units;
  return scaled < NEVER ? (scaled > 0 ? scaled | 0 : 0) : NEVER;
}

function storeUnaries({ heap, kernels, cell }: Scratch, rows: BoundRows, terms: TermList): Address {
  const { everyBottoms, bottoms, everyTops, tops, anyTops, cheapestTops, cheapest } = rows;
  const sources = new Uint32Array(rows.count).map((_, row) => cell + row * 16);
  const { runs, parts } = terms.store(heap, sources);
  const layers = [everyBottoms, bottoms, everyTops, tops, anyTops, cheapestTops, [cheapest]].map(
    (layer) => {
      const own = new Set(layer);
      return parts[0].filter(({ row }) => own.has(row));
    },
  );
  const [bundles, bundlesEnd] = storeBundles(heap, kernels, cell, layers);
  return storeRecord(heap, UnariesRecord, { runs, bundles, bundlesEnd }).at;
}

export function storeProgram(
  heap: Heap,
  kernels: Kernels,
  rows: BoundRows,
  grammar: BoundingGrammar,
  { units, unlikelyTag }: Pick<Tier, 'units' | 'unlikelyTag'>,
): Address {
  const { count, phraseRows, bottoms, cheapest } = rows;
  // Both are by 2 for a tag on the left, plus 1 for a tag on the right.
  const [joins, summaries] = [0, 1].map(() => Array.from({ length: 4 }, () => new Join(count)));
  const kindOf = (left: number, right: number): number =>
    (left >= phraseRows ? 2 : 0) + (right >= phraseRows ? 1 : 0);
  const [ofWords, ofPhrases] = [new TermList(count), new TermList(count)];
  for (const terms of [ofWords, ofPhrases]) terms.beginPart();
  joins[0].turnTo(cheapest);
  grammar.forEachRule(
    (row, left, right, nats) => {
      const cost = toUnits(nats, units);
      if (left >= 0) return joins[kindOf(left, right)].add(row, left, right, cost);
      ofWords.push(row, right, cost);
      if (right < phraseRows) ofPhrases.push(row, right, cost);
    },
    (tag, row, left, right, nats) => {
      const kind = kindOf(left, right);
      joins[kind].turnTo(tag);
      summaries[kind].turnTo(tag);
      summaries[kind].add(row, left, right, toUnits(nats, units));
    },
  );

  const cell = heap.reserve(count * 16, 64);
  const operands = heap.reserve(count * 32, 64);
  const products = heap.reserve(
    Math.max(...joins.map(({ size }) => size), ...summaries.map(({ size }) => size)) * 16,
    64,
  );
  const scratch = { heap, kernels, cell, operands, products };
  const stored = joins.map((join, kind) => {
    const tags = { hasTagLeft: kind >> 1, hasTagRight: kind & 1 };
    const summary = kind > 0 ? summaries[kind].store(scratch, tags).parts : 0;
    return { ...join.store(scratch, tags), ...tags, summaries: summary };
  });
  const [from, to] = storeRecords(heap, JoinRecord, stored);
  return storeRecord(heap, ProgramRecord, {
    phraseRows,
    rows: count,
    tagChildRows: bottoms[0] - phraseRows,
    wordRow: bottoms[0],
    items: heap.copy(rows.items),
    cheapestRow: cheapest,
    unlikelyTag: toUnits(unlikelyTag, units),
    joins: from,
    joinsEnd: to,
    wordRules: storeUnaries(scratch, rows, ofWords),
    phraseRules: storeUnaries(scratch, rows, ofPhrases),
    cell,
    operands,
    raised: heap.zeros(count / 8),
    allowed: heap.zeros(count / 8),
  }).at;
}
