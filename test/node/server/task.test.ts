import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { openApi } from '../../../src/node/server/openapi.js';
import { createHandler } from '../../../src/node/server/task.js';
import { checkDescribed } from './described.js';

const bytes = readFileSync(new URL('../../fixtures/version-3/lstm.espalier', import.meta.url));
const handle = createHandler({ model: { bytes, file: 'tiny' }, options: {} });
const description = openApi('1', false);
const PEAR = 'The old gardener saw a pear.';

/** The body of the answer, which the description must cover. */
function post(route, request, isAbandoned = false) {
  const sent = Buffer.from(JSON.stringify(request));
  const { type, bytes } = handle({ route, body: sent, abandoned: Int32Array.of(isAbandoned) });
  const text = new TextDecoder().decode(bytes);
  const body = type === 'application/json' ? JSON.parse(text) : text;
  checkDescribed(description, route, { status: 200, type, body });
  return body;
}

const parse = (request) => post('/parse', request);
const grep = (request) => post('/grep', request);
const refusal = (code, reason) =>
  expect.objectContaining({ code, reason: expect.stringContaining(reason) });
const column = (conllu, i) => conllu.match(/^\d.*/gm).map((line) => line.split('\t')[i]);
const comments = (conllu) => conllu.match(/^# (?:newdoc|sent_id).*/gm);

test('the check of an answer fails on a wrong field, and on one that is not described', () => {
  const check = (body) => () =>
    checkDescribed(description, '/grep', { status: 200, type: 'application/json', body });
  const [match] = grep({ pattern: 'pear', text: PEAR }).matches;
  expect(check({ matches: [{ ...match, start: '0' }] })).toThrow(/start/);
  expect(check({ matches: [{ ...match, colour: 'red' }] })).toThrow(/colour/);
});

describe('lists', () => {
  test('each text gets what it would get alone', () => {
    const texts = [`We 😀 it. ${PEAR}`, '', PEAR];
    const options = { kbest: 2, heads: true, functionTags: true, emptyElements: true, ud: true };
    const { documents } = parse({ texts, ...options });
    expect(documents).toEqual(texts.map((text) => parse({ text, ...options })));
    expect(documents.map(({ sentences }) => sentences.length)).toEqual([2, 0, 1]);
    expect([parse({ texts: [] }), parse({ sentences: [] })]).toEqual([
      { documents: [] },
      { sentences: [] },
    ]);
  });

  test('each list of tokens gets what it would get alone', () => {
    const sentences = [['a', { text: 'saw', tag: 'NN' }], [], ['2 000']];
    expect(parse({ sentences, samples: 2 }).sentences).toEqual(
      sentences.flatMap((tokens) => parse({ tokens, samples: 2 }).sentences),
    );
  });

  test('sentences that are read ahead, in several groups, keep their trees and their errors', () => {
    const lines = ['a pear', PEAR, 'We saw the old pear', '', 'b/XYZ'];
    const texts = Array(40).fill(lines).flat();
    const alone = lines.map((text) => parse({ text, input: 'tagged' }).sentences[0]?.brackets);
    const { documents } = parse({ texts, input: 'tagged' });
    const found = documents.map(({ sentences }) => sentences[0]?.brackets);
    expect(found).toEqual(Array(40).fill(alone).flat());
    expect(documents[199].sentences[0].error).toMatch(/^texts\[199\]:1: /);
    const sentences = texts.map((text) => text.split(' '));
    expect(parse({ sentences }).sentences.slice(-5, -2)).toEqual(
      sentences.slice(0, 3).flatMap((tokens) => parse({ tokens }).sentences),
    );
  });

  test('a bad sentence costs only itself, and its error names its place', () => {
    expect(parse({ sentences: [['a'], ['a', ' '], ['pear']] }).sentences).toMatchObject([
      { text: 'a' },
      { tokens: [], error: 'sentences[1]: the token at index 1 is empty or all space' },
      { text: 'pear' },
    ]);
    const { documents } = parse({ texts: ['a/DT', 'a/DT\nb/XYZ'], input: 'tagged' });
    expect(documents[1].sentences[1].error).toMatch(/^texts\[1\]:2: .*XYZ/);
  });

  test('a byte-order mark is no part of the first word', () => {
    const [{ tokens }] = parse({ text: '\ufeffa pear', input: 'tokens' }).sentences;
    expect(tokens[0]).toMatchObject({ text: 'a', start: 1 });
  });

  test.each([
    [{ text: 'a', texts: ['b'] }, 'give either'],
    [{ text: ['a'] }, 'a list goes in "texts"'],
    [{ tokens: [['a']] }, 'go in "sentences"'],
    [{ texts: ['a', null] }, 'texts[1]: '],
    [{ sentences: ['A pear.'] }, 'sentences[0]: expected a list of tokens'],
    [{ sentences: [['a']], input: 'lines' }, 'not of "sentences"'],
    [{ sentences: [['a']], substates: true, emptyElements: true }, 'cannot be shown together'],
    [{ text: 'a', output: 'ud', kbest: 2 }, 'no room for "kbest"'],
  ])('%j is refused whole', (request, reason) => {
    expect(() => parse(request)).toThrow(refusal('bad-option', reason));
  });
});

describe('CoNLL-U', () => {
  test('has the dependencies that JSON has', () => {
    const [{ heads, ud }] = parse({ text: PEAR, heads: true, ud: true }).sentences;
    const plain = parse({ text: PEAR, output: 'conllu' });
    expect(column(plain, 6)).toEqual(heads.map(String));
    expect(new Set(column(plain, 7))).toEqual(new Set(['root', 'dep']));
    const labelled = parse({ text: PEAR, output: 'ud', functionTags: true, emptyElements: true });
    expect(column(labelled, 7)).toEqual(ud.map(({ relation }) => relation));
    expect(parse({ text: PEAR, output: 'conllu', ud: true })).toBe(labelled);
  });

  test('numbers texts and sentences by their places in the request', () => {
    const texts = ['\na pear\nGo', '', 'a pear'];
    expect(comments(parse({ texts, input: 'lines', output: 'ud' }))).toEqual([
      ...['# newdoc id = 1', '# sent_id = 1-2', '# sent_id = 1-3'],
      ...['# newdoc id = 3', '# sent_id = 3-1'],
    ]);
    const own = '# newdoc id = a\n# sent_id = b\n1\tpear\t_\t_\t_\t_\t_\t_\t_\t_\n';
    const filled = parse({ texts: [own], input: 'conllu', output: 'ud' });
    expect(comments(filled)).toEqual(comments(own));
  });

  test('keeps a word for each token of a refused sentence', () => {
    const conllu = parse({ sentences: [[], ['2 000', '', 'a\nb']], output: 'ud' });
    expect(conllu).toMatch(/^# sent_id = 2\n# error = sentences\[1\]: the token at index 1/);
    expect(column(conllu, 1)).toEqual(['2\u00a0000', '_', 'a\u00a0b']);
  });
});

describe('search', () => {
  test('a match has its text, its offsets, its names and its sentence', () => {
    const texts = ['Go.', `We 😀 it.  ${PEAR}`];
    const { matches } = grep({ texts, pattern: 'NP < (NN < /^(p)ear/#1%first=word)' });
    const start = texts[1].indexOf('pear');
    expect(matches).toEqual([
      {
        ...{ document: 1, index: 1, sentence: PEAR, variables: { first: 'p' } },
        ...{ label: 'NP', brackets: '(NP (DT a) (NN pear))', span: [4, 6], text: 'a pear' },
        ...{ start: start - 2, end: start + 4 },
        names: {
          word: {
            label: 'pear',
            brackets: 'pear',
            span: [5, 6],
            text: 'pear',
            start,
            end: start + 4,
          },
        },
      },
    ]);
  });

  test('passes over blank sentences, and lists those that were refused', () => {
    expect(grep({ sentences: [[], [''], ['pear']], pattern: 'ROOT' })).toMatchObject({
      matches: [{ index: 2, text: 'pear' }],
      errors: [{ index: 1, error: expect.stringMatching(/^sentences\[1\]: /) }],
    });
    const [{ text }] = grep({ text: 'a/DT pear/NN', input: 'tagged', pattern: 'ROOT' }).matches;
    expect(text).toBe('a pear');
  });

  test('trees are searched as written, and empty elements are no tokens', () => {
    const text = '( (S (NP-SBJ-1 (-NONE- *))\n (VP (XYZ Prune) (NP (NN it)))))\n(NP (-NONE- *))';
    const found = (pattern, all) => grep({ text, input: 'trees', pattern, all }).matches;
    expect(found('@NP')).toMatchObject([
      { index: 0, label: 'NP-SBJ-1', text: '', span: [0, 0] },
      { index: 0, label: 'NP', text: 'it', span: [1, 2], start: 6, sentence: 'Prune it' },
      { index: 1, text: '' },
    ]);
    expect([found('VP < __=a').length, found('VP < __=a', true).length]).toEqual([1, 2]);
    expect(() => grep({ texts: [text, '\n(S (NP'], input: 'trees', pattern: 'S' })).toThrow(
      /^texts\[1\]:2:/,
    );
  });

  test('a bad pattern is shown with a caret, even if there is nothing to search', () => {
    expect(() => grep({ texts: [], pattern: 'NP < (' })).toThrow(
      refusal('bad-pattern', '  NP < (\n        ^'),
    );
    expect(() => grep({ text: PEAR })).toThrow(refusal('bad-option', 'pattern: '));
  });
});

describe('the limits are those of the whole request', () => {
  const flat = (words) => `(S ${'(A b) '.repeat(words)})`;

  test('its sentences share the steps of a pattern', () => {
    const request = { input: 'trees', pattern: 'A=a .. (A=b .. (A == =a))' };
    expect(grep({ ...request, texts: [flat(120)] }).matches).toEqual([]);
    expect(() => grep({ ...request, texts: Array(50).fill(flat(120)) })).toThrow(
      refusal('over-budget', '1000000 steps on the sentence at index 0 of texts[0]'),
    );
  });

  test('its answers together may not be too long', () => {
    const texts = Array(5).fill(`(S (A ${'b'.repeat(100_000)}) ${flat(120)})`);
    expect(() => grep({ texts, input: 'trees', pattern: '__' })).toThrow(
      refusal('too-large', 'the answer would be longer'),
    );
  });

  test('one that was given up stops', () => {
    expect(() => post('/grep', { text: PEAR, pattern: 'X' }, true)).toThrow(
      refusal('aborted', 'given up'),
    );
  });
});

test('every example of the description is a request that is answered', () => {
  const { ParseRequest, GrepRequest } = description.components.schemas;
  for (const request of ParseRequest.examples) expect(parse(request)).toBeTruthy();
  for (const request of GrepRequest.examples) expect(grep(request)).toHaveProperty('matches');
});
