import { describe, expect, test } from 'vitest';
import {
  denseCascade,
  smallCase,
  spellingCascade,
  toText,
} from '../../bench/parts/transducer/random-transducers.js';
import { compose, intersect, readFst } from '../../src/fst.js';
import { randomFrom } from '../../src/base/random.js';
import { bestCost, costOfOutput, PRODUCTS } from '../oracles/transducers.js';
import { fullOnly, sweepSize } from '../sweep.js';

const OPERATIONS = { compose, intersect };
const named = (labels) => labels.map((label) => `s${label}`);
const numbered = (output) => output.match(/\d+/g)?.map(Number) ?? [];
const read = (...texts) =>
  texts.map((text, i) => readFst(text.replaceAll('; ', '\n'), { file: `m${i + 1}` }));
const small = { maxMegabytes: 16 };

function* cases(operation, count) {
  for (let seed = 1; seed <= count; seed++) {
    const { machines, input } = smallCase(randomFrom(seed), 0.1);
    const lazy = OPERATIONS[operation](machines.map((machine) => readFst(toText(machine))));
    yield {
      machines,
      input,
      whole: PRODUCTS[operation](machines, input),
      best: (options) => lazy.best(named(input), { ...small, ...options }),
    };
  }
}

describe.each(['compose', 'intersect'])('%s', (operation) => {
  test('every search finds the shortest path of the whole product', () => {
    const count = sweepSize({ few: 20, all: 100 });
    let paths = 0;
    for (const { whole, best } of cases(operation, count)) {
      const expected = bestCost(whole);
      if (expected < Infinity) paths++;
      const results = ['chained', 'astar', 'ucs', 'length'].map((search) => best({ search }));
      for (const { cost } of results) expect(cost ?? Infinity).toBeCloseTo(expected, 8);
      const [{ output }] = results;
      expect(output === null ? Infinity : costOfOutput(whole, numbered(output))).toBeCloseTo(
        expected,
        8,
      );
    }
    expect(paths).toBeGreaterThan(sweepSize({ few: 4, all: 25 }));
    expect(paths).toBeLessThan(count);
  });

  test('the n best outputs are distinct, in order, at their own costs, and leave out nothing cheaper', () => {
    const short = [[], ...[1, 2, 3].flatMap((x) => [[x], [x, 1], [x, 2], [x, 3]])];
    for (const { whole, best } of cases(operation, sweepSize({ few: 8, all: 30 }))) {
      const { kbest } = best({ kbest: 4 });
      const outputs = kbest.map(({ output }) => output);
      expect(new Set(outputs).size).toBe(kbest.length);
      expect(kbest.every(({ cost }, i) => i === 0 || cost > kbest[i - 1].cost - 1e-9)).toBe(true);
      for (const { output, cost } of kbest)
        expect(cost).toBeCloseTo(costOfOutput(whole, numbered(output)), 8);
      for (const other of short.filter((labels) => !outputs.includes(named(labels).join(' ')))) {
        expect(costOfOutput(whole, other)).toBeGreaterThanOrEqual(
          (kbest[3]?.cost ?? Infinity) - 1e-9,
        );
      }
    }
  });

  test("the best path's arcs are the machines' own, join up, and add up to its cost", () => {
    const tape = (arcs, side) =>
      arcs
        .map((arc) => arc[side])
        .filter((symbol) => symbol !== '<eps>')
        .join(' ');
    let checked = 0;
    for (const { machines, input, best } of cases(operation, sweepSize({ few: 20, all: 100 }))) {
      for (const kbest of [undefined, 2]) {
        const { output, cost, machines: parts = [] } = best({ arcs: true, kbest });
        expect(parts).toHaveLength(cost === null ? 0 : machines.length);
        let [reading, total] = [named(input).join(' '), 0];
        parts.forEach(({ arcs, final }, m) => {
          const lines = [...arcs, final].map((part) => Object.values(part).join('\t'));
          expect(toText(machines[m]).split('\n')).toEqual(expect.arrayContaining(lines));
          expect([0, ...arcs.map(({ to }) => to)]).toEqual([
            ...arcs.map(({ from }) => from),
            final.state,
          ]);
          expect(tape(arcs, 'input')).toBe(reading);
          if (operation === 'compose') reading = tape(arcs, 'output');
          if (operation === 'intersect' || m === parts.length - 1)
            expect(tape(arcs, 'output')).toBe(output);
          total += arcs.reduce((sum, { weight }) => sum + weight, final.weight);
          checked += arcs.length;
        });
        expect(total).toBeCloseTo(cost ?? 0, 8);
      }
    }
    expect(checked).toBeGreaterThan(sweepSize({ few: 5, all: 100 }));
  });

  test('symbols that cannot be read are named, once each', () => {
    const product = OPERATIONS[operation](read('0 0 a x; 0 0 b x; 0', '0 0 x x; 0 0 a x; 0'));
    const expected = { compose: ['z', 'x'], intersect: ['z', 'b', 'x'] };
    expect(product.best('a z <eps> b x z').unknownSymbols).toEqual(expected[operation]);
    expect(product.best('a')).not.toHaveProperty('unknownSymbols');
    expect(search('0 1 a x; 1', 'a a')).not.toHaveProperty('unknownSymbols');
  });

  const search = (text, input, options) => OPERATIONS[operation](read(text)).best(input, options);

  test('a free cycle of epsilons ends, with or without output', () => {
    expect(
      search('0 1 <eps> <eps>; 1 0 <eps> <eps>; 1 2 a x 1; 2', 'a', { kbest: 3 }).kbest,
    ).toEqual([{ output: 'x', cost: 1 }]);
    expect(search('0 0 <eps> x; 0', '', { kbest: 3 }).kbest.map(({ cost }) => cost)).toEqual([
      0, 0, 0,
    ]);
  });

  test('a cycle whose decimals sum to zero is not negative', () => {
    const text = '0 1 <eps> x -0.1; 1 2 <eps> x -0.2; 2 0 <eps> x 0.3; 2 0.1';
    expect(search(text, '')).toMatchObject({ output: 'x x', cost: -0.2 });
  });

  test('a negative cycle is refused by its file and states', () => {
    const run = () => search('5 7 a x; 7 9 <eps> y 1; 9 8 <eps> y -3; 8 7 <eps> y 1; 8', 'a');
    expect(run).toThrow('m1: there is a negative cycle through the states 7 -> 9 -> 8 -> 7');
    expect(run).toThrow(expect.objectContaining({ code: 'negative-cycle' }));
  });

  test.each([
    ['an unknown symbol', '0 1 a x; 1', 'b'],
    ['no final state', '0 1 a x', 'a'],
    ['input left over', '0 1 a x; 1', 'a a'],
    ['an infinite weight', '0 1 a x Infinity; 1', 'a'],
    ['an empty machine', '', ''],
  ])('%s is no path', (_, text, input) => {
    expect(search(text, input)).toMatchObject({ output: null, cost: null });
  });
});

