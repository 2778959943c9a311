import { expect, test } from 'vitest';
import { toSentence } from '../../src/api/sentence.js';
import { grep, phrases, readTrees, textOf, wordsOf } from '../../src/index.js';
import { tokenize } from '../../src/text/tokenize.js';

const read = (text) => readTrees(text, { raw: true })[0];
const TEXT = "Ann's  old\ndog won't go.";
const tree = read(`(ROOT (S (NP (NP (NNP Ann) (POS 's)) (JJ old) (NN dog))
  (VP (MD wo) (RB n't) (VP (VB go) (NP (-NONE- *)))) (. .)))`);
const sentence = toSentence(
  tokenize(TEXT),
  { tree, score: 0, fallback: null },
  { emptyElements: true },
  { text: TEXT, start: 0 },
);
const [subject, verbPhrase] = sentence.tree.children[0].children;
const texts = (found) => found.map(({ text }) => text);

test('the words of a node leave out empty elements', () => {
  expect(wordsOf(verbPhrase)).toEqual(['wo', "n't", 'go']);
  expect(wordsOf(sentence)).toEqual(texts(sentence.tokens));
});

test("a node's text is as typed with its sentence, and keeps touching words together without", () => {
  expect(textOf(subject, sentence)).toBe("Ann's  old\ndog");
  expect([subject, verbPhrase].map(textOf)).toEqual(["Ann's old dog", "won't go"]);
  expect(textOf(sentence)).toBe(TEXT);
  expect(textOf(tree)).toBe("Ann 's old dog wo n't go .");
  expect(() => textOf(tree, sentence)).toThrow('not in this sentence');
});

test('a match and its named nodes have their texts', () => {
  const pattern = 'S < NP=who < VP=what';
  const [{ text, names }] = grep(pattern, [sentence]);
  expect([text, names.who.text, names.what.text]).toEqual([TEXT, "Ann's  old\ndog", "won't go"]);
  expect(grep(pattern, tree)[0].names.what.text).toBe("wo n't go");
  expect(texts(grep('dog | -NONE-', sentence))).toEqual(['dog', '']);
});

test('phrases come from a sentence, a list of them, or a part of one', () => {
  const found = phrases(sentence, 'NP');
  expect(texts(found)).toEqual(["Ann's  old\ndog", "Ann's"]);
  expect(phrases([sentence, sentence], 'NP')).toEqual([...found, ...found]);
  expect(texts(phrases(found[0], 'JJ'))).toEqual(['old']);
  expect(phrases(verbPhrase, 'VP')[1]).toMatchObject({ text: 'go', start: 21, end: 23 });
});

test('with no label, every phrase below the root is found', () => {
  expect(phrases(sentence).map((one) => one.tree.label)).toEqual(['S', 'NP', 'NP', 'VP', 'VP']);
});
