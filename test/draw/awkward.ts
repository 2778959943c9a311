/** Trees whose words and labels are hard to draw. */
import fc from 'fast-check';
import { leaf, phrase } from '../../src/tree/tree.js';

export const MARKUP = ['<script>', '&', ']]>', 'PRP$', '50%', '"\'', '&amp;', '</svg>', 'a,b=[c]'];

/** Each with the columns that a terminal gives it. */
export const WIDTHS = new Map([
  ...Object.entries({ a: 1, to: 2, gardener: 8, 猫: 2, 한국어: 6, שלום: 4, שָׁלוֹם: 4, سلام: 4 }),
  ...Object.entries({ 'e\u0301': 1, '👩‍💻': 2, '🇫🇷': 2, '👍🏽': 2, '❤️': 2, '𝒳': 1, ｶﾅ: 2 }),
]);

export function treesOf(words, labels = fc.constantFrom('S', 'NP', 'ADJP-PRD-12', '名詞句')) {
  return fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      fc.tuple(labels, words).map(([tag, word]) => leaf(tag, word)),
      fc
        .tuple(labels, fc.array(tie('tree'), { minLength: 1, maxLength: 3 }))
        .map(([label, children]) => phrase(label, children)),
    ),
  })).tree;
}

export const flat = (words) =>
  phrase(
    'S',
    words.map((word) => leaf(word, word)),
  );

export function nested(depth) {
  let tree = leaf('X', 'deep');
  for (let i = 0; i < depth; i++) tree = phrase('S', [tree, leaf('X', 'x')]);
  return tree;
}
