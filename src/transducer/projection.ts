/**
 * One machine alone on a feed, and its cheapest completion from each position and state that it can
 * reach. Summed over the machines, these are the factored bound (Klein and Manning 2003, section 3.2).
 */
import { EspalierError } from '../base/errors.js';
import type { BudgetAccount } from './account.js';
import { emptySlot, forEachMove, type Feed } from './feed.js';
import { EPSILON, firstAtLeast, type Machine } from './machine.js';
import { complete, type Edges } from './reweighting.js';

/** The states that can be reached at one position, rising, and their completions. */
interface Layer {
  states: Int32Array;
  costs: Float64Array;
}

export interface Bound {
  at(position: number, state: number): number;
}

/** A layer's arrays and the slots on either side of it, before what they hold. */
const LAYER_BYTES = 1024;
const STATE_BYTES = 12;
/** An edge within one position, while its completions are found. */
const EDGE_BYTES = 32;
const OFFER_BYTES = 64;
const MOST_STATES_SHOWN = 12;

export class Projection implements Bound {
  private readonly layers: Layer[] = [];
  private bytes = 0;

  constructor(
    private readonly machine: Machine,
    private readonly feed: Feed,
    private readonly account: BudgetAccount,
  ) {}

  /** A feed of one slot stands for every position. */
  at(position: number, state: number): number {
    const { states, costs } = this.layers[this.layers.length > 1 ? position : 0];
    if (states[state] === state) return costs[state];
    const index = firstAtLeast(states, state, 0, states.length);
    return states[index] === state ? costs[index] : Infinity;
  }

  /** Finds the states. Gives up, with false, past so many moves or half of the free memory. */
  reach(mostMoves = Infinity): boolean {
    const { machine, account } = this;
    const deadline = account.steps + mostMoves;
    const room = mostMoves < Infinity ? (account.megabytes / 2) * 2 ** 20 : Infinity;
    // For each state, the last even and the last odd position at which it was seen, from 1.
    const seen = new Int32Array(2 * machine.finals.length);
    let [here, next]: number[][] = [[0], []];
    seen[0] = 1;
    for (const [position, slot] of this.feed.entries()) {
      for (const state of here) {
        forEachMove(machine, state, slot, (to, _cost, _output, advances) => {
          account.tick();
          const at = advances ? position + 1 : position;
          if (seen[2 * to + (at & 1)] !== at + 1) (advances ? next : here).push(to);
          seen[2 * to + (at & 1)] = at + 1;
        });
      }
      const bytes = LAYER_BYTES + STATE_BYTES * here.length;
      if (account.steps > deadline || this.bytes + bytes > room) {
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

  /** Finds the completions, from the last position back. None is put higher than `ceiling` at the end. */
  solve(ceiling = Infinity): this {
    const { machine, account, feed, layers } = this;
    const indices = new Int32Array(machine.finals.length);
    for (let position = feed.length - 1; position >= 0; position--) {
      const { states, costs } = layers[position];
      const edges: Edges = { from: [], to: [], weights: [] };
      states.forEach((state, index) => (indices[state] = index));
      states.forEach((state, index) => {
        costs[index] =
          position === feed.length - 1 ? Math.min(ceiling, machine.finals[state]) : Infinity;
        forEachMove(machine, state, feed[position], (to, cost, _output, advances) => {
          account.tick();
          if (advances) {
            costs[index] = Math.min(costs[index], cost + this.at(position + 1, to));
          } else {
            account.reserve(EDGE_BYTES);
            edges.from.push(index);
            edges.to.push(indices[to]);
            edges.weights.push(cost);
          }
        });
      });
      const cycle = complete(costs, edges, account.tick);
      account.release(EDGE_BYTES * edges.from.length);
      if (cycle) throw this.negativeCycle(cycle.map((index) => states[index]));
    }
    return this;
  }

  /**
   * What the next machine is fed. A symbol costs the least by which a move that writes it exceeds this
   * bound. That part of the cost is not in this bound, so the next one may count it.
   */
  outputFeed(): Feed {
    return this.layers.map(({ states, costs }, position) => {
      const slot = emptySlot();
      states.forEach((state, index) => {
        if (costs[index] === Infinity) return;
        forEachMove(this.machine, state, this.feed[position], (to, cost, output, advances) => {
          this.account.tick();
          if (output === EPSILON && !advances) return;
          const offers = advances ? slot.advancing : slot.staying;
          const slack = cost + this.at(position + Number(advances), to) - costs[index];
          if (slack < (offers.get(output) ?? Infinity)) offers.set(output, Math.max(0, slack));
        });
      });
      this.account.reserve(OFFER_BYTES * (slot.staying.size + slot.advancing.size));
      return slot;
    });
  }

  private negativeCycle(cycle: number[]): EspalierError {
    const { file, states } = this.machine.source;
    const numbers = cycle.map((state) => states[state]);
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
  feed: Feed,
  account: BudgetAccount,
  ceiling?: number,
): Projection {
  const projection = new Projection(machine, feed, account);
  projection.reach();
  return projection.solve(ceiling);
}
