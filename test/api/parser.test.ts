import { describe, expect, test } from 'vitest';
import { EspalierError, loadParser, phrases, readTrees, toBrackets } from '../../src/index.js';
import { leaves } from '../../src/tree/tree.js';

const parser = await loadParser();
const parse = (text) => parser.parseTokens(text.split(' '));
const wordsOf = (tree) => leaves(tree).map((leaf) => leaf.word);
/** The phrases and their spans, without the words and their tags. */
const shape = (tree) => (tree.word ? '.' : `(${tree.label} ${tree.children.map(shape).join('')})`);
const readBack = (sentence) => readTrees(sentence.brackets, { raw: true })[0];

describe('every sentence gets a tree over all its tokens', () => {
  const names = Array.from(
    { length: 60 },
    (_, i) => `Zorv${'aeiou'[i % 5]}${'bdgklmnprstv'[i % 12]}`,
  );
  test.each([
    ['a word in a new role', 'March the troops north .'],
    ['a headline', 'Weather --'],
    ['marks only', '? ? ! !'],
    ['one mark', '...'],
    ['60 unknown names', `${names.join(' , ')} .`],
    ['300 dots', `Preface ${'. '.repeat(300)}7`],
    ['a huge token', 'x'.repeat(20_000)],
    ['names of properties', 'The constructor calls __proto__ and toString .'],
    ['emoji, marks and a lone surrogate', '👩‍👩‍👧 likes 𝒜 cafe\u0301 \ud800'],
    ['markup', '<script> & ]]> PRP$ 50%'],
  ])('%s', (_, text) => {
    const sentence = parse(text);
    expect(sentence.tree.label).toBe('ROOT');
    expect(wordsOf(sentence.tree)).toEqual(text.split(' '));
    expect(wordsOf(readBack(sentence))).toEqual(text.split(' '));
    expect(Number.isFinite(sentence.score)).toBe(true);
  });
});

describe('spellings of one sentence are parsed alike', () => {
  test.each([
    ['Her cat ( a tabby ) sleeps.', 'Her cat -LRB- a tabby -RRB- sleeps.'],
    ['He said, "I don\'t know."', 'He said, “I don’t know.”'],
    ['He said, "I don\'t know."', "He said, ``I don't know.''"],
    ['The valve leaks', 'THE VALVE LEAKS'],
    ['Close the gate', 'close the gate'],
  ])('%s | %s', (usual, other) => {
    expect(shape(parser.parse(other)[0].tree)).toBe(shape(parser.parse(usual)[0].tree));
  });

  test.each(['well-known', 'well - known'])('a %s author', (modifier) => {
    const found = phrases(parse(`She met a ${modifier} author .`), 'NP').map(({ text }) => text);
    expect(found).toContain(`a ${modifier} author`);
  });
});

describe('a result', () => {
  const text = '  Ann’s  dog barked 👍🏽.\n\nThe  old\ngardener sold the book(s) :-)';
  const sentences = parser.parse(text);

  test('has offsets that slice back to the text as typed', () => {
    expect(sentences.map((sentence) => sentence.text)).toEqual(text.trim().split('\n\n'));
    const found = sentences.flatMap((sentence) => phrases(sentence, 'NP'));
    expect(found.map((phrase) => phrase.text)).toContain('The  old\ngardener');
    for (const part of [...found, ...sentences.flatMap((sentence) => sentence.tokens)]) {
      expect(text.slice(part.start, part.end)).toBe(part.text);
    }
  });

  test('has spans that index its tokens, and offsets on every node', () => {
    const { tree, tokens } = sentences[1];
    const visit = (node) => {
      const covered = tokens.slice(...node.span).map(({ text, tag }) => [text, tag]);
      expect(leaves(node).map(({ word, label }) => [word, label])).toEqual(covered);
      const [first, last] = [tokens[node.span[0]], tokens[node.span[1] - 1]];
      expect([node.start, node.end]).toEqual([first.start, last.end]);
      node.children.forEach(visit);
    };
    visit(tree);
  });

  test('reads back from its brackets as the same tree', () => {
    for (const sentence of sentences) {
      expect(shape(readBack(sentence))).toBe(shape(sentence.tree));
      expect(toBrackets(readBack(sentence))).toBe(sentence.brackets);
    }
  });

  test('survives JSON and structuredClone', () => {
    expect(JSON.parse(JSON.stringify(sentences))).toStrictEqual(sentences);
    expect(structuredClone(sentences)).toStrictEqual(sentences);
  });
});