test('a negative loop that reads a symbol is bounded by the input', () => {
  const cascade = compose(read('0 0 a b -1; 0', '0 0 b c -2; 0'));
  expect(cascade.best('a a')).toMatchObject({ output: 'c c', cost: -6 });
  expect(cascade.best('a').cost).toBe(-3);
  expect(() => cascade.best('a', { search: 'astar' })).toThrow('m2: there is a negative cycle');
});

test('a cycle that is negative only through two machines is refused', () => {
  expect(() => compose(read('0 0 <eps> b 1; 0', '0 0 b c -2; 0')).best('')).toThrow(
    'm2: there is a negative cycle',
  );
});

fullOnly()('an input of 20,000 symbols and a chain of 50,000 epsilons overflow no stack', () => {
  expect(compose(read('0 0 a b 1; 0', '0 0 b c 1; 0')).best(Array(20_000).fill('a')).cost).toBe(
    40_000,
  );
  const arcs = Array.from({ length: 50_000 }, (_, i) => `${i} ${i + 1} <eps> <eps> -1`);
  expect(compose(read([...arcs, '50000'].join('\n'))).best('').cost).toBe(-50_000);
});

fullOnly()("on a speller the chained bound pops far fewer states than the paper's", () => {
  const { machines, input } = spellingCascade(randomFrom(1), { words: 500, length: 6 });
  const speller = compose(machines.map((machine) => readFst(toText(machine))));
  const [paper, chained] = ['astar', 'chained'].map((search) =>
    speller.best(named(input), { search }),
  );
  expect(chained.cost).toBe(paper.cost);
  expect(chained.popped).toBeLessThan(paper.popped / 5);
});

