/** The heuristics: a sum of projections, each of one machine or of a cascade's first few together. */
import type { BudgetAccount } from './account.js';
import { MachineGroup } from './group.js';
import { lengthLattice, universalLattice, type InputLattice } from './input-lattice.js';
import type { Machine } from './machine.js';
import { project, MachineProjection, type Bound } from './projection.js';

/** A later machine is projected position by position only if that takes no more moves than this. */
export const MOST_MOVES = 10_000_000;

export class Bounds {
  private readonly onAnyInput = new Map<Machine, Bound>();

  constructor(private readonly machines: readonly Machine[]) {}

  /** No heuristic: all 0, except where negative arcs must be reweighted. */
  none(account: BudgetAccount): Bound[] {
    return this.machines.map((machine) => project(machine, universalLattice(machine), account, 0));
  }

  /** For an intersection: each machine's cheapest completion on the rest of the input. */
  separate(input: InputLattice, account: BudgetAccount): Bound[] {
    return this.machines.map((machine) => project(machine, input, account));
  }

  /** The paper's for a cascade: after the first machine's projection, the others' on any input. */
  factored(first: MachineProjection, account: BudgetAccount): Bound[] {
    return this.withFreeRest([first], this.machines.slice(1), account);
  }

  /** Each later machine on any input of a length that the one before it can still write. */
  byLength(first: MachineProjection, account: BudgetAccount): Bound[] {
    return this.chain(first, 1, account, lengthLattice);
  }

  /** Each later machine on what the one before it can write at each position. */
  chained(first: MachineProjection, account: BudgetAccount): Bound[] {
    return this.chain(first, 1, account);
  }

  /**
   * As `chained`, but one projection covers the first `count` machines, so that they have to agree
   * on every symbol between them. Undefined if that takes over `mostMoves`.
   */
  joint(
    count: number,
    input: InputLattice,
    account: BudgetAccount,
    mostMoves: number,
  ): Bound[] | undefined {
    const group = new MachineGroup(this.machines.slice(0, count));
    const projection = new MachineProjection(group, input, account);
    return projection.reach(mostMoves) ? this.chain(projection.solve(), count, account) : undefined;
  }

  /** `head` covers `count` machines. The chain goes as far down as is cheap. */
  private chain(
    head: MachineProjection,
    count: number,
    account: BudgetAccount,
    relax: typeof lengthLattice = (lattice) => lattice,
  ): Bound[] {
    const projections = [head];
    const rest = this.machines.slice(count);
    for (; rest.length > 0; rest.shift()) {
      const lattice = relax(projections.at(-1)!.outputLattice(), rest[0]);
      const projection = new MachineProjection(new MachineGroup([rest[0]]), lattice, account);
      if (!projection.reach(MOST_MOVES)) break;
      projections.push(projection.solve());
    }
    return this.withFreeRest(projections, rest, account);
  }

  private withFreeRest(first: Bound[], rest: Machine[], account: BudgetAccount): Bound[] {
    const free = rest.map((machine) => {
      const bound =
        this.onAnyInput.get(machine) ?? project(machine, universalLattice(machine), account);
      this.onAnyInput.set(machine, bound);
      return bound;
    });
    return [...first, ...free];
  }
}
