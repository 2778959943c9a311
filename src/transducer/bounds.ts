/** The heuristics: one projection for each machine. */
import type { BudgetAccount } from './account.js';
import { universalLattice, type InputLattice } from './input-lattice.js';
import type { Machine } from './machine.js';
import { project, MachineProjection, type Bound } from './projection.js';

/** A later machine is projected position by position only if that takes no more moves than this. */
const MOST_MOVES = 10_000_000;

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

  /** The paper's for a cascade: the first machine on the rest of the input, the others on any input. */
  factored(input: InputLattice, account: BudgetAccount): Bound[] {
    return this.withFreeRest([project(this.machines[0], input, account)], account);
  }

  /** Each machine on what the one before it can write at each position, as far down as is cheap. */
  chained(input: InputLattice, account: BudgetAccount): Bound[] {
    const projections = [project(this.machines[0], input, account)];
    for (const machine of this.machines.slice(1)) {
      const projection = new MachineProjection(
        machine,
        projections.at(-1)!.outputLattice(),
        account,
      );
      if (!projection.reach(MOST_MOVES)) break;
      projections.push(projection.solve());
    }
    return this.withFreeRest(projections, account);
  }

  private withFreeRest(first: Bound[], account: BudgetAccount): Bound[] {
    const rest = this.machines.slice(first.length).map((machine) => {
      const bound =
        this.onAnyInput.get(machine) ?? project(machine, universalLattice(machine), account);
      this.onAnyInput.set(machine, bound);
      return bound;
    });
    return [...first, ...rest];
  }
}