test('a product of more than 2^53 states is searched like any other', () => {
  const machine = '0 1 a a 1; 1 2 a a 1; 2 3 a a 1; 3';
  expect(compose(read(...Array(30).fill(machine))).best('a a a').cost).toBe(90);
});

fullOnly().each([
  [{ machines: 3, states: 40, length: 24 }, 64.25, 673_452],
  [{ machines: 4, states: 10, length: 16 }, undefined, undefined],
])('on the dense cascade %o the default pops a fifth of what ucs does', (size, cost, popped) => {
  const { machines, input } = denseCascade(randomFrom(1), size);
  const cascade = compose(machines.map((machine) => readFst(toText(machine))));
  // The larger one's figures are those of `npm run bench -- fst-cascades`.
  const ucs = cost ? { cost, popped } : cascade.best(named(input), { search: 'ucs' });
  const chained = cascade.best(named(input), { arcs: true });
  expect(chained.cost).toBe(ucs.cost);
  expect(chained.popped).toBeLessThan(ucs.popped / 5);
  expect(chained.machines.map(({ arcs }) => arcs.length)).toEqual(machines.map(() => size.length));
});

describe('on a large product', () => {
  const { machines, input } = denseCascade(randomFrom(1), { machines: 3, states: 40, length: 8 });
  const cascade = compose(machines.map((machine) => readFst(toText(machine))));

  test("the paper's bound pops fewer states than none, for the same cost", () => {
    const [ucs, paper, chained] = ['ucs', 'astar', 'chained'].map((search) =>
      cascade.best(named(input), { search }),
    );
    expect([paper.cost, chained.cost]).toEqual([ucs.cost, ucs.cost]);
    expect(paper.popped).toBeLessThan(ucs.popped / 2);
  });

  test.each([
    [{ maxItems: 10 }, 'budget of items'],
    [{ maxMegabytes: 0.01 }, 'budget of memory'],
    [{ maxSeconds: 1e-9 }, 'budget of time'],
    [{ signal: AbortSignal.abort() }, 'aborted'],
    [{ kbest: 0 }, '"kbest" must be a whole number'],
  ])('%o ends the search with a message', (options, message) => {
    expect(() => cascade.best(named(input), options)).toThrow(message);
  });
});

describe('the budget covers the work outside the agenda', () => {
  const growing = compose(read('0 0 <eps> c 1; 0'));

  test('outputs that are far larger than their chart', () => {
    const { kbest } = growing.best('', { kbest: 2000, maxMegabytes: 50 });
    expect(kbest.at(-1)).toEqual({ output: Array(1999).fill('c').join(' '), cost: 1999 });
    expect(() => growing.best('', { kbest: 2000, maxMegabytes: 5 })).toThrow('budget of memory');
  });

  test('the time that spelling them out takes', () => {
    let reads = 0;
    const signal = {
      get aborted() {
        return ++reads > 60;
      },
    };
    // The search reads the clock about 20 times, and two million symbols take over 100 more.
    expect(() => growing.best('', { kbest: 2000, signal })).toThrow('aborted');
  });

  test('a long input', () => {
    const options = { search: 'ucs', maxMegabytes: 1 };
    expect(() => growing.best('x '.repeat(50_000), options)).toThrow('budget of memory');
  });
});
