/** The cells that the joint model's chart is to build, and A*'s estimates in the kernel's form. */
import { TaskRecord, UNREACHED } from '../../wasm/generated/lexicalized.js';
import type { Address, Heap } from '../../wasm/heap.js';
import type { DependencyChart } from '../dependency/chart.js';
import type { Heads } from '../head-words.js';
import { BOTTOM, TOP, type PcfgChart } from '../pcfg/chart.js';
import { UNITS } from '../pcfg/pcfg.js';
import type { Deferred } from '../search/estimate.js';

/** An edge is kept if its cost and its estimate, as `Estimate` has it, are within the bound. */
export interface Limits {
  /** The dependency projection, with its outside costs. */
  dependencies?: DependencyChart;
  /** Is added to that projection's estimate. */
  deferred?: Deferred;
  /** In nats. */
  bound: number;
  /** Is added to the estimate for each word outside the edge. */
  perWord: number;
}

const VECTOR_BYTES = 16;

/**
 * An estimate's rows must not be negative. So each holds what a head costs beyond the cheapest, and
 * the cheapest is taken from the Task's limit.
 */
export class TaskList {
  /** The bytes of a row over all heads, with a vector to spare. */
  readonly rowBytes: number;
  /** The address of each width's Tasks, and then their end. */
  readonly tasks: Address[];
  /** The states that have a Task, in the order of their numbers in the kernel. */
  readonly states: number[] = [];
  /** By state: that number, or -1. */
  readonly numbers: Int32Array;
  /** As in the kernel's EdgeChart. */
  readonly stateEstimates: Address;
  /** As in the kernel's EdgeChart, for each width from 1. */
  readonly spanEstimates: Address[] = [];
  /** A row of zeros. */
  readonly zeros: Address;
  /** By head: scratch. */
  private readonly estimates: Float64Array;

  /** There is a Task for each item that has an outside cost in `phrases`. */
  constructor(
    private readonly heap: Heap,
    { all, firsts }: Heads,
    stateCount: number,
    phrases: PcfgChart,
    limits?: Limits,
  ) {
    const { dependencies, deferred, bound = Infinity, perWord = 0 } = limits ?? {};
    const words = firsts.length - 1;
    this.rowBytes = Math.ceil((2 * all.length) / VECTOR_BYTES + 1) * VECTOR_BYTES;
    this.zeros = heap.zeros(this.rowBytes);
    this.estimates = new Float64Array(all.length);
    this.stateEstimates = heap.reserve(4 * stateCount);
    const numbers = (this.numbers = new Int32Array(stateCount).fill(-1));
    const stateFloors: number[] = [];
    const fields: number[] = [];
    const counts = [0];
    for (let width = 1; width <= words; width++) {
      const spans = heap.reserve(4 * words);
      this.spanEstimates.push(spans);
      const rooms = Array.from({ length: words - width + 1 }, (_, start) => {
        const end = start + width;
        const outside =
          dependencies && ((head: number) => dependencies.outsideCost(head, start, end));
        const floor = this.storeRow(spans + 4 * start, firsts[start], firsts[end], outside);
        return bound - floor - perWord * (words - width);
      });
      phrases.forEachSurvivor(width, (start, state, hasBottom, hasTop) => {
        if (numbers[state] < 0) {
          numbers[state] = this.states.push(state) - 1;
          const entry = this.stateEstimates + 4 * numbers[state];
          const own = deferred && ((head: number) => deferred(state, head));
          stateFloors.push(this.storeRow(entry, 0, all.length, own));
        }
        const [room, end] = [rooms[start] - stateFloors[numbers[state]], start + width];
        const bottom = hasBottom
          ? limitOf(room - phrases.outsideCost(BOTTOM, start, end, state))
          : 0;
        const top = hasTop ? limitOf(room - phrases.outsideCost(TOP, start, end, state)) : 0;
        fields.push(numbers[state], start, bottom, top);
      });
      counts.push(fields.length / 4);
    }
    const task = new TaskRecord(heap, heap.reserve(counts[words] * TaskRecord.BYTES));
    this.tasks = counts.map((count) => task.at + count * TaskRecord.BYTES);
    for (let f = 0; f < fields.length; task.at += TaskRecord.BYTES) {
      task.state = fields[f++];
      task.start = fields[f++];
      task.bottomLimit = fields[f++];
      task.topLimit = fields[f++];
    }
  }

  /** Stores a row for the heads from `from` up to `to`, and its address at `entry`. Gives its floor. */
  private storeRow(
    entry: Address,
    from: number,
    to: number,
    costOf?: (head: number) => number,
  ): number {
    const { heap, estimates } = this;
    const row = costOf ? heap.reserve(2 * (to - from) + VECTOR_BYTES) - 2 * from : this.zeros;
    heap.u32[entry / 4] = row;
    if (!costOf) return 0;
    let floor = Infinity;
    for (let head = from; head < to; head++) {
      estimates[head] = costOf(head);
      floor = Math.min(floor, estimates[head]);
    }
    for (let head = from; head < to; head++) {
      heap.u16[row / 2 + head] = Math.min(UNREACHED, (estimates[head] - floor) * UNITS);
    }
    return floor;
  }
}

/** The least number of steps that is more than `room` nats. */
function limitOf(room: number): number {
  return Math.max(0, Math.min(UNREACHED, Math.floor(room * UNITS) + 1));
}
