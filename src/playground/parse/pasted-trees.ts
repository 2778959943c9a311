/** Trees that stand in the text box in brackets, with the places of their words there. */
import { asRoundBrackets } from '../../batch/typed-trees.js';
import { readTrees } from '../../formats/read-trees.js';
import { isEmptyElement } from '../../tree/empty-elements.js';
import { leaves } from '../../tree/tree.js';
import type { TypedSentence } from '../worker/model-session.js';

/** A label with its opening bracket, or a word. */
const ROUND_ATOMS = /(\([ \t-\r]*)?[^() \t-\r]+/g;
const SQUARE_ATOMS = /(\[[ \t-\r]*|\\Tree)?[^[\] \t-\r]+/g;

/** Nothing if the text is prose. Brackets that are malformed are refused. */
export function pastedTrees(text: string): TypedSentence[] | undefined {
  const brackets = asRoundBrackets(text);
  if (brackets === undefined) return undefined;
  const atoms = [...text.matchAll(brackets === text ? ROUND_ATOMS : SQUARE_ATOMS)].filter(
    ([, label]) => !label,
  );
  let [next, reached] = [0, 0];
  return readTrees(brackets, { raw: true, format: 'brackets' }).map((tree) => {
    const start = reached;
    const tokens = leaves(tree).flatMap((leaf) => {
      let at = next;
      while (
        at < atoms.length &&
        atoms[at][0].replaceAll('(', '-LRB-').replaceAll(')', '-RRB-') !== leaf.word
      )
        at++;
      // A word that the reader has changed gets no width.
      const { 0: typed = '', index = reached } = atoms.at(at) ?? {};
      if (typed) [next, reached] = [at + 1, index + typed.length];
      return isEmptyElement(leaf) ? [] : { text: leaf.word, start: index, end: reached };
    });
    reached += /^(?:\s*[)\]])*/.exec(text.slice(reached))![0].length;
    return { start, end: reached, tokens, trees: [{ tree, share: 1 }], fallback: null };
  });
}
