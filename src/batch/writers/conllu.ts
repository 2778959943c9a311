/** CoNLL-U: a block of lines for each sentence. */
import { fillConllu, treeToConllu, wordsToConllu } from '../../formats/write-conllu.js';
import type { Writer } from './writer.js';

export const conllu: Writer = {
  tree: ({ tree, id }, finder) =>
    (id === undefined ? '' : `# sent_id = ${id.replace(/[ \t-\r]/g, '\u00a0')}\n`) +
    treeToConllu(tree, finder.dependencies(tree)),
  sentence: ({ tokens, heads = [] }, { text }, input) =>
    input === 'conllu' && tokens.length > 0
      ? fillConllu(text, tokens, heads)
      : wordsToConllu(tokens, heads),
  shows: ['heads'],
  implies: { heads: true },
};
