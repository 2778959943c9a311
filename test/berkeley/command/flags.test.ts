import { describe, expect, test } from 'vitest';
import { javaDouble } from '../../../src/berkeley/gr/java-text.js';
import { describeFlags, idleFlags, readFlags } from '../../../src/berkeley/command/options.js';
import { signatureOf } from '../../../src/grammar/signatures.js';
import { loadModel } from '../../../src/node/model/model-files.js';
import { expectSameLines, fixture, JAR, render, renderFlags } from '../fixtures.js';

const model = await loadModel(fixture('1.7.gr'));
const linesFor = (flags, ...sentences) => render(model, flags, sentences).lines;
const TREE = '(S (NP (PRP She)) (VP (VBD saw) (NP (DT the) (NN bird))) (. .))';

test.each([...JAR.keys()].filter((flags) => !flags.endsWith('-accurate -sentence_likelihood')))(
  '%s prints what the jar prints',
  async (flags) => {
    const { lines } = await renderFlags(flags);
    expectSameLines(lines.slice(0, JAR.get(flags).length), JAR.get(flags), 0.1);
  },
);

test('-kbest lists distinct trees, best first, and then a blank line', () => {
  const lines = linesFor('-kbest 4 -modelScore', 'She saw the bird .');
  const rows = lines.slice(0, 4).map((line) => line.split('\t'));
  const scores = rows.map(([score]) => Number(score));
  expect([rows[0][1], ...lines.slice(4)]).toEqual([`( ${TREE} )`, '']);
  expect(new Set(rows.map(([, tree]) => tree)).size).toBe(4);
  expect(scores).toEqual(scores.toSorted((a, b) => b - a));
});

test('-variational scores the same tree by another objective', () => {
  const [usual, variational] = ['-modelScore', '-modelScore -variational'].map((flags) =>
    linesFor(flags, 'She saw the bird .')[0].split('\t'),
  );
  expect(variational[1]).toBe(usual[1]);
  expect(Number(variational[0])).toBeGreaterThan(Number(usual[0]));
});

test('-tokenize gives the tokens that the jar gives', () => {
  const [tree] = linesFor(
    '-tokenize',
    `A wasp (a small one) stung Zoë's "well-kept" bird/cat, no?`,
  );
  expect(tree.match(/[^ ()]+(?=\))/g).join(' ')).toBe(
    "A wasp -LRB- a small one -RRB- stung Zoë 's `` well-kept '' bird\\/cat , no ?",
  );
});

test('-chinese makes an unknown numeral a number', () => {
  expect(linesFor('', 'She cut 三 trees .')[0]).not.toContain('(CD 三)');
  expect(linesFor('-chinese', 'She cut 三 trees .')[0]).toContain('(CD 三)');
});

test("-ec_format reads and writes Charniak's formats, and reports any other line", () => {
  const { lines, failures } = render(model, '-ec_format', ['<s a > She saw the bird . </s>', 'No']);
  expect(lines).toEqual(['1\ta', '', `(S1 ${TREE} )`, '(())']);
  expect(failures).toEqual([expect.stringContaining('input:2: -ec_format needs')]);
});

describe('-useGoldPOS', () => {
  test('keeps the tags', () => {
    expect(linesFor('-useGoldPOS', 'Water\tNN', 'Water\tVB')).toEqual([
      '( (NP (NN Water)) )',
      '( (VP (VB Water)) )',
    ]);
  });

  test('says so when it must set them aside', () => {
    expect(render(model, '-useGoldPOS', ['Water\tNOUN'])).toMatchObject({
      lines: linesFor('', 'Water'),
      notes: [expect.stringContaining('input:1: the grammar has no tag "NOUN"')],
    });
  });

  test('names a line without a tag', () => {
    expect(render(model, '-useGoldPOS', ['Water\tNN\nfell']).failures).toEqual([
      expect.stringContaining('input:2: -useGoldPOS needs'),
    ]);
  });
});

test('a blank line keeps its place, and brackets in words cannot break a tree', () => {
  const lines = linesFor('', '', ' She  saw the bird\t. ', 'A wasp ( a small one ) fell .');
  expect(lines).toEqual(['(())', `( ${TREE} )`, expect.stringContaining('(-LRB- -LRB-)')]);
});

describe('the flags of versions 1.5 to 1.7', () => {
  const read = (flags) => readFlags(['-gr', 'g', ...flags.split(' ')]);

  test('that work are all in the help', () => {
    const flags = `accurate binarize chinese confidence ec_format gr inputFile kbest
      keepFunctionLabels maxLength modelScore nThreads outputFile scores sentence_likelihood
      substates tokenize tree_likelihood useGoldPOS variational viterbi`;
    const described = describeFlags().map(([flag]) => flag.slice(1).split(' ')[0]);
    expect(described.sort()).toEqual(flags.split(/\s+/));
  });

  test.each([
    ['-render', '-render is not supported'],
    ['-dumpPosteriors', '-dumpPosteriors is not supported'],
    ['-nGrammars 2', '-nGrammars is not supported'],
    ['-likelihood', '-likelihood is not supported'],
    ['-acurate', '"-acurate" is not a flag'],
    ['-constructor', '"-constructor" is not a flag'],
    ['-kbest', '-kbest needs a value'],
    ['-kbest 0', '-kbest must be a whole number from 1 to 100000'],
    ['-nThreads two', '-nThreads must be a whole number'],
  ])('%s is refused', (flags, reason) => {
    expect(() => read(flags)).toThrow(reason);
  });

  test('need a grammar, and accept a product of one', () => {
    expect(() => readFlags(['-viterbi'])).toThrow('name the grammar with -gr');
    expect(read('-nGrammars 1 -viterbi')).toMatchObject({ viterbi: true, maxLength: 200 });
  });

  test.each([
    '-substates',
    '-scores -viterbi',
    '-variational -viterbi',
    '-modelScore -confidence',
    '-tokenize -useGoldPOS',
  ])('with %s, the first is reported to have no effect', (flags) => {
    expect(idleFlags(read(flags))).toEqual([expect.stringMatching(`^${flags.split(' ')[0]} has`)]);
  });
});

test('numbers are written as Java writes them', () => {
  expect([0, -3, 0.001, 0.00025, 1e7, -Infinity].map(javaDouble).join(' ')).toBe(
    '0.0 -3.0 0.001 2.5E-4 1.0E7 -Infinity',
  );
});

test.each([
  ['Pears', true, 'UNK-INITC-KNOWNLC-s', 'UNK-SC-s'],
  ['Pears', false, 'UNK-CAPS-s', 'UNK-C-s'],
  ['blossoming', false, 'UNK-LC-ing', 'UNK-L-g'],
  ['well-kept', false, 'UNK-LC-DASH', 'UNK-L-H-t'],
  ['B52', false, 'UNK-CAPS-NUM', 'UNK-AC-n'],
  ['40', false, 'UNK-NUM', 'UNK-S-N'],
  ['梨', false, 'UNK', 'UNK-U'],
])('the unknown word %s (first: %s) has the signatures %s and %s', (word, isFirst, ...expected) => {
  const setting = { isFirst, isKnown: (known) => known === 'pears' };
  expect([5, 4].map((scheme) => signatureOf(word, scheme, setting))).toEqual(expected);
});
