/**
 * The composition of an input with a cascade. A state is the position in the input and each machine's
 * state. A move starts at the input or at any machine's epsilon arc, and runs down the cascade until
 * a machine writes nothing. In the tropical semiring it does no harm that epsilons can interleave.
 */
import type { OnArc, Product } from './best-outputs.js';
import { EPSILON, type Machine } from './machine.js';
import type { Bound } from './projection.js';

export class Cascade implements Product {
  readonly width: number;
  readonly bound: number;
  /** The state that the move at hand has led to so far. */
  private readonly next: Int32Array;

  constructor(
    private readonly machines: readonly Machine[],
    private readonly bounds: readonly Bound[],
    private readonly input: readonly number[],
    private readonly tick: () => void,
  ) {
    this.width = machines.length + 1;
    this.next = new Int32Array(this.width);
    this.bound = this.boundFrom(0);
  }

  finalWeight(state: Int32Array): number {
    if (state[0] < this.input.length) return Infinity;
    return this.machines.reduce((sum, { finals }, m) => sum + finals[state[m + 1]], 0);
  }

  expand(state: Int32Array, onArc: OnArc): void {
    const [position] = state;
    this.next.set(state);
    for (let m = 0, above = 0; m < this.machines.length; m++) {
      this.read(m, EPSILON, 0, above, onArc);
      above += this.bounds[m].at(position, state[m + 1]);
    }
    if (position === this.input.length) return;
    this.next[0]++;
    this.read(0, this.input[position], 0, 0, onArc);
  }

  /** Machine m reads a symbol. `weight` and `above` are the arcs and the bounds of those before it. */
  private read(m: number, symbol: number, weight: number, above: number, onArc: OnArc): void {
    const { next } = this;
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
      const bound = above + this.bounds[m].at(next[0], machine.to[arc]);
      if (bound === Infinity) continue;
      const output = machine.output[arc];
      const sum = weight + machine.weights[arc];
      if (output !== EPSILON && m + 1 < this.machines.length)
        this.read(m + 1, output, sum, bound, onArc);
      else onArc(next, output, sum, bound + this.boundFrom(m + 1));
    }
    next[m + 1] = state;
  }

  private boundFrom(first: number): number {
    let sum = 0;
    for (let m = first; m < this.bounds.length; m++)
      sum += this.bounds[m].at(this.next[0], this.next[m + 1]);
    return sum;
  }
}
