/** The tokenizer and sentence splitter against treebanks, by offsets. */
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import {
  conlluSentences,
  detokenize,
  joinSentences,
  runningGap,
  spanF1,
  wrap,
} from '../../bench/parts/text/typed-text.js';
import { splitSentences } from '../../src/text/split-sentences.js';
import { tokenize } from '../../src/text/tokenize.js';

const data = (path) => new URL(`../../../shared/data/${path}`, import.meta.url);
const typed = (name) =>
  readFileSync(data(`treebanks/${name}.mrg`), 'utf8')
    .trim()
    .split('\n')
    .map(detokenize);

test.each([
  ['PUD', conlluSentences(data('raw/pud-en.conllu'))],
  ['masc/dev', typed('masc/dev')],
  ['craft/dev', typed('craft/dev')],
])('%s is cut as the treebank is, wrapped or not', (_, parts) => {
  const { text, sentences } = joinSentences(parts, runningGap);
  for (const layout of [text, wrap(text, 72), wrap(text, 40)]) {
    const found = splitSentences(layout);
    const tokens = found.flatMap((sentence) => tokenize(sentence.text, sentence.start));
    expect(
      spanF1(
        sentences.flatMap((sentence) => sentence.tokens),
        tokens,
      ),
    ).toBeGreaterThan(98);
    expect(spanF1(sentences, found)).toBeGreaterThan(95);
  }
});
