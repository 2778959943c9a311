/**
 * The composition of an input with a cascade. A state is the position in the input and each machine's
 * state. A move starts at the input or at any machine's epsilon arc, and runs down the cascade until
 * a machine writes nothing. In the tropical semiring it does no harm that epsilons can interleave.
 */
import { EPSILON, NO_ARC, type Machine } from './machine.js';
import type { OnArc, Product } from './product.js';
import type { Bound } from './projection.js';

export class Cascade implements Product {
  readonly sizes: number[];
  readonly taken: Int32Array;
  /** The state that the move at hand has led to so far. */
  private readonly next: Int32Array;
  /** The last of the machines that the first bound covers. */
  private readonly lastJoined: number;

  /** Where there are fewer bounds than machines, the first covers a `MachineGroup`. */
  constructor(
    private readonly machines: readonly Machine[],
    private readonly bounds: readonly Bound[],
    private readonly input: readonly number[],
    private readonly tick: () => void,
  ) {
    this.sizes = [input.length + 1, ...machines.map(({ finals }) => finals.length)];
    this.taken = new Int32Array(machines.length).fill(NO_ARC);
    this.next = new Int32Array(this.sizes.length);
    this.lastJoined = machines.length - bounds.length;
  }

  boundAt(state: Int32Array): number {
    return this.boundFrom(0, state);
  }

  finalWeight(state: Int32Array): number {
    if (state[0] < this.input.length) return Infinity;
    return this.machines.reduce((sum, { finals }, m) => sum + finals[state[m + 1]], 0);
  }

  expand(state: Int32Array, onArc: OnArc): void {
    const position = state[0];
    this.next.set(state);
    for (let m = 0, above = 0; m < this.machines.length; m++) {
      this.read(m, EPSILON, 0, above, onArc);
      above += this.boundOf(m, state);
    }
    if (position === this.input.length) return;
    this.next[0]++;
    this.read(0, this.input[position], 0, 0, onArc);
  }

  /** Machine m reads a symbol. `weight` and `above` are the arcs and the bounds of those before it. */
  private read(m: number, symbol: number, weight: number, above: number, onArc: OnArc): void {
    const { next, taken } = this;
    const machine = this.machines[m];
    const state = next[m + 1];
    const end = machine.first[state + 1];
    for (
      let arc = machine.arcsFrom(state, symbol);
      arc < end && machine.input[arc] === symbol;
      arc++
    ) {
      this.tick();
      next[m + 1] = machine.to[arc];
      taken[m] = arc;
      const bound = above + this.boundOf(m, next);
      if (bound === Infinity) continue;
      const output = machine.output[arc];
      const sum = weight + machine.weights[arc];
      if (output !== EPSILON && m + 1 < this.machines.length)
        this.read(m + 1, output, sum, bound, onArc);
      else onArc(next, output, sum, bound + this.boundFrom(m + 1, next));
    }
    next[m + 1] = state;
    taken[m] = NO_ARC;
  }

  /** Machine m's term of the heuristic. A group's term is counted at its last machine. */
  private boundOf(m: number, state: Int32Array): number {
    const { lastJoined } = this;
    if (m < lastJoined) return 0;
    if (m > lastJoined) return this.bounds[m - lastJoined].at(state[0], state[m + 1]);
    let joined = state[1];
    for (let digit = 2; digit <= m + 1; digit++) joined = joined * this.sizes[digit] + state[digit];
    return this.bounds[0].at(state[0], joined);
  }

  private boundFrom(first: number, state: Int32Array): number {
    let sum = 0;
    for (let m = first; m < this.machines.length; m++) sum += this.boundOf(m, state);
    return sum;
  }
}
