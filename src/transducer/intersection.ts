/**
 * The outputs that several machines all give for one input. Each reads at its own pace, so a state is
 * each machine's position and state. One machine moves alone if it writes nothing; otherwise all move,
 * and write the same symbol.
 */
import { forEachMove, type InputLattice } from './input-lattice.js';
import { EPSILON, NO_ARC, type Machine } from './machine.js';
import type { OnArc, Product } from './product.js';
import type { Bound } from './projection.js';

interface Move {
  position: number;
  state: number;
  weight: number;
  bound: number;
  arc: number;
}

export class Intersection implements Product {
  readonly sizes: number[];
  readonly taken: Int32Array;

  constructor(
    private readonly machines: readonly Machine[],
    private readonly bounds: readonly Bound[],
    private readonly input: InputLattice,
  ) {
    this.sizes = machines.flatMap(({ finals }) => [input.length, finals.length]);
    this.taken = new Int32Array(machines.length);
  }

  boundAt(state: Int32Array): number {
    return this.bounds.reduce((sum, bound, m) => sum + bound.at(state[2 * m], state[2 * m + 1]), 0);
  }

  finalWeight(state: Int32Array): number {
    const ofMachine = ({ finals }: Machine, m: number): number =>
      state[2 * m] === this.input.length - 1 ? finals[state[2 * m + 1]] : Infinity;
    return this.machines.reduce((sum, machine, m) => sum + ofMachine(machine, m), 0);
  }

  expand(state: Int32Array, onArc: OnArc): void {
    const moves = this.machines.map((_, m) => this.movesByOutput(m, state));
    const bounds = this.bounds.map((bound, m) => bound.at(state[2 * m], state[2 * m + 1]));
    const total = bounds.reduce((sum, bound) => sum + bound);
    const next = state.slice();
    const taken = this.taken.fill(NO_ARC);
    const enter = (m: number, move: Move): void => {
      next[2 * m] = move.position;
      next[2 * m + 1] = move.state;
      taken[m] = move.arc;
    };
    const together = (m: number, output: number, weight: number, bound: number): void => {
      if (m === moves.length) return onArc(next, output, weight, bound);
      for (const move of moves[m].get(output)!) {
        enter(m, move);
        together(m + 1, output, weight + move.weight, bound + move.bound);
      }
    };
    moves.forEach((own, m) => {
      for (const move of own.get(EPSILON) ?? []) {
        enter(m, move);
        onArc(next, EPSILON, move.weight, total - bounds[m] + move.bound);
      }
      next.set(state);
      taken[m] = NO_ARC;
    });
    for (const output of moves[0].keys()) {
      if (output !== EPSILON && moves.every((own) => own.has(output))) together(0, output, 0, 0);
    }
  }

  /** The moves after which machine m can still finish. */
  private movesByOutput(m: number, from: Int32Array): Map<number, Move[]> {
    const moves = new Map<number, Move[]>();
    forEachMove(
      this.machines[m],
      from[2 * m + 1],
      this.input[from[2 * m]],
      (state, weight, output, advances, arc) => {
        const position = from[2 * m] + Number(advances);
        const bound = this.bounds[m].at(position, state);
        if (bound === Infinity) return;
        if (!moves.has(output)) moves.set(output, []);
        moves.get(output)!.push({ position, state, weight, bound, arc });
      },
    );
    return moves;
  }
}
