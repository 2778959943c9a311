/**
 * Neighbouring machines of a cascade, taken as one. Their composition is never stored: a state's
 * number has a digit for each machine, and its moves are found when they are asked for.
 */
import { forEachMove, takeArcs, type OnMove, type Slot } from './input-lattice.js';
import { EPSILON, NO_ARC, type Machine } from './machine.js';

export class MachineGroup {
  /** The machine that writes the group's output. Its state is the lowest digit. */
  readonly last: Machine;
  /** How many combinations of states there are, reachable or not. */
  readonly states: number;
  private readonly earlier: MachineGroup | undefined;

  constructor(machines: readonly Machine[]) {
    this.last = machines[machines.length - 1];
    this.earlier = machines.length > 1 ? new MachineGroup(machines.slice(0, -1)) : undefined;
    this.states = (this.earlier?.states ?? 1) * this.last.finals.length;
  }

  finalWeight(state: number): number {
    const { finals } = this.last;
    const before = this.earlier?.finalWeight(Math.floor(state / finals.length)) ?? 0;
    return before + finals[state % finals.length];
  }

  /** Each move from this state, on the symbols of one slot. Its `arc` is the last machine's. */
  forEachMove(state: number, slot: Slot, onMove: OnMove): void {
    const { earlier, last } = this;
    if (!earlier) return forEachMove(last, state, slot, onMove);
    const base = last.finals.length;
    const [before, own] = [Math.floor(state / base), state % base];
    let reached = before;
    const onOwnMove: OnMove = (to, cost, output, advances, arc) =>
      onMove(reached * base + to, cost, output, advances, arc);
    takeArcs(last, own, EPSILON, 0, false, onOwnMove);
    earlier.forEachMove(before, slot, (to, cost, output, advances) => {
      reached = to;
      if (output === EPSILON) onOwnMove(own, cost, EPSILON, advances, NO_ARC);
      else takeArcs(last, own, output, cost, advances, onOwnMove);
    });
  }
}
