import { expect, test } from 'vitest';
import { dependencies, readHeadRules, toConllu } from '../../src/api/dependencies.js';
import { readTrees } from '../../src/formats/read-trees.js';
import { fillConllu, wordsToConllu } from '../../src/formats/write-conllu.js';
import { ConlluSplitter, conlluHeads, conlluWords } from '../../src/text/conllu.js';

const tabs = (...lines) =>
  lines.map((line) => (line[0] === '#' ? line : line.replaceAll(' ', '\t')) + '\n').join('');
const [tree] = readTrees('(S (NP (NNS cat-LRB-s-RRB-)) (VP (VBP sleep)))');

test('a tree is written with its tags, its heads and its real brackets', () => {
  expect(toConllu(tree)).toBe(
    tabs(
      '# text = cat(s) sleep',
      '1 cat(s) _ _ NNS _ 2 dep _ _',
      '2 sleep _ _ VBP _ 0 root _ _',
      '',
    ),
  );
});

test("a sentence's own heads hold unless rules are given, and its spacing is kept", () => {
  const tokens = [
    { text: 'cats', tag: 'NNS', start: 0, end: 4 },
    { text: '!', tag: '.', start: 4, end: 5 },
  ];
  const sentence = { tree, tokens, heads: [0, 1] };
  expect(toConllu(sentence)).toBe(
    tabs('# text = cats!', '1 cats _ _ NNS _ 0 root _ SpaceAfter=No', '2 ! _ _ . _ 1 dep _ _', ''),
  );
  expect(dependencies(sentence, { headRules: readHeadRules('S right') })).toEqual([2, 0]);
});

test('any words read back as as many, and a sentence without words is left out', () => {
  const words = ['a\tb', 'c\r\nd', '#', '_', 'an-\nnounced'].map((text) => ({ text, tag: '' }));
  const text = [wordsToConllu(words, [0, 1, 1, 3, 1]), wordsToConllu([], []), ''].join('\n');
  const [full, ...others] = [...new ConlluSplitter().push(text)].map(conlluWords);
  expect(full.map((word) => word.text)).toEqual(['a b', 'c d', '#', '_', 'an-nounced']);
  expect(conlluHeads(full)).toEqual([0, 1, 1, 3, 1]);
  expect(others).toEqual([]);
});

test('a block that was read keeps all but its old dependencies', () => {
  const range = '1-2 dont _ _ _ _ _ _ _ _';
  const block = tabs(
    '# sent_id = 7',
    range,
    '1 do do AUX _ F=1 2 aux 2:aux M',
    '1.1 x _ _ _ _ _ _ 1:x _',
    '2 nt not PART RB _ 0 root _ _',
  );
  expect(fillConllu(block.trimEnd(), [{ tag: 'VB' }, { tag: 'RB' }], [0, 1])).toBe(
    tabs('# sent_id = 7', range, '1 do do AUX VB F=1 0 root _ M', '2 nt not PART RB _ 1 dep _ _'),
  );
});

test('labels without a rule make one warning, and wrong arguments a typed error', () => {
  const warnings = [];
  dependencies(readTrees('(IP (CP (A a) (B b)) (C c))')[0], { onWarning: (w) => warnings.push(w) });
  expect(warnings).toEqual([
    'no head rule for "CP", "IP": the leftmost child is taken as the head',
  ]);
  const refused = expect.objectContaining({ code: 'bad-option' });
  expect(() => dependencies('(S a)')).toThrow(refused);
  expect(() => dependencies(tree, { headRules: 'S left' })).toThrow(refused);
});
