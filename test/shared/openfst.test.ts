/** Needs OpenFst's tools on the path: Debian's libfst-tools. */
import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { peerCost } from '../../bench/peers/openfst.js';
import { smallCase, toText } from '../../bench/parts/transducer/random-transducers.js';
import { compose, intersect, readFst } from '../../src/fst.js';
import { randomFrom } from '../../src/base/random.js';
import { scratchFiles } from '../scratch-files.js';
import { binaryFst } from '../transducer/binary-fst.js';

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

/** What a pipeline of OpenFst's tools writes, in a folder with a text machine and its table. */
function written(script, input = '') {
  const path = scratchFiles({
    symbols: '<eps> 0\na 1\né 2\n猫 700\n',
    text: '2 0 a 猫 0.1\n0 1 é <eps> 0.2\n2 1 a a 7\n1 -1.25\n',
  });
  return execFileSync('sh', ['-ec', script], { cwd: path(), input });
}
const COMPILE = 'fstcompile --isymbols=symbols --osymbols=symbols --keep_isymbols --keep_osymbols';

test.each([
  `${COMPILE} text`,
  `${COMPILE} --keep_state_numbering text`,
  `${COMPILE} --fst_align text`,
  `${COMPILE} --arc_type=log text`,
  `${COMPILE} --arc_type=log64 text`,
  `${COMPILE} --fst_type=const text | fstconvert --fst_type=vector`,
  `${COMPILE} text a; farcreate a far; rm a; farextract far; cat a`,
])('the file of `%s` reads as its text does', (script) => {
  expect(compose([readFst(written(script))]).best('a é')).toMatchObject({
    output: '猫',
    cost: -0.95,
  });
});

test('a compiled acceptor writes the symbols that it reads', () => {
  const bytes = written('fstcompile --acceptor --isymbols=symbols --keep_isymbols', '0 1 é 2\n1\n');
  expect(compose([readFst(bytes)]).best('é')).toMatchObject({ output: 'é', cost: 2 });
});

test('compiled random machines give what their texts give', () => {
  for (let seed = 1; seed <= 10; seed++) {
    const { machines, input } = smallCase(randomFrom(seed));
    const texts = machines.map((machine) => toText(machine, String));
    const [fromText, fromBytes] = [texts, texts.map((text) => written('fstcompile', text))].map(
      (sources) =>
        compose(sources.map((source) => readFst(source, { epsilon: '0', acceptor: false })))
          .best(input.map(String), { kbest: 3 })
          .kbest.map(({ cost }) => cost),
    );
    expect(fromBytes).toEqual(fromText);
  }
});

test.each([
  [
    `${COMPILE} --fst_type=const text`,
    'the type "const", but only "vector" is read; convert it with: fstconvert --fst_type=vector',
  ],
  [`${COMPILE} text | fstconvert --fst_type=edit`, 'the type "edit"'],
  [
    `${COMPILE} text | fstproject | fstconvert --fst_type=compact_acceptor`,
    'the type "compact_acceptor"',
  ],
  [`${COMPILE} text a; farcreate --far_type=sttable a far; cat far`, 'farextract'],
  [`${COMPILE} text a; farcreate --far_type=stlist a far; cat far`, 'farextract'],
])('the file of `%s` is refused with its remedy', (script, message) => {
  expect(() => readFst(written(script))).toThrow(message);
});

test("the files that the other tests make are OpenFst's", () => {
  const machine = { arcs: [[1, 0, 1, 2, 0.5]], finals: [[0, 2]] };
  const options = { start: 1, tables: [{ a: 1 }, { x: 2 }] };
  for (const variant of [{}, { arcType: 'log64' }, { states: -1 }]) {
    const bytes = binaryFst(machine, { ...options, ...variant });
    expect(String(written('fstprint', bytes))).toBe('1\t0\ta\tx\t0.5\n0\t2\n');
  }
});
