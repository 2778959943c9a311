import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bitextModelFromBytes } from '../../src/bitext/api/model.js';
import { decodeBitext, encodeBitext } from '../../src/bitext/model-file.js';
import { HEURISTICS } from '../../src/bitext/parse/search.js';
import {
  encodeBitextModel,
  EspalierError,
  loadBitextModel,
  trainBitext,
} from '../../src/bitext-browser.js';

const fixture = (name) =>
  new Uint8Array(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
/** A release wrote this file. Never write it again: it must open, and parse alike, for ever. */
const STORED = fixture('bitext-version-1.espalier');
/** The same holds for this lexicalized model. */
const LEXICALIZED = fixture('bitext-version-2.espalier');
const pairOf = (source, target) => ({ source: source.split(' '), target: target.split(' ') });

describe('a bitext model of format version 1', async () => {
  const model = await loadBitextModel(STORED);

  test('counts the time before the search against its budget', () => {
    let seconds = 0;
    const now = vi.spyOn(performance, 'now').mockImplementation(() => 1000 * seconds);
    onTestFinished(() => now.mockRestore());
    const slow = {
      get source() {
        seconds += 2;
        return ['the', 'cat'];
      },
      target: ['el', 'gato'],
    };
    expect(model.parse(slow, { maxSeconds: 1 })).toMatchObject({ stopped: 'time', popped: 0 });
    expect(model.parse(slow, { maxSeconds: 3 }).stopped).toBeNull();
  });

  test('still tells how it was made', () => {
    expect(model.training).toEqual({
      pairs: 48,
      treeRules: 17,
      unbinarizable: 0,
      tightness: 1,
      alignment: null,
    });
  });

  test.each(Object.keys(HEURISTICS))('still gives what it gave, under `%s`', (heuristic) => {
    const known = pairOf('The girl has a black dog .', 'La niña tiene un perro negro .');
    expect(model.parse(known, { heuristic })).toMatchObject({
      cost: 15.6982421875,
      source: {
        brackets:
          '(ROOT (S (NP (DT The) (NN girl)) (VP (VBZ has) (NP (DT a) (JJ black) (NN dog))) (. .)))',
      },
      target: {
        brackets:
          '(ROOT (S (NP (DT La) (NN niña)) (VP (VBZ tiene) (NP (DT un) (NN perro) (JJ negro))) (. .)))',
      },
      alignment: [0, 1, 2, 3, 5, 4, 6].map((k, i) => [i, k]),
    });
    const unknown = pairOf('I see Peter in the orchard .', 'Veo a Peter en el huerto .');
    expect(model.parse(unknown, { heuristic }).cost).toBe(60.1123046875);
  });
});

test.each(Object.keys(HEURISTICS))(
  'a bitext model of format version 2 still gives what it gave, under `%s`',
  async (heuristic) => {
    const model = await loadBitextModel(LEXICALIZED);
    const known = pairOf('The dog sees the girl .', 'El perro ve a la niña .');
    expect(model.parse(known, { heuristic })).toMatchObject({
      cost: 12.521484375,
      target: {
        brackets:
          '(ROOT (S (NP (DT El) (NN perro)) (VP (VBZ ve) (X a) (NP (DT la) (NN niña))) (. .)))',
      },
      alignment: [0, 1, 2, 4, 5, 6].map((k, i) => [i, k]),
    });
  },
);

const SWAPPED = { source: 'The gardener stood', target: 'stood gardener', alignment: '1-1 2-0' };
const parser = fixture('version-1.espalier');

test.each([
  ['two-stage', 1],
  ['lexicalized', 2],
])(
  'a %s model, trained without Node, is stored as version %i and then parses alike',
  async (type, version) => {
    const model = await trainBitext(Array(4).fill(SWAPPED), { parser, type });
    const parse = model.parse(SWAPPED);
    expect(parse.alignment).toEqual([
      [1, 1],
      [2, 0],
    ]);
    const bytes = encodeBitextModel(model);
    const loaded = await loadBitextModel(bytes.buffer);
    expect([bytes[8], loaded.type, loaded.parse(SWAPPED)]).toEqual([version, type, parse]);
  },
);

test('the parses are scored on the short gold pairs that get one, and the scores are stored', async () => {
  const gold = [
    { ...SWAPPED, alignment: '0-1 2-0' },
    { source: 'stood', target: 'stood', alignment: '0-0' },
    { ...SWAPPED, source: 'stood '.repeat(16) },
  ];
  const model = await trainBitext([SWAPPED, SWAPPED], { parser, gold });
  const { training } = await loadBitextModel(encodeBitextModel(model));
  expect(training.parses).toMatchObject({
    pairs: 2,
    parsed: 1,
    alignment: { precision: 50, recall: 50, errorRate: 50 },
    aligner: { errorRate: expect.any(Number) },
  });
});

function withStrayChild() {
  const data = decodeBitext(STORED.slice());
  data.grammar.lefts[0] = 10_000;
  return encodeBitext(data);
}

function withoutLastTerminal() {
  const data = decodeBitext(LEXICALIZED.slice());
  data.lexicon.terminals.pop();
  return encodeBitext(data);
}

test.each([
  ['foreign-model', 'does not begin with "ESPBITXT"', fixture('version-1.espalier')],
  ['newer-model', 'format version 3', STORED.with(8, 3)],
  ['truncated-model', `1000 of its ${STORED.length} bytes`, STORED.slice(0, 1000)],
  ['damaged-model', 'checksum', STORED.with(1000, STORED[1000] ^ 1)],
  ['damaged-model', 'tables do not fit', withStrayChild()],
  ['damaged-model', 'tables do not fit', withoutLastTerminal()],
])('a bad file is a %s: %s', (code, reason, bytes) => {
  expect(() => bitextModelFromBytes(bytes, 'm')).toThrow(
    expect.objectContaining({
      code,
      place: { file: 'm' },
      reason: expect.stringContaining(reason),
    }),
  );
});

test('any changed byte gives a typed error', () => {
  const changes = [fc.nat(STORED.length - 1), fc.integer({ min: 1, max: 255 })];
  const property = fc.property(...changes, (at, bits) => {
    expect(() => bitextModelFromBytes(STORED.with(at, STORED[at] ^ bits))).toThrow(EspalierError);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
