/** One A* search of the lattice of positions, under one heuristic: kernels/alignment/search.ts. */
import type { Address } from '../wasm/heap.js';
import { NONE, type Item } from '../search/agenda.js';
import type { Stop } from '../search/budget.js';
import type { Block } from './block.js';
import { roundUp } from './problem.js';
import { fieldsOf, type Heuristic } from './projections.js';
import { MEGABYTE, type Workspace } from './workspace.js';
import {
  LatticeRecord,
  ProjectionRecord,
  LatticeSearchRecord,
} from '../wasm/generated/alignment.js';
import { storeRecord, storeRecords } from '../wasm/records.js';

export interface LatticeLimits {
  /** Only an alignment that costs less is of interest. */
  upperBound: number;
  /** How many nodes may be expanded at each depth. With a limit, the best alignment may be missed. */
  beam?: number;
  maxItems?: number;
  /** Whether a node's dearer moves wait until the search has reached their priority. Default: true. */
  partial?: boolean;
}

export interface LatticeResult {
  /** An alignment below the cost to beat, if one was found. */
  block?: Block;
  /** No alignment costs less. */
  lowerBound: number;
  /** The budget that ran out, if one did. */
  stopped: Stop | null;
  pushed: number;
  popped: number;
}

/** A move is a set of sequences, and one expansion may have to try them all. */
export const MOST_SEARCHED = 24;

/** How much slack one partial expansion covers. */
const WINDOW_IN_GAPS = 3;
const UNREACHABLE = 2 ** 29;

export class Lattice {
  private readonly address: Address;
  private readonly node: Address;
  private readonly lengths: number[];

  constructor(
    private readonly space: Workspace,
    private readonly heuristic: Heuristic,
  ) {
    const { heap, problem } = space;
    const { projections } = heuristic;
    this.lengths = problem.sequences.map(({ length }) => length);
    this.node = heap.zeros(2 * this.lengths.length + 2);
    const ending = this.lengths.map((_, s) =>
      projections.filter(({ members }) => members.at(-1)! <= s),
    );
    const fields = projections.map((projection) => fieldsOf(projection, space.sequences));
    this.address = storeRecord(heap, LatticeRecord, {
      costs: space.costs(0),
      sequences: this.lengths.length,
      projections: storeRecords(heap, ProjectionRecord, fields)[0],
      before: heap.list([0, ...ending.map(({ length }) => length)]),
      lengths: heap.list(this.lengths),
      node: this.node,
      slacks: heap.reserve(32 * projections.length),
    }).at;
  }

  /** The heuristic: a lower bound on the cost of aligning what follows these positions. */
  bound(positions: readonly number[]): number {
    return this.sumOfBounds(positions) / this.heuristic.cover;
  }

  private sumOfBounds(positions: readonly number[]): number {
    const { heap, kernels } = this.space;
    heap.i16.set(positions, this.node / 2);
    const bounds = this.heuristic.projections.map((_, i) => kernels.completion(this.address, i));
    return bounds.reduce((sum, bound) => (bound < UNREACHABLE ? sum + bound : Infinity), 0);
  }

  search({
    upperBound,
    beam = Infinity,
    maxItems = Infinity,
    partial = true,
  }: LatticeLimits): LatticeResult {
    return this.space.withScratch(() => {
      const { agenda, heap, kernels, budget, clock, problem } = this.space;
      const { cover } = this.heuristic;
      const atStart = this.sumOfBounds(this.lengths.map(() => 0));
      const goalDepth = this.lengths.reduce((sum, length) => sum + length);
      const run = new LatticeSearchRecord(heap, heap.zeros(LatticeSearchRecord.BYTES));
      const expanded = heap.zeros(4 * goalDepth);
      const words = new Int32Array(Math.ceil(this.lengths.length / 2));
      agenda.start({
        maxItems: Math.min(maxItems, budget.maxItems ?? Infinity),
        maxMegabytes: Math.max(0, this.space.freeBytes / MEGABYTE),
        fields: words.length,
        clock,
      });
      const window = partial ? cover * problem.costs[problem.gap] * WINDOW_IN_GAPS : UNREACHABLE;
      run.write({
        firstDropped: Infinity,
        agenda: agenda.address,
        lattice: this.address,
        window,
        beam: Math.min(beam, 2 ** 30),
        expanded,
        goalDepth,
        floor: -1,
      });
      agenda.push(agenda.keyOf(words), 0, 0);
      // A better alignment is better by a whole unit.
      agenda.bound = cover * (upperBound - problem.unit) - atStart;
      const goal = agenda.run(() => kernels.search(run.at));

      const { stopped, stats } = agenda;
      const reached = goal !== NONE || stopped ? Math.max(0, agenda.priority) : Infinity;
      const exactTo = Math.min(reached, run.firstDropped);
      const lowerBound = Math.min(upperBound, roundUp(problem, (atStart + exactTo) / cover));
      return {
        block: goal === NONE ? undefined : this.pathTo(goal),
        lowerBound,
        stopped,
        ...stats,
      };
    });
  }

  private pathTo(goal: Item): Block {
    const { agenda, problem } = this.space;
    const positions = [...this.lengths];
    const backwards: number[] = [];
    for (let item = goal; agenda.left(item) !== NONE; item = agenda.left(item)) {
      for (let s = positions.length - 1; s >= 0; s--) {
        const advanced = (agenda.rule(item) >> s) & 1;
        backwards.push(advanced ? problem.sequences[s][--positions[s]] : problem.gap);
      }
    }
    return { members: positions.map((_, s) => s), letters: Uint8Array.from(backwards).reverse() };
  }
}
