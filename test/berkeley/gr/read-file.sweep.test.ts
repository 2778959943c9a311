import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { describeModel, encodeModel } from '../../../src/api/model.js';
import { createParser } from '../../../src/api/parser.js';
import { readJavaStream } from '../../../src/berkeley/gr/java-stream.js';
import { EspalierError } from '../../../src/base/errors.js';
import { loadModel } from '../../../src/node/model/model-files.js';
import { scratchFiles } from '../../scratch-files.js';
import { expectSameLines, fixture, JAR, render, renderFlags, SENTENCES } from '../fixtures.js';
import { sweepSize } from '../../sweep.js';

const FILE = readFileSync(fixture('1.7.gr'));
const STREAM = gunzipSync(FILE);

describe('a grammar that the jar trained', () => {
  // In the other lines the jar's pruning lost probability, or the whole sentence.
  test.each([
    ['1.5.gr', 12],
    ['1.6.gr', 8],
    ['1.7.gr', 12],
    ['markov.gr', 12],
    ['simple-lexicon.gr', 7],
  ])("%s gives the jar's trees and likelihoods", async (name, comparable) => {
    const flags = `-gr ${name} -accurate -sentence_likelihood`;
    const [ours, its] = [(await renderFlags(flags)).lines, JAR.get(flags)];
    const likelihood = (line) => Number(line.split('\t')[0]);
    const isComparable = (_, i) =>
      likelihood(its[i]) > -Infinity && likelihood(ours[i]) < likelihood(its[i]) + 0.02;
    expect(its.filter(isComparable)).toHaveLength(comparable);
    expectSameLines(ours.filter(isComparable), its.filter(isComparable));
  });

  test('is an ordinary model, with plain labels and a root that may have several children', async () => {
    const model = await loadModel(fixture('markov.gr'));
    expect(describeModel(model)).toMatchObject({ formatVersion: 2, training: { cycles: 1 } });
    expect(createParser(model).parseTokens(SENTENCES[5].split(' ')).brackets).toBe(
      '(ROOT (NP (NNP Friday)) (, ,) (S (NP-SBJ (DT the) (NNS birds)) (VP (VBD slept))) (. .))',
    );
  });

  test('loads alike from a path, from bytes and unzipped', async () => {
    const models = await Promise.all([fixture('1.7.gr'), FILE, STREAM].map((s) => loadModel(s)));
    expect(new Set(models.map((model) => Buffer.from(encodeModel(model)).join())).size).toBe(1);
  });

  test.each(['-confidence -kbest 3', '-viterbi -binarize -substates -scores'])(
    'gives the same output with %s once converted to a model file',
    async (flags) => {
      const model = await loadModel(FILE);
      expect(render(await loadModel(encodeModel(model)), flags)).toEqual(render(model, flags));
    },
  );
});

const bytes = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, 'latin1')));
const replaced = (from, to) => bytes(STREAM.toString('latin1').replaceAll(from, to));

describe('a file that is no usable grammar is refused by name', () => {
  const changed = Buffer.from(FILE);
  changed[4000] ^= 1;
  test.each([
    ['zipped text', gzipSync('(S (NN word))'), 'foreign-model', 'neither an Espalier model'],
    ['a Java string', gzipSync(bytes('\xac\xed\0\x05t\0\x02hi')), 'foreign-model', 'ParserData'],
    ['another class', replaced('ParserData', 'OtherThing'), 'foreign-model', 'ParserData'],
    ['a zipped nothing', gzipSync(''), 'truncated-model', 'end too soon'],
    ['half a file', FILE.subarray(0, 4000), 'damaged-model', 'does not unzip'],
    ['a changed bit', changed, 'damaged-model', 'does not unzip'],
    ['half a stream', gzipSync(STREAM.subarray(0, 20_000)), 'truncated-model', 'end too soon'],
    ['a lost field', replaced('numSubStates', 'numSubStatez'), 'damaged-model', 'needs numbers'],
    [
      'another lexicon',
      replaced('SophisticatedLexicon', 'DiscriminatorLexicon'),
      'foreign-model',
      'has a DiscriminatorLexicon',
    ],
    [
      'a file that unzips a thousandfold',
      gzipSync(Buffer.concat([STREAM.subarray(0, 100), Buffer.alloc(20e6)])),
      'too-large',
      'bytes unzipped',
    ],
  ])('%s', async (_, content, code, reason) => {
    const file = scratchFiles({ 'bad.gr': content })('bad.gr');
    await expect(loadModel(file)).rejects.toMatchObject({
      code,
      place: { file },
      reason: expect.stringContaining(reason),
    });
  });
});

describe('a Java stream', () => {
  const arrayOf = (name) => `ur\0${String.fromCharCode(name.length)}${name}12345678\x02\0\0xp`;
  const read = (text) => readJavaStream(bytes('\xac\xed\0\x05', text));
  const nested = (depth) => `${arrayOf('[L')}\0\0\0\x01${'uq\0~\0\0\0\0\0\x01'.repeat(depth)}p`;

  test('gives strings of any script, and shares what it refers back to', () => {
    const text = 't\0\x0d\xc3\xab\xe6\xa2\xa8\xed\xa0\xbc\xed\xbd\x90\xc0\x80';
    expect(read(`${arrayOf('[L')}\0\0\0\x03${text}pq\0~\0\x02`)).toEqual([
      'ë梨🍐\0',
      null,
      'ë梨🍐\0',
    ]);
  });

  test('may nest 200 deep, and no deeper', () => {
    expect(read(nested(199)).flat(Infinity)).toEqual([null]);
    expect(() => read(nested(200))).toThrow('nests over 200 deep');
    expect(() => read(nested(100_000))).toThrow('nests over 200 deep');
  });

  test.each([
    ['2 billion numbers', `${arrayOf('[D')}\x7f\xff\xff\xff`, 'end too soon'],
    ['2 billion objects', `${arrayOf('[L')}\x7f\xff\xff\xff`, 'end too soon'],
    ['a negative length', `${arrayOf('[D')}\xff\xff\xff\xff`, 'negative length'],
    ['a value that comes later', 'q\0~\0\x07', 'refers to nothing'],
  ])('that claims %s is refused before any room is made', (_, text, reason) => {
    expect(() => read(text)).toThrow(reason);
  });
});

test.each(['1.7.gr', 'simple-lexicon.gr'])(
  'with random bytes changed, %s either parses or is refused, in little memory',
  async (name) => {
    const stream = gunzipSync(readFileSync(fixture(name)));
    const change = fc.tuple(fc.noBias(fc.nat(stream.length - 1)), fc.nat(255));
    const changes = fc.array(change, { minLength: 1, maxLength: 2 });
    const [outcomes, before] = [new Set(), process.resourceUsage().maxRSS];
    for (const list of fc.sample(changes, { numRuns: sweepSize({ few: 20, all: 150 }), seed: 1 })) {
      const mutant = Buffer.from(stream);
      for (const [at, byte] of list) mutant[at] = byte;
      try {
        const { tokens } = createParser(await loadModel(mutant)).parseTokens([
          'Wasps',
          'fell',
          '.',
        ]);
        expect(tokens).toHaveLength(3);
        outcomes.add('parsed');
      } catch (error) {
        expect(error, JSON.stringify(list)).toBeInstanceOf(EspalierError);
        outcomes.add(error.code);
      }
    }
    expect([...outcomes]).toEqual(expect.arrayContaining(['parsed', 'damaged-model']));
    expect((process.resourceUsage().maxRSS - before) / 1024).toBeLessThan(400);
  },
);
