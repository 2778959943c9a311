import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createParser } from '../../src/api/parser.js';
import { describeModel, modelFromBytes } from '../../src/api/model.js';
import { EspalierError } from '../../src/base/errors.js';
import { pack, unpack } from '../../src/base/container.js';
import { MODEL_FILE } from '../../src/grammar/model-file.js';
import { leaves } from '../../src/tree/tree.js';
import { sweepSize } from '../sweep.js';

/** A release wrote these files. Never write them again: they must open, and parse alike, for ever. */
function stored(type, version = 2) {
  const name = version === 2 ? `${type}-version-2` : `version-${version}/${type}`;
  return new Uint8Array(readFileSync(new URL(`../fixtures/${name}.espalier`, import.meta.url)));
}

const TEXT = 'The tall gardener moved a branch of the hedge .';
const PHRASES =
  '(ROOT (S (NP (DT The) (JJ tall) (NN gardener)) (VP (VBD moved) (NP (NP (DT a) (NN branch)) (PP (IN of) (NP (DT the) (NN hedge))))) (. .)))';
const UNLABELLED =
  '(ROOT (X (X (DT The) (JJ tall) (NN gardener)) (VBD moved) (X (DT a) (NN branch) (X (IN of) (X (DT the) (NN hedge)))) (. .)))';

const parse = (model, options = {}, text = TEXT) =>
  createParser(model, options).parse(text, { input: 'tokens' })[0];

test.each([
  ['factored', {}, PHRASES, -49.0625],
  ['factored', { part: 'pcfg' }, PHRASES, -30.1875],
  ['factored', { part: 'dependencies' }, UNLABELLED, -31.5],
  ['joint', {}, PHRASES, -27.9375],
  ['joint', { search: 'exact' }, PHRASES, -27.9375],
])(
  'a %s model of format version 2 gives what it gave with %j',
  (type, options, brackets, score) => {
    const heads = [3, 3, 4, 0, 6, 4, 6, 9, 7, 4];
    expect(parse(modelFromBytes(stored(type)), options)).toMatchObject({ brackets, score, heads });
  },
);

test.each([{}, { search: 'exact' }, { threshold: Infinity }])(
  'a joint model of format version 3 gives what it gave with %j',
  (options) => {
    const expected = { brackets: PHRASES, score: -11.53125, heads: [3, 3, 4, 0, 6, 4, 6, 9, 7, 4] };
    expect(parse(modelFromBytes(stored('joint', 3)), options)).toMatchObject(expected);
  },
);

/** Every value in a file's contents, as its holder and its key. */
function placesOf(holder) {
  return Object.entries(holder).flatMap(([key, value]) => [
    [holder, key],
    ...(value && typeof value === 'object' && !ArrayBuffer.isView(value) ? placesOf(value) : []),
  ]);
}

const NUMBERS = [0, 1, -1, 2, 7, 0.5, 255, 40_000, 2 ** 31 - 1, NaN, Infinity];
const CHANGES = [
  () => null,
  () => 'text',
  (value) => value?.slice?.(1) ?? [],
  (value) => value?.toReversed?.() ?? {},
  ...NUMBERS.map((number) => (value, at) => {
    if (!ArrayBuffer.isView(value)) return number;
    return value.length > 0 ? value.with(at % value.length, number) : value;
  }),
];

describe.each([
  ['factored', 2, { pcfg: 'ling', dependencies: 'val', dependencyWeight: 0.6 }],
  ['joint', 2, { pcfg: 'pa', dependencies: null }],
  ['joint', 3, { pcfg: 'pa', dependencies: null }],
])('a stored %s model of version %i', (type, formatVersion, lexicalized) => {
  const bytes = stored(type, formatVersion);

  test('still tells how it was made', () => {
    expect(describeModel(modelFromBytes(bytes))).toMatchObject({
      ...{ formatVersion, type, lexicalized, levels: [], substates: [] },
      training: { trees: 38, words: formatVersion === 2 ? 238 : 284, seed: 1 },
      credits: ['Invented for this test'],
      licence: 'MIT',
    });
  });

  test('gives a typed error if any byte is changed, or if it is cut short', () => {
    const changes = [fc.nat(bytes.length - 1), fc.integer({ min: 1, max: 255 })];
    const property = fc.property(...changes, (at, bits) => {
      // The version is outside the checksum, and an older one may stand for it.
      fc.pre(at !== 8);
      expect(() => modelFromBytes(bytes.with(at, bytes[at] ^ bits))).toThrow(EspalierError);
      expect(() => modelFromBytes(bytes.slice(0, at))).toThrow(EspalierError);
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test('is refused or still parses, if wrong contents have the right checksum', () => {
    const numRuns = sweepSize({ few: 25, all: 200 });
    const outcomes = { refused: 0, parsed: 0 };
    const change = fc.constantFrom(...CHANGES);
    const anywhere = fc.noBias(fc.nat());
    const property = fc.property(anywhere, change, anywhere, (place, changed, at) => {
      const contents = unpack(MODEL_FILE, bytes.slice());
      // The head rules have most of the values, and least of the risk.
      contents.headRules.searches.length = 1;
      const places = placesOf(contents).filter(([holder]) => typeof holder[0] !== 'string');
      const [holder, key] = places[place % places.length];
      holder[key] = changed(holder[key], at);
      const sentences = [TEXT, 'the the . fell'];
      let parses;
      try {
        const model = modelFromBytes(pack(MODEL_FILE, contents));
        describeModel(model);
        parses = sentences.map((text) => parse(model, { maxItems: 1000 }, text));
      } catch (error) {
        if (!(error instanceof EspalierError)) throw new Error(key, { cause: error });
        return void outcomes.refused++;
      }
      const wordsOf = ({ tree }) => leaves(tree).map(({ word }) => word);
      expect(parses.map((one) => wordsOf(one).join(' '))).toEqual(sentences);
      outcomes.parsed++;
    });
    fc.assert(property, { seed: 1, numRuns, endOnFailure: true });
    expect(Math.min(outcomes.refused, outcomes.parsed)).toBeGreaterThan(numRuns / 10);
  });
});
