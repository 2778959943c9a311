/** Files that releases wrote. Never write them again: they must open, whole, for ever. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SentenceParser } from '../../src/latent/sentence-parser.js';
import { toBrackets } from '../../src/formats/write-brackets.js';
import { describeModel } from '../../src/grammar/describe.js';
import { decodeModel, encodeModel } from '../../src/grammar/model-file.js';
import { loadModel, loadParser } from '../../src/node/model/model-files.js';
import { expectSameLines, fixture, JAR, render } from '../berkeley/fixtures.js';

describe('a model of format version 1', () => {
  const model = decodeModel(
    readFileSync(new URL('../fixtures/version-1.espalier', import.meta.url)),
  );

  test('still tells how it was made', () => {
    expect(describeModel(model)).toMatchObject({
      training: { trees: 30, cycles: 3, product: 2, guide: 'small', vectors: 6 },
      credits: ['Invented for this test'],
      licence: 'MIT',
    });
  });

  test.each([
    [{}, 0],
    [{ guide: false }, -0.0467],
    [{ objective: 'viterbi' }, -40.1131],
  ])('still gives the tree and score that it gave with %o', (options, expected) => {
    const words = 'The tall gardener stood behind a hedge .'.split(' ');
    const { tree, score } = new SentenceParser(model, options).parse(words);
    expect(toBrackets(tree)).toBe(
      '(ROOT (S (NP (DT The) (JJ tall) (NN gardener)) (VP (VBD stood) (PP (IN behind) (NP (DT a) (NN hedge)))) (. .)))',
    );
    expect(score).toBeCloseTo(expected, 3);
  });
});

test.each([
  '-gr 1.7.gr -accurate -sentence_likelihood',
  '-gr 1.7.gr -viterbi -binarize -scores',
  '-gr 1.7.gr -modelScore',
])("a Berkeley grammar in format version 2 still gives the jar's output for %s", async (flags) => {
  const model = await loadModel(fixture('../berkeley-version-2.espalier'));
  expectSameLines(render(model, flags).lines, JAR.get(flags), 0.1);
});

describe('a model of format version 3 with every optional part', () => {
  const file = new URL('../fixtures/version-3/optional-parts.espalier', import.meta.url);
  const words = 'the old bird saw a pear .'.split(' ');

  test("stops the fast preset at its schedule's level, and after the quick layers", async () => {
    const parser = await loadParser(file, { preset: 'fast' });
    const jumbled = 'pear the near saw bird old wall'.split(' ');
    expect(parser.parseTokens(jumbled).score).toBeCloseTo(-1.0745, 1);
  });

  test.each([
    [true, 0.928, 0.883],
    [false, 0.984, 1],
  ])('calibrates confidence, with guide: %s', async (guide, ofPhrase, ofTag) => {
    const { tree } = (await loadParser(file, { guide })).parseTokens(words, { confidence: true });
    const [subject] = tree.children[0].children;
    expect(subject.confidence).toBeCloseTo(ofPhrase, 2);
    expect(subject.children[0].confidence).toBeCloseTo(ofTag, 2);
  });

  test('has a function tagger that knows a tag which its guide does not', async () => {
    const unguided = encodeModel({ ...decodeModel(readFileSync(file)), guide: null });
    expect((await loadParser(unguided, { functionTags: true })).parseTokens(words).brackets).toBe(
      '(ROOT (S (NP-SBJ (DT the) (JJ old) (NN bird)) (VP (VBD saw) (NP-OBJ (DT a) (NN pear))) (. .)))',
    );
  });

  test("cuts text by its language's conventions", async () => {
    const sentences = (await loadParser(file)).parse('Sie pflanzt Birn. Bäume am 3. Mai. Er kam.');
    expect(sentences.map(({ text }) => text)).toEqual([
      'Sie pflanzt Birn. Bäume am 3. Mai.',
      'Er kam.',
    ]);
  });
});
