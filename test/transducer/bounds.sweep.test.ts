import { expect, test } from 'vitest';
import { smallCase, toText } from '../../bench/parts/transducer/random-transducers.js';
import { readFst } from '../../src/fst.js';
import { randomFrom } from '../../src/base/random.js';
import { BudgetAccount } from '../../src/transducer/account.js';
import { OutputSearch } from '../../src/transducer/best-outputs.js';
import { Bounds } from '../../src/transducer/bounds.js';
import { Cascade } from '../../src/transducer/cascade.js';
import { linearLattice } from '../../src/transducer/input-lattice.js';
import { Intersection } from '../../src/transducer/intersection.js';
import { Alphabet, Machine } from '../../src/transducer/machine.js';
import { project } from '../../src/transducer/projection.js';
import { Agenda } from '../../src/search/agenda.js';
import { bestCost, distances, PRODUCTS } from '../oracles/transducers.js';
import { sweepSize } from '../sweep.js';

/** A seeded case, and its product under each kind of bound. */
function indexedCase(seed) {
  const { machines, input } = smallCase(randomFrom(seed));
  const alphabet = new Alphabet();
  const indexed = machines.map((machine) => new Machine(readFst(toText(machine)), alphabet));
  const symbols = alphabet.encode(input.map((label) => `s${label}`));
  const [lattice, bounds] = [linearLattice(symbols), new Bounds(indexed)];
  const account = new BudgetAccount({ maxMegabytes: 16 });
  const first = project(indexed[0], lattice, account);
  const cascade = (terms) => new Cascade(indexed, terms, symbols, account.tick);
  const products = {
    none: () => cascade(bounds.none(account)),
    factored: () => cascade(bounds.factored(first, account)),
    byLength: () => cascade(bounds.byLength(first, account)),
    chained: () => cascade(bounds.chained(first, account)),
    joint: () => cascade(bounds.joint(2, lattice, account, Infinity)),
    whole: () => cascade(bounds.joint(indexed.length, lattice, account, Infinity)),
    separate: () => new Intersection(indexed, bounds.separate(lattice, account), lattice),
  };
  return { machines, input, indexed, alphabet, account, products };
}

/** Where machine m's state stands in a state of the whole product. */
const PLACES = { compose: (m) => m + 1, intersect: (m) => 2 * m + 1 };

test.each([
  ['factored', 'compose'],
  ['byLength', 'compose'],
  ['chained', 'compose'],
  ['joint', 'compose'],
  ['none', 'compose'],
  ['separate', 'intersect'],
])('the bound `%s` is admissible and consistent on the whole product of %s', (kind, operation) => {
  const seeds = sweepSize({ few: 25, all: 100 });
  let checked = 0;
  for (let seed = 1; seed <= seeds; seed++) {
    const { machines, input, indexed, products } = indexedCase(seed);
    const product = products[kind]();
    const heuristic = (name) => {
      const state = Int32Array.from(name.split(','));
      indexed.forEach(({ source }, m) => {
        const place = PLACES[operation](m);
        state[place] = source.states.indexOf(state[place]);
      });
      return product.boundAt(state);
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

test('each bound is tighter than the one before, and a projection of all the machines is exact', () => {
  const kinds = ['factored', 'byLength', 'chained', 'joint', 'whole'];
  const totals = kinds.map(() => 0);
  for (let seed = 1; seed <= sweepSize({ few: 25, all: 100 }); seed++) {
    const { machines, input, products } = indexedCase(seed);
    const atStart = kinds.map((kind) =>
      products[kind]().boundAt(new Int32Array(machines.length + 1)),
    );
    expect(atStart.at(-1)).toBe(bestCost(PRODUCTS.compose(machines, input)));
    if (atStart.at(-1) < Infinity) atStart.forEach((bound, k) => (totals[k] += bound));
  }
  totals.slice(1).forEach((total, k) => expect(total, kinds[k + 1]).toBeGreaterThan(totals[k]));
});

test.each([1, 3])(
  'a search for %i outputs loses nothing when its bound is replaced midway',
  (wanted) => {
    const agenda = new Agenda();
    let replaced = 0;
    for (let seed = 1; seed <= sweepSize({ few: 30, all: 200 }); seed++) {
      const { machines, input, alphabet, account, products } = indexedCase(seed);
      const costsAfter = (kinds) => {
        const search = new OutputSearch(agenda, products.none(), { wanted, account });
        for (const kind of kinds) {
          if (search.run(agenda.size + 2 + (seed % 9))) break;
          search.tighten(products[kind]());
          replaced++;
        }
        search.run();
        expect(agenda.violations).toBe(0);
        return search.paths(alphabet.symbols).map(({ cost }) => cost);
      };
      const costs = costsAfter(['chained', 'joint']);
      expect(costs[0] ?? Infinity).toBe(bestCost(PRODUCTS.compose(machines, input)));
      expect(costs).toEqual(costsAfter([]));
    }
    expect(replaced).toBeGreaterThan(15);
  },
);