describe('tokens that are given', () => {
  test.each(['2 000', '2\u00a0000', '2\u200a000'])('%j is one leaf', (token) => {
    const sentence = parser.parseTokens(['We', 'paid', token]);
    expect(sentence.tokens[2]).toMatchObject({ text: token, start: 8, end: 13 });
    expect(wordsOf(readBack(sentence))).toHaveLength(3);
  });

  test.each(['', ' \t', '\u00a0', null, 7, { text: 'a', tag: 7 }])('%j is refused', (token) => {
    const attempt = () => parser.parseTokens(['A', token]);
    expect(attempt).toThrow(EspalierError);
    expect(attempt).toThrow(expect.objectContaining({ code: 'bad-token', place: { index: 1 } }));
  });

  test('keep their tags', () => {
    const { tokens } = parser.parseTokens(['We', { text: 'saw', tag: 'NN' }, { text: 'it' }]);
    expect(tokens[1].tag).toBe('NN');
  });

  test('may not have a tag that the model lacks', () => {
    expect(() => parser.parse('a\nb c/BOGUS', { input: 'tagged' })).toThrow(
      expect.objectContaining({ code: 'unknown-tag', place: { line: 2, index: 1 } }),
    );
  });

  test('may be none', () => {
    expect(parser.parseTokens([])).toMatchObject({ brackets: '', tokens: [] });
    expect(phrases(parser.parseTokens([]), 'ROOT')).toEqual([]);
    expect(parser.parse(' \n')).toEqual([]);
  });
});

describe("a user's own functions", () => {
  const spans = (sentences) =>
    sentences.map(({ tokens }) => tokens.map(({ text, start }) => `${text}@${start}`).join(' '));

  test('cut sentences and tokens, which are found in the text', async () => {
    const options = { splitter: (text) => text.split('|'), tokenizer: (text) => text.split(/( )/) };
    const expected = ['a@0 well-known@2 a@13', "don't@16 go.@23"];
    const text = "a well-known a| don't  go.|";
    expect(spans(parser.parse(text, options))).toEqual(expected);
    expect(spans((await loadParser(undefined, options)).parse(text))).toEqual(expected);
  });

  test('may give offsets and tags, and respell a token', () => {
    const tokenizer = () => [
      { text: '-LRB-', start: 0, end: 1 },
      { text: 'saw', tag: 'NN' },
    ];
    const [, { tokens }] = parser.parse('\n(saw', { input: 'lines', tokenizer });
    expect(tokens).toMatchObject([
      { text: '(', start: 1 },
      { start: 2, end: 5, tag: 'NN' },
    ]);
  });

  test.each([
    [['b', 'a'], 'input:1: the token at index 1 ("a") is not in the rest of the text'],
    [['a', { start: 0, end: 1 }], 'index 1 overlaps'],
    [[{ start: 2, end: 9 }], 'outside the text'],
    [[7], 'index 0 is neither'],
    [undefined, 'what the tokenizer returns must be a list'],
  ])('are refused if they give %j', (pieces, message) => {
    expect(() => parser.parse('a b', { tokenizer: () => pieces })).toThrow(message);
  });
});

test('a byte-order mark is no part of the first token', () => {
  const [{ tokens }] = parser.parse('\ufeffIt rained', { input: 'tokens' });
  expect(tokens[0]).toMatchObject({ text: 'It', start: 1 });
});

test('a wrong option or argument is refused by name', async () => {
  await expect(loadParser(undefined, { preset: 'quick' })).rejects.toThrow(
    'the option "preset" must be one of fast, balanced, accurate, not "quick"',
  );
  await expect(loadParser(undefined, { presets: 'fast' })).rejects.toThrow('no option "presets"');
  await expect(loadParser({ preset: 'fast' })).rejects.toThrow('the source of a model must be');
  expect(() => parser.parse(['a'])).toThrow('the text must be a string');
  expect(() => parser.parse('a', { input: 'xml' })).toThrow('"input" must be one of');
  expect(() => parser.parseTokens('a b')).toThrow('the tokens must be a list');
});
