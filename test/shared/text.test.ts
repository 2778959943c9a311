/** The tokenizer and sentence splitter against MASC, with its tokens joined as people type them. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SentenceSplitter } from '../../src/text/split-sentences.js';
import { tokenize } from '../../src/text/tokenize.js';

const TREES = new URL('../../../shared/data/treebanks/masc/dev.mrg', import.meta.url);
const ESCAPES = { LRB: '(', RRB: ')', LSB: '[', RSB: ']', LCB: '{', RCB: '}' };

function asTyped(tree) {
  let text = '';
  let glued = true;
  const tokens = [];
  for (const [, tag, escaped] of tree.matchAll(/\(([^ ()]+) ([^ ()]+)\)/g)) {
    const word = escaped
      .replace(/-([LR][RSC]B)-/g, (_, name) => ESCAPES[name])
      .replaceAll('$$', '/');
    const joins = tag === 'HYPH' || word === '/';
    const closes =
      /^(''|POS|-RRB-|[.,])$/.test(tag) || /^([:;%]|n't|'([smd]|re|ve|ll))$/i.test(word);
    if (!glued && !joins && !closes) text += ' ';
    tokens.push(`${text.length} ${word}`);
    text += word;
    glued = joins || /^(``|-LRB-|\$)$/.test(tag);
  }
  return { text, tokens };
}

function f1(gold, found) {
  const wanted = new Set(gold);
  return (200 * found.filter((item) => wanted.has(item)).length) / (gold.length + found.length);
}

const sentences = readFileSync(TREES, 'utf8').trim().split('\n').map(asTyped);

test('the tokens agree with the treebank', () => {
  const gold = sentences.flatMap(({ tokens }, i) => tokens.map((token) => `${i} ${token}`));
  const found = sentences.flatMap(({ text }, i) =>
    tokenize(text).map((token) => `${i} ${token.start} ${token.text}`),
  );
  expect(f1(gold, found)).toBeGreaterThan(98);
});

test('sentences that end in a stop are found again in running text', () => {
  const gold = sentences.map(({ text }) => text).filter((text) => /[.!?]["')]*$/.test(text));
  const splitter = new SentenceSplitter();
  const found = [...splitter.push(gold.join(' ')), ...splitter.end()].map(({ text }) => text);
  expect(f1(gold, found)).toBeGreaterThan(97);
});
