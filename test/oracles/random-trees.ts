/** Seeded trees of any shape, with unary chains, flat phrases and words that take several tags. */
import { randomFrom } from '../../src/base/random.js';
import { ROOT, leaf, phrase, type Tree } from '../../src/tree/tree.js';
import { range } from './dense-algebra.js';

const PHRASES = ['S', 'NP', 'VP'];
const TAGS = ['N', 'V', 'D'];
const WORDS = 'pear pears wall walls prune pruned tie tied the a old sunny ivy fig'.split(' ');

export function randomTrees(count: number, seed: number, longest = 8): Tree[] {
  const random = randomFrom(seed);
  const below = (limit: number): number => Math.floor(random() * limit);
  const grow = (words: number): Tree => {
    if (random() < 0.15) return phrase(PHRASES[below(3)], [grow(words)]);
    if (words === 1) {
      const tag = below(3);
      return leaf(TAGS[tag], WORDS[4 * tag + below(6)]);
    }
    const children: Tree[] = [];
    for (let left = words, size; left > 0; left -= size) {
      size = 1 + below(Math.min(left, words - 1));
      children.push(grow(size));
    }
    return phrase(PHRASES[below(3)], children);
  };
  return range(count).map(() => phrase(ROOT, [grow(1 + below(longest))]));
}
