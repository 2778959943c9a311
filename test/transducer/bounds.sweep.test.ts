import { expect, test } from 'vitest';
import { smallCase, toText } from '../../bench/parts/transducer/random-transducers.js';
import { readFst } from '../../src/fst.js';
import { randomFrom } from '../../src/base/random.js';
import { Bounds } from '../../src/transducer/bounds.js';
import { BudgetAccount } from '../../src/transducer/account.js';
import { linearLattice } from '../../src/transducer/input-lattice.js';
import { Alphabet, Machine } from '../../src/transducer/machine.js';
import { distances, PRODUCTS } from '../oracles/transducers.js';
import { sweepSize } from '../sweep.js';

/** Where machine m's position and state stand in a state of the whole product. */
const PLACES = { compose: (m) => [0, m + 1], intersect: (m) => [2 * m, 2 * m + 1] };

test.each([
  ['factored', 'compose'],
  ['chained', 'compose'],
  ['none', 'compose'],
  ['separate', 'intersect'],
])('the bound `%s` is admissible and consistent on the whole product of %s', (kind, operation) => {
  const seeds = sweepSize({ few: 25, all: 100 });
  let checked = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const { machines, input } = smallCase(randomFrom(seed));
    const alphabet = new Alphabet();
    const indexed = machines.map((machine) => new Machine(readFst(toText(machine)), alphabet));
    const feed = linearLattice(alphabet.encode(input.map((label) => `s${label}`)));
    const bounds = new Bounds(indexed)[kind](
      ...(kind === 'none' ? [] : [feed]),
      new BudgetAccount({}),
    );
    const heuristic = (state) => {
      const parts = state.split(',').map(Number);
      const terms = bounds.map((bound, m) => {
        const [position, own] = PLACES[operation](m).map((at) => parts[at]);
        return bound.at(position, indexed[m].source.states.indexOf(own));
      });
      return terms.reduce((sum, term) => sum + term);
    };
    const whole = PRODUCTS[operation](machines, input);
    const exact = distances(whole);
    expect([...exact].filter(([state, cost]) => heuristic(state) > cost)).toEqual([]);
    expect(
      whole.arcs.filter(([from, to, , , weight]) => heuristic(from) > weight + heuristic(to)),
    ).toEqual([]);
    checked += exact.size;
  }
  expect(checked).toBeGreaterThan(5 * seeds);
});
