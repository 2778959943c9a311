/** JSON Lines: a record a line. */
import { toSentence } from '../../api/sentence.js';
import { toBrackets } from '../../formats/write-brackets.js';
import { leaves, type Tree } from '../../tree/tree.js';
import { DETAILS, type Writer } from './writer.js';

export const json: Writer = {
  tree: ({ tree, id }) => JSON.stringify({ id, ...recordOf(tree) }),
  sentence: (record) => JSON.stringify(record),
  shows: DETAILS,
};

/** The fields of a parse's record that a given tree has. Offsets count in its own `text`. */
function recordOf(given: Tree): object {
  let end = -1;
  const words = leaves(given).map(({ word }) => {
    const start = end + 1;
    return { text: word, start, end: (end = start + word.length) };
  });
  if (words.length === 0) return { text: '', brackets: toBrackets(given), tree: given, tokens: [] };
  const { text, brackets, tree, tokens } = toSentence(words, {
    tree: given,
    score: 0,
    fallback: null,
  });
  return { text, brackets, tree, tokens };
}
