/** Seeded grammars of two levels above the unsplit one, with sentences and their plain charts. */
import fc from 'fast-check';
import { randomFrom, type Random } from '../../../src/base/random.js';
import { range } from '../../oracles/dense-algebra.js';
import { randomModel } from '../exact/random-model.js';

/** Each step down joins neighbouring substates. */
export function splitModel(random: Random, weigh?: (weight: number) => number) {
  const model = randomModel(random, weigh);
  const coarsen = (fine: Uint16Array, by: number) => ({
    coarseSubstates: fine.map((count) => Math.ceil(count / by)),
    map: Uint8Array.from([...fine].flatMap((count) => range(count).map((x) => Math.floor(x / by)))),
  });
  const last = coarsen(model.grammars[0].rules.substates, 2);
  return { ...model, hierarchy: [coarsen(last.coarseSubstates, 4), last] };
}

export function forSeeds(numRuns: number, body: (random: Random) => void): void {
  fc.assert(
    fc.property(fc.nat(), (seed) => body(randomFrom(seed))),
    { numRuns, seed: 1 },
  );
}
