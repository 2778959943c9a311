import { describe, expect, test } from 'vitest';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { pack, unpack } from '../../src/base/container.js';
import { MODEL_FILE, decodeModel, encodeModel } from '../../src/grammar/model-file.js';
import { trainModel } from '../../src/train/train.js';
import { range } from '../oracles/dense-algebra.js';
import { toyTreebank } from '../toy-treebank.js';

const trees = readTrees(toyTreebank(20));
const vectors = { words: ['the', 'fig'], dimensions: 3, values: Float32Array.of(1, 2, 3, 3, 1, 5) };
const credits = ['\ufeffJardín 庭 🍐'];
const model = await trainModel(trees, { cycles: 1, product: 2, vectors, credits, licence: 'CC0' });
const small = encodeModel(await trainModel(trees.slice(0, 1), { cycles: 0, guide: 'none' }));

function faultOf(bytes) {
  try {
    decodeModel(bytes);
    return null;
  } catch (error) {
    return error;
  }
}

test('a model survives saving and loading, and parses as before', () => {
  const loaded = decodeModel(encodeModel(model));
  expect(loaded).toEqual(model);
  const words = 'the old fig stood near a wall .'.split(' ');
  expect(new SentenceParser(loaded).parse(words)).toEqual(new SentenceParser(model).parse(words));
});

test('the container keeps every kind of value, and __proto__ as an ordinary key', () => {
  const arrays = [Uint8Array, Int8Array, Uint16Array, Int32Array, Uint32Array, Float32Array];
  const data = [
    arrays.flatMap((Type) =>
      range(6).map((length) => Type.from(range(length + 1), (i) => -i).subarray(1)),
    ),
    [null, -0, Infinity, 2 ** 53, '', 'é', [], {}],
    Object.fromEntries([['__proto__', { polluted: 1 }]]),
  ];
  const found = unpack(MODEL_FILE, pack(MODEL_FILE, data));
  expect(found).toEqual(data);
  expect(Object.keys(found[2])).toEqual(['__proto__']);
});

describe('a file that cannot be loaded says why', () => {
  test('cut at any length, it is truncated', () => {
    const faults = range(small.length - 1).map((length) => faultOf(small.slice(0, length + 1)));
    expect(new Set(faults.map((fault) => fault?.code))).toEqual(new Set(['truncated-model']));
    expect(faults.at(-1).message).toContain(`${small.length - 1} of its ${small.length} bytes`);
  });

  test('with a bit flipped in any byte after the version, it is damaged', () => {
    const flip = (at) => small.with(at, small[at] ^ (1 << (at % 8)));
    const codes = range(small.length - 12).map((at) => faultOf(flip(at + 12))?.code);
    expect(new Set(codes)).toEqual(new Set(['damaged-model']));
  });

  const text = (given) => new TextEncoder().encode(given);
  const versioned = (version) => pack({ ...MODEL_FILE, version }, model);
  test.each(
    [
      ['empty', new Uint8Array(0), 'foreign-model', 'it is empty'],
      ['a treebank', text(toyTreebank(2)), 'foreign-model', 'not an Espalier model'],
      [
        'of another kind',
        pack({ ...MODEL_FILE, magic: 'ESPCHECK' }, 1),
        'foreign-model',
        'ESPALIER',
      ],
      ['newer', versioned(MODEL_FILE.version + 1), 'newer-model', 'upgrade'],
      ['of version 0', versioned(0), 'damaged-model', 'header'],
      ['too long', Uint8Array.of(...small, 0), 'damaged-model', `not ${small.length}`],
      ['whole but no model', pack(MODEL_FILE, null), 'damaged-model', 'no part'],
      ['short of a part', encodeModel({ ...model, lexicon: null }), 'damaged-model', '"lexicon"'],
    ].map(([name, bytes, code, words]) => ({ name, bytes, code, words })),
  )('$name', ({ bytes, code, words }) => {
    expect(faultOf(bytes)).toMatchObject({ code, message: expect.stringContaining(words) });
  });
});
