/** A small treebank of invented sentences, the same on every call, that trains in moments. */
import fc from 'fast-check';

const word = (tag, ...words) => fc.constantFrom(...words).map((text) => `(${tag} ${text})`);
const node = (label, ...parts) =>
  fc.tuple(...parts).map((found) => `(${label} ${found.join(' ')})`);

const article = word('DT', 'the', 'a', 'every');
const noun = word('NN', 'gardener', 'wall', 'pear', 'branch', 'ladder', 'bird', 'shed');
const thing = fc.oneof(
  node('NP', article, noun),
  node('NP', article, word('JJ', 'old', 'sunny', 'tall'), noun),
);
const place = node('PP', word('IN', 'near', 'behind', 'under'), thing);
const action = fc.oneof(
  node('VP', word('VBD', 'slept', 'fell', 'grew')),
  node('VP', word('VBD', 'saw', 'moved', 'liked'), thing),
  node('VP', word('VBD', 'stood', 'sat'), place),
);
const subject = fc.oneof(thing, node('NP', word('PRP', 'she', 'it', 'they')));
const sentence = node('ROOT', node('S', subject, action, word('.', '.')));

export function toyTreebank(trees, seed = 1) {
  return fc.sample(sentence, { numRuns: trees, seed }).join('\n') + '\n';
}
