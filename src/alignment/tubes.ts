/**
 * Triples of sequences, tabulated only in a tube. An alignment that beats the best one known can
 * spend only so much slack on the three pairs of a triple, which rules out most of the triple's cube
 * (Carrillo and Lipman 1988).
 */
import type { Address } from '../wasm/heap.js';
import { selectRows, type Block } from './block.js';
import { roundUp } from './problem.js';
import {
  fieldsOf,
  lengthsOf,
  pairBytes,
  pairCost,
  pairTable,
  subsets,
  TABLE_SHARE,
  type Heuristic,
  type SubsetProjection,
} from './projections.js';
import type { ScoredAlignment } from './quick-alignment.js';
import type { Workspace } from './workspace.js';
import { ProjectionRecord, RunRecord } from '../wasm/generated/alignment.js';
import { storeRecord } from '../wasm/records.js';

/** The part of a triple's cube that is tabulated. */
export interface Tube {
  triple: Required<SubsetProjection>;
  /** For each two positions in the first two sequences, the range of the third that lies in the tube. */
  runs: Address;
  /** What the cells in those ranges need. */
  bytes: number;
}

interface PairSlack {
  members: number[];
  /** For each place, how much dearer than the best the cheapest alignment through there is. */
  table: Address;
  /** The cost of the pair's best alignment. */
  best: number;
  /** Slack that the pair cannot avoid: no alignment is narrower than the longest sequence. */
  forced: number;
}

/** A narrow tube has this share of the slack. */
const NARROW_SHARE = 1 / 5;
/** It also has every cell within this distance of the best alignment known. */
const NARROW_RADIUS = 4;

export function pairsOf([a, b, c]: number[]): number[][] {
  return [
    [a, b],
    [a, c],
    [b, c],
  ];
}

/** Where a pair stands in `subsets(count, 2)`. */
export function pairIndex([a, b]: number[]): number {
  return (b * (b - 1)) / 2 + a;
}

