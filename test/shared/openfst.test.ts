/** Needs OpenFst's tools on the path: Debian's libfst-tools. */
import { expect, test } from 'vitest';
import { peerCost } from '../../bench/peers/openfst.js';
import { smallCase, toText } from '../../bench/parts/transducer/random-transducers.js';
import { compose, intersect, readFst } from '../../src/fst.js';
import { randomFrom } from '../../src/base/random.js';
import { scratchFiles } from '../scratch-files.js';

test.each(Object.entries({ compose, intersect }))(
  '%s gives the costs that OpenFst gives',
  (operation, combine) => {
    const place = { scratch: scratchFiles({})() };
    for (let seed = 2001; seed <= 2010; seed++) {
      const problem = smallCase(randomFrom(seed));
      const product = combine(problem.machines.map((machine) => readFst(toText(machine))));
      expect(product.best(problem.input.map((label) => `s${label}`)).cost).toBe(
        peerCost(place, operation, problem),
      );
    }
  },
);
