/** How each bound's gain over uniform-cost search changes with the input's length, and with the seed. */
import { number, print, printTable, ratio } from '../../harness/markdown.js';
import { denseCascade, toText } from './random-transducers.js';

export const title = "Transducers: the bounds by the input's length";

const BOUNDS = ['astar', 'chained'];
/** Each is a length and a seed. */
const CASES = [
  ...[9, 16, 24, 40].map((length) => [length, 1]),
  ...[2, 3, 4].map((seed) => [24, seed]),
];

export async function run(bench) {
  const { compose, readFst } = await import('../../../dist/fst.js');
  const { randomFrom } = await import('../../../dist/base/random.js');
  const rows = (bench.quick ? [[5, 1]] : CASES).map(([length, seed]) => {
    console.error(`${length} symbols, seed ${seed}`);
    const { machines, input } = denseCascade(randomFrom(seed), { machines: 3, states: 40, length });
    const cascade = compose(machines.map((machine) => readFst(toText(machine))));
    const best = (search) =>
      cascade.best(
        input.map((label) => `s${label}`),
        { search },
      );
    const ucs = best('ucs');
    // Further seeds show the spread of the default alone.
    const gains = BOUNDS.map((search) => {
      if (seed > 1 && search !== 'chained') return null;
      const { cost, popped } = best(search);
      if (cost !== ucs.cost) throw new Error(`\`${search}\` has another cost than \`ucs\`.`);
      return ucs.popped / popped;
    });
    return { length, seed, popped: ucs.popped, gains };
  });
  print("Three dense machines of 40 states. A bound's gain is the pops of `ucs` over its own.");
  const columns = {
    Symbols: ({ length }) => length,
    Seed: ({ seed }) => seed,
    '`ucs` pops': ({ popped }) => number(popped),
    ...Object.fromEntries(
      BOUNDS.map((search, b) => [`\`${search}\``, ({ gains }) => ratio(gains[b])]),
    ),
  };
  printTable(rows, columns, { labels: 0 });
  return { rows };
}
