/**
 * One machine, or one group, alone on an input lattice, and its cheapest completion from each
 * position and state that it can reach. Summed over the machines, these are the factored bound
 * (Klein and Manning 2003, section 3.2).
 */
import { EspalierError } from '../base/errors.js';
import type { BudgetAccount } from './account.js';
import { MachineGroup } from './group.js';
import { emptySlot, type InputLattice, type OnMove } from './input-lattice.js';
import { EPSILON, firstAtLeast, type Machine } from './machine.js';
import { shortestDistances, type Edges } from './shortest-distance.js';

/** One position of the input. */
interface Layer {
  /** The states that can be reached, rising. */
  states: Int32Array;
  /** The cheapest completion from each. */
  costs: Float64Array;
}

export interface Bound {
  at(position: number, state: number): number;
}

/** The fixed size of a layer's arrays and of its input and output slots. */
const LAYER_BYTES = 1024;
const STATE_BYTES = 12;
/** An edge within one position, while its completions are found. */
const EDGE_BYTES = 32;
const SYMBOL_COST_BYTES = 64;
const MOST_STATES_SHOWN = 12;

export class MachineProjection implements Bound {
  private readonly layers: Layer[] = [];
  private bytes = 0;

  constructor(
    private readonly group: MachineGroup,
    private readonly lattice: InputLattice,
    private readonly account: BudgetAccount,
  ) {}

  /** A lattice of one slot stands for every position. */
  at(position: number, state: number): number {
    const { states, costs } = this.layers[this.layers.length > 1 ? position : 0];
    if (states[state] === state) return costs[state];
    const index = firstAtLeast(states, state, 0, states.length);
    return states[index] === state ? costs[index] : Infinity;
  }

  /**
   * Finds the reachable states. Returns false if that takes over `mostMoves`, or half of the free
   * memory.
   */
  reach(mostMoves = Infinity): boolean {
    const { group, account } = this;
    const deadline = account.steps + mostMoves;
    const room = mostMoves < Infinity ? (account.megabytes / 2) * 2 ** 20 : Infinity;
    // For each state, the last even and the last odd position at which it was seen, from 1.
    const seen = new Int32Array(2 * group.states);
    let [here, next]: number[][] = [[0], []];
    seen[0] = 1;
    for (const [position, slot] of this.lattice.entries()) {
      let edges = 0;
      const onMove: OnMove = (to, _cost, _output, advances) => {
        account.tick();
        const at = advances ? position + 1 : position;
        if (!advances) edges++;
        if (seen[2 * to + (at & 1)] !== at + 1) (advances ? next : here).push(to);
        seen[2 * to + (at & 1)] = at + 1;
      };
      for (let index = 0; index < here.length && account.steps <= deadline; index++)
        group.forEachMove(here[index], slot, onMove);
      const bytes = LAYER_BYTES + STATE_BYTES * here.length;
      if (account.steps > deadline || this.bytes + bytes + EDGE_BYTES * edges > room) {
        account.release(this.bytes);
        return false;
      }
      account.checkClock();
      account.reserve(bytes);
      account.projected += here.length;
      this.bytes += bytes;
      this.layers.push({
        states: Int32Array.from(here).sort(),
        costs: new Float64Array(here.length),
      });
      [here, next] = [next, []];
    }
    return true;
  }

  /** Finds the completions, from the last position back. Final weights are capped at `ceiling`. */
  solve(ceiling = Infinity): this {
    const { group, account, lattice, layers } = this;
    const indices = new Int32Array(group.states);
    for (let position = lattice.length - 1; position >= 0; position--) {
      const { states, costs } = layers[position];
      const edges: Edges = { from: [], to: [], weights: [] };
      states.forEach((state, index) => (indices[state] = index));
      let index = 0;
      const onMove: OnMove = (to, cost, _output, advances) => {
        account.tick();
        if (advances) {
          costs[index] = Math.min(costs[index], cost + this.at(position + 1, to));
        } else {
          account.reserve(EDGE_BYTES);
          edges.from.push(index);
          edges.to.push(indices[to]);
          edges.weights.push(cost);
        }
      };
      const isEnd = position === lattice.length - 1;
      for (; index < states.length; index++) {
        costs[index] = isEnd ? Math.min(ceiling, group.finalWeight(states[index])) : Infinity;
        group.forEachMove(states[index], lattice[position], onMove);
      }
      const cycle = shortestDistances(costs, edges, account.tick);
      account.release(EDGE_BYTES * edges.from.length);
      if (cycle) throw this.negativeCycle(cycle.map((index) => states[index]));
    }
    return this;
  }

  /**
   * The next machine's input lattice. A symbol costs the least by which a move that writes it
   * exceeds this bound. That part of the cost is not in this bound, so the next one may count it.
   */
  outputLattice(): InputLattice {
    return this.layers.map(({ states, costs }, position) => {
      const slot = emptySlot();
      let index = 0;
      const onMove: OnMove = (to, cost, output, advances) => {
        this.account.tick();
        if (output === EPSILON && !advances) return;
        const symbols = advances ? slot.advancing : slot.staying;
        const least = symbols.get(output) ?? Infinity;
        if (least === 0) return;
        const slack = cost + this.at(position + Number(advances), to) - costs[index];
        if (slack < least) symbols.set(output, Math.max(0, slack));
      };
      for (; index < states.length; index++) {
        if (costs[index] < Infinity)
          this.group.forEachMove(states[index], this.lattice[position], onMove);
      }
      this.account.reserve(SYMBOL_COST_BYTES * (slot.staying.size + slot.advancing.size));
      return slot;
    });
  }

  private negativeCycle(cycle: number[]): EspalierError {
    const { file, states } = this.group.last.source;
    const numbers = cycle.map((state) => states[state % states.length]);
    const start = numbers.indexOf(numbers.reduce((a, b) => Math.min(a, b)));
    const path = [...numbers.slice(start), ...numbers.slice(0, start + 1)];
    const shown =
      path.length > MOST_STATES_SHOWN ? [...path.slice(0, MOST_STATES_SHOWN), '...'] : path;
    const reason = `there is a negative cycle through the states ${shown.join(' -> ')}`;
    return new EspalierError('negative-cycle', reason, { file });
  }
}

/** A projection that is made whatever its size, within the budget. */
export function project(
  machine: Machine,
  lattice: InputLattice,
  account: BudgetAccount,
  ceiling?: number,
): MachineProjection {
  const projection = new MachineProjection(new MachineGroup([machine]), lattice, account);
  projection.reach();
  return projection.solve(ceiling);
}
