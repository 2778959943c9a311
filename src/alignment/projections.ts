/**
 * Factored bounds (Klein and Manning 2003, section 3.1). A column's cost is a sum over its pairs of
 * rows, so the cheapest completions of all pairs, each aligned alone, add up to a lower bound. So do
 * those of all triples, divided by the number of triples that share a pair.
 */
import type { Address } from '../wasm/heap.js';
import { tableBytes, type Workspace } from './workspace.js';
import { ProjectionRecord, type ProjectionFields } from '../wasm/generated/alignment.js';
import { storeRecord } from '../wasm/records.js';

export interface SubsetProjection {
  /** Two or three sequences, rising. */
  members: number[];
  /** The cheapest completions; 0 for a bound of 0. */
  table: Address;
  /** Added to the cost of each column. Over all projections it sums to 0. */
  surcharge: number;
  /** Of a triple, for each of its pairs: what is added to each match. Over all triples it sums to 0. */
  shifts?: Address[];
}

export interface Heuristic {
  /** In the order of their last members. */
  projections: SubsetProjection[];
  /** How many projections hold each pair. */
  cover: number;
}

/** Of the memory that is free, the share that tables may take. The rest is for the search. */
export const TABLE_SHARE = 0.7;

/** The subsets of this size, ordered by their last member. */
export function subsets(count: number, size: number): number[][] {
  if (size === 0) return [[]];
  return Array.from({ length: count }, (_, last) =>
    subsets(last, size - 1).map((others) => [...others, last]),
  ).flat();
}

export function fieldsOf(
  projection: SubsetProjection,
  blocks: readonly Address[],
): ProjectionFields {
  const [first, second, third = -1] = projection.members;
  const { surcharge, table, shifts: [ab, ac, bc] = [0, 0, 0] } = projection;
  const [a, b, c = 0] = projection.members.map((member) => blocks[member]);
  return { surcharge, table, first, second, third, a, b, c, ab, ac, bc };
}

export function lengthsOf({ problem }: Workspace, members: number[]): number[] {
  return members.map((s) => problem.sequences[s].length);
}

export function pairBytes(space: Workspace, members: number[]): number {
  const [a, b] = lengthsOf(space, members);
  return tableBytes(a, b);
}

function pairsFit(space: Workspace, pairs: number[][]): boolean {
  const bytes = pairs.reduce((sum, members) => sum + pairBytes(space, members), 0);
  return bytes <= space.freeBytes * TABLE_SHARE;
}

/** Fills a new table for a pair of `blocks`. Its first cell is the cost of their best alignment. */
export function pairTable(
  space: Workspace,
  members: number[],
  surcharge: number,
  blocks = space.sequences,
): Address {
  const table = space.heap.reserve(pairBytes(space, members));
  space.withScratch(() => {
    const pair = storeRecord(
      space.heap,
      ProjectionRecord,
      fieldsOf({ members, table, surcharge }, blocks),
    ).at;
    space.kernels.fillPair(space.costs(lengthsOf(space, members)[1]), pair);
  });
  return table;
}

export function pairCost(space: Workspace, members: number[], surcharge: number): number {
  const table = space.withScratch(() => pairTable(space, members, surcharge));
  return space.heap.i32[table / 4];
}

/** The paper's bound at the start, with no table kept. Out of time, it counts the pairs done so far. */
export function pairwiseBound(space: Workspace): number {
  let sum = 0;
  // A thousand sequences have half a million pairs, so they are not listed first.
  for (let second = 1; second < space.sequences.length; second++) {
    for (let first = 0; first < second; first++) {
      if (space.clock.check()) return sum;
      sum += pairCost(space, [first, second], 0);
    }
  }
  return sum;
}

export function noHeuristic(space: Workspace): Heuristic {
  const pairs = subsets(space.sequences.length, 2);
  return { cover: 1, projections: pairs.map((members) => ({ members, table: 0, surcharge: 0 })) };
}

/** Null if the tables are past the budget. */
export function pairHeuristic(space: Workspace): Heuristic | null {
  const pairs = subsets(space.sequences.length, 2);
  if (!pairsFit(space, pairs)) return null;
  const projections: SubsetProjection[] = [];
  for (const members of pairs) {
    if (space.clock.check()) return null;
    projections.push({ members, table: pairTable(space, members, 0), surcharge: 0 });
  }
  return { cover: 1, projections };
}
