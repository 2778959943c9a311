/** One problem in the kernels' memory, with its budget. */
import { BlockRecord, CostsRecord, link } from '../wasm/generated/alignment.js';
import { Heap, type Address } from '../wasm/heap.js';
import { storeRecord } from '../wasm/records.js';
import { Agenda } from '../search/agenda.js';
import { Clock, type Budget } from '../search/budget.js';
import { blockOf, widthOf, type Block } from './block.js';
import type { AlignmentProblem } from './problem.js';

export const MEGABYTE = 2 ** 20;

export class Workspace {
  readonly heap = new Heap();
  readonly kernels = link(this.heap.memory);
  readonly agenda = new Agenda(this.heap);
  /** The `Block` of each sequence. */
  readonly sequences: Address[];

  private readonly table: Address;
  private readonly base: Address;

  constructor(
    readonly problem: AlignmentProblem,
    readonly budget: Budget & { maxMegabytes: number },
    readonly clock: Clock = new Clock(budget),
  ) {
    this.table = this.heap.copy(problem.costs);
    this.sequences = problem.sequences.map((_, s) => this.block(blockOf(problem, s)));
    this.base = this.heap.top;
  }

  /** What is left of the budget. */
  get freeBytes(): number {
    return this.budget.maxMegabytes * MEGABYTE - (this.heap.top - this.base);
  }

  /** Runs `work`, and then frees all the memory that it reserved. */
  withScratch<T>(work: () => T): T {
    const { top } = this.heap;
    const result = work();
    this.heap.top = top;
    return result;
  }

  /** The `Costs`, with scratch room for a block of this width. */
  costs(width: number): Address {
    const { gap } = this.problem;
    const scratch = this.heap.reserve((gap + 4) * (width + 8) * 4);
    return storeRecord(this.heap, CostsRecord, { table: this.table, gap, scratch }).at;
  }

  block(block: Block): Address {
    const rows = block.members.length;
    const letters = new Uint8Array(block.letters.length + rows).fill(this.problem.gap);
    letters.set(block.letters);
    return storeRecord(this.heap, BlockRecord, {
      letters: this.heap.copy(letters),
      rows,
      width: widthOf(block),
    }).at;
  }
}

/** Of a table for two blocks of these widths, with a row to spare for reads past its end. */
export function tableBytes(a: number, b: number): number {
  return ((a + 2) * (b + 1) + 4) * 4;
}
