import { describe, expect, test } from 'vitest';
import { singleQuotations, WordView } from '../../src/grammar/word-view.js';
import { FeatureReader } from '../../src/grammar/word-scores.js';
import { loadParser, readTrees, train } from '../../src/index.js';
import { trainModel } from '../../src/train/train.js';
import { fixture } from '../berkeley/fixtures.js';
import { toyTreebank } from '../toy-treebank.js';

function viewOf(vocabulary) {
  const known = vocabulary.split(' ');
  const view = new WordView({ has: (word) => known.includes(word), list: () => known });
  return (sentence) => view.of(sentence.split(' ')).join(' ');
}

describe('a model trained on plain English', () => {
  const view = viewOf("announced an sun dried co-author n't 're 's re");

  test.each([
    ['Chil\u00addren of\u200bten re\u2060fu\u200dse\ufeff', 'Children often refuse'],
    ['ﬁve ofﬁcers ﬂed, 𝐛𝐨𝐥𝐝', 'five officers fled, bold'],
    ['Ｔｈｅ １２ ，', 'The 12 ,'],
    ['caf&eacute; &amp; &#8220; n&#x27;t &#146;s &amp;lt; &foo;', "café & “ n't ’s < &foo;"],
    ['\x1b[32mThe dog\x1b[0m e\u2011mail', 'The dog e-mail'],
    ['an-\nnounced sun-\r\ndried co-\nauthor un-\nheard', 'announced sun-dried co-author unheard'],
    ['you re sure there s one , do nt , it ´s', "you 're sure there 's one , do n't , it 's"],
    ['\uf0b7 Check', '• Check'],
    ['o Open', '• Open'],
    ['an\u00ad\nnounced an-\x1b[0m\nnounced of\ufb01-\ncers', 'announced announced officers'],
  ])('reads %j plainly', (typed, plain) => {
    expect(view(typed)).toBe(plain);
  });

  test.each([
    'we re - examined the s in a letter re costs',
    '👩\u200d👧 ❤️\u200d🔥 می\u200cروم x² ½ ™',
    '\u200b \x1b[0m',
    'o well',
  ])('reads %j as it is', (typed) => {
    expect(view(typed)).toBe(typed);
  });
});

test.each([
  ['我们 ， １２', '１９９８ 年 ！'],
  ['ﬁsh swim', 'ﬁsh ﬂy'],
  ['&amp; more', '&lt;'],
  ['o gato', 'o João do nt'],
])('a model trained on %j reads %j as it is', (vocabulary, typed) => {
  expect(viewOf(vocabulary)(typed)).toBe(typed);
});

test('one stray spelling in a large treebank stays, and does not speak for its kind', () => {
  const view = viewOf(
    `ﬁsh fish &#39;s 's &amp; ${Array.from({ length: 1000 }, (_, i) => i).join(' ')}`,
  );
  expect(view('ﬁsh ﬂy &#39;s &amp;')).toBe("ﬁsh fly 's &amp;");
});

test.each([
  ['the ‘ tree ’ of the boys ’ game', [[1, 3]]],
  [
    '‘ the boys ’ game ’ and ‘ cats ’',
    [
      [0, 5],
      [7, 9],
    ],
  ],
  ['‘ never closed', [[0, -1]]],
  ['ein ‚ Baum ‘ hier', []],
])('the quotations in %j are paired', (sentence, pairs) => {
  expect([...singleQuotations(sentence.split(' '))]).toEqual(pairs);
});

test.each([
  ['``', "''", ['``', "''"]],
  ['PU', 'PU', ["'", "'"]],
])('with quotes tagged %s and %s, curly single ones have the forms %j', async (a, b, forms) => {
  const trees = readTrees(`(S (${a} ") (N go) (${b} ") (N now))\n`.repeat(5));
  const { lexicon } = await trainModel(trees, { cycles: 0, guide: 'none' });
  const [open, , close] = new FeatureReader(lexicon).forms(['‘', 'go', '’']);
  expect([open, close]).toEqual(forms);
});

const toy = readTrees(toyTreebank(60));
test.each([
  ['latent', () => train(toy, { cycles: 1, guide: 'none', threads: 1 })],
  ['factored', () => train(toy, { type: 'factored' })],
  ['Berkeley', () => fixture('1.7.gr')],
])("a %s model gives pasted text the plain spelling's tree and score", async (_, modelOf) => {
  const parser = await loadParser(await modelOf());
  const shape = ({ brackets, score }) => [brackets.replace(/ [^()]+\)/g, ')'), score];
  const [plain] = parser.parse('The gardener moved the ladder.');
  expect(Number.isFinite(plain.score)).toBe(true);
  const text = '\x1b[1mThe\x1b[0m gar\u00addener ｍｏｖｅｄ th&#101; lad-\nder.';
  const [pasted] = parser.parse(text);
  expect(shape(pasted)).toEqual(shape(plain));
  for (const token of pasted.tokens) expect(token.text).toBe(text.slice(token.start, token.end));
  expect(shape(parser.parseTokens(pasted.tokens.map((token) => token.text)))).toEqual(shape(plain));
});