function total(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

export class Tubes {
  private constructor(
    private readonly space: Workspace,
    private readonly pairs: PairSlack[],
    readonly triples: Required<SubsetProjection>[],
  ) {}

  /** Null if even the tables of pairs and shifts are past the budget. */
  static of(space: Workspace): Tubes | null {
    const { heap, problem, clock } = space;
    const count = problem.sequences.length;
    const pairs = subsets(count, 2);
    // Each pair has a table of slack, and one of half its size in each of its triples.
    const bytes = total(pairs.map((members) => pairBytes(space, members))) * (1 + count / 2);
    if (bytes > space.freeBytes * TABLE_SHARE) return null;

    const reversed = problem.sequences.map((letters, s) =>
      space.block({ members: [s], letters: letters.toReversed() }),
    );
    const slacks: PairSlack[] = [];
    for (const members of pairs) {
      if (clock.check()) return null;
      slacks.push(pairSlack(space, members, reversed));
    }
    const triples = subsets(count, 3).map((members) => {
      const shifts = pairsOf(members).map((pair) => heap.zeros(pairBytes(space, pair) / 2));
      return { members, table: 0, surcharge: 0, shifts };
    });
    return new Tubes(space, slacks, triples);
  }

  /** Tubes that hold every alignment as good as this one. Null if they are past the budget. */
  whole({ cost }: ScoredAlignment): Tube[] | null {
    return this.layOutAll(cost, 1);
  }

  /** Tubes that hold this alignment and the likeliest others. Their bounds prove nothing. */
  narrow({ cost, block }: ScoredAlignment): Tube[] | null {
    for (const pair of this.pairs) this.clearPath(pair, block);
    return this.layOutAll(cost, NARROW_SHARE);
  }

  /**
   * The bound at the start alone, which needs one whole tube at a time. Null if even that is too
   * much.
   */
  lowerBound({ cost }: ScoredAlignment): number | null {
    const { space } = this;
    let sum = 0;
    for (const triple of this.triples) {
      const best = space.withScratch(() => {
        const tube = this.layOut(triple, cost, 1);
        return tube && fillTube(space, tube);
      });
      if (best === null) return null;
      sum += best;
    }
    return roundUp(space.problem, sum / (space.sequences.length - 2));
  }

  /** Understating slack only widens a tube. */
  private clearPath({ members, table }: PairSlack, block: Block): void {
    const { heap, problem } = this.space;
    const { letters } = selectRows(problem, block, members);
    const stride = problem.sequences[members[1]].length + 1;
    for (let at = 0, i = 0, j = 0; at <= letters.length; at += 2) {
      const row = table / 4 + i * stride;
      heap.i32.fill(
        0,
        row + Math.max(0, j - NARROW_RADIUS),
        row + Math.min(stride, j + NARROW_RADIUS + 1),
      );
      if (letters[at] !== problem.gap) i++;
      if (letters[at + 1] !== problem.gap) j++;
    }
  }

  private layOutAll(cost: number, share: number): Tube[] | null {
    const { space } = this;
    const { top } = space.heap;
    const room = space.freeBytes * TABLE_SHARE;
    const tubes: Tube[] = [];
    let cellBytes = 0;
    for (const triple of this.triples) {
      const tube = this.layOut(triple, cost, share);
      if (!tube || space.heap.top - top + (cellBytes += tube.bytes) > room) {
        space.heap.top = top;
        return null;
      }
      tubes.push(tube);
    }
    return tubes;
  }

  /** The three pairs may spend the slack that the other pairs are not forced to. */
  private layOut(triple: Required<SubsetProjection>, cost: number, share: number): Tube | null {
    const { space, pairs } = this;
    const [a, b] = lengthsOf(space, triple.members);
    const runBytes = (a + 2) * (b + 2) * RunRecord.BYTES;
    if (runBytes > space.freeBytes || space.clock.check()) return null;
    const own = pairsOf(triple.members).map((pair) => pairs[pairIndex(pair)]);
    const spent = pairs.map((pair) => pair.best + (own.includes(pair) ? 0 : pair.forced));
    const limit = Math.min(2 ** 30, share * (cost - total(spent)));
    const tube = { triple, runs: space.heap.zeros(runBytes), bytes: 0 };
    const [ab, ac, bc] = own.map(({ table }) => table);
    tube.bytes = space.kernels.layOutTriple(recordOf(space, tube), ab, ac, bc, limit);
    return tube.bytes <= space.freeBytes ? tube : null;
  }
}

function pairSlack(space: Workspace, members: number[], reversed: Address[]): PairSlack {
  const { heap, kernels, problem } = space;
  const [a, b] = lengthsOf(space, members);
  const table = pairTable(space, members, 0);
  const best = heap.i32[table / 4];
  space.withScratch(() =>
    kernels.turnIntoSlack(table, pairTable(space, members, 0, reversed), (a + 1) * (b + 1)),
  );
  const { gapGap, longest } = problem;
  const atFullWidth = gapGap > 0 ? pairCost(space, members, -gapGap) + gapGap * longest : best;
  return { members, table, best, forced: Math.max(0, atFullWidth - best) };
}

export function recordOf(space: Workspace, { triple, runs }: Tube): Address {
  return storeRecord(
    space.heap,
    ProjectionRecord,
    fieldsOf({ ...triple, table: runs }, space.sequences),
  ).at;
}

/** Reserves a tube's cells and fills them. Returns the cost of the best alignment in it. */
export function fillTube(space: Workspace, tube: Tube): number {
  const costs = space.costs(lengthsOf(space, tube.triple.members)[2]);
  return space.kernels.fillTriple(costs, recordOf(space, tube), space.heap.reserve(tube.bytes));
}

/** Null if the clock runs out. */
export function tripleHeuristic(space: Workspace, tubes: Tube[]): Heuristic | null {
  for (const tube of tubes) {
    if (space.clock.check()) return null;
    fillTube(space, tube);
  }
  const projections = tubes.map(({ triple, runs }) => ({ ...triple, table: runs }));
  return { cover: space.sequences.length - 2, projections };
}
