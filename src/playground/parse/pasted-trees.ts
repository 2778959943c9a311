/** Trees that stand in the text box in brackets, with the places of their words there. */
import { EspalierError } from '../../base/errors.js';
import { asRoundBrackets } from '../../batch/typed-trees.js';
import { readTrees } from '../../formats/read-trees.js';
import { isEmptyElement } from '../../tree/empty-elements.js';
import { leaves, type Tree } from '../../tree/tree.js';
import type { TypedSentence } from '../worker/model-session.js';

/** A label with its opening bracket, or a word. */
const ROUND_ATOMS = /(\([ \t-\r]*)?[^() \t-\r]+/g;
const SQUARE_ATOMS = /(\[[ \t-\r]*|\\Tree)?[^[\] \t-\r]+/g;

export interface PastedTrees {
  /** Each has one tree. */
  sentences: TypedSentence[];
  /** Present if the brackets are malformed. If some are only still open, there are trees all the same. */
  fault?: EspalierError;
}

const read = (brackets: string): Tree[] => readTrees(brackets, { raw: true, format: 'brackets' });

const count = (text: string, mark: string): number => text.split(mark).length - 1;

/** Nothing if the text is prose. */
export function pastedTrees(text: string): PastedTrees | undefined {
  const isRound = text.trimStart().startsWith('(');
  const [opening, closing] = isRound ? '()' : '[]';
  // A single open bracket may well start an aside in prose.
  const missing =
    count(text, opening) > 1 ? Math.max(0, count(text, opening) - count(text, closing)) : 0;
  const brackets = asRoundBrackets(text + closing.repeat(missing));
  if (brackets === undefined) return undefined;
  const atoms = isRound ? ROUND_ATOMS : SQUARE_ATOMS;
  const typed = brackets.slice(0, brackets.length - missing);
  try {
    return { sentences: placed(read(typed), text, atoms) };
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    // The message is to name the kind of bracket that was typed.
    const reason = error.reason.replace('")"', `"${closing}"`);
    const trees = missing > 0 ? readAsIfClosed(typed) : [];
    return {
      sentences: placed(trees, text, atoms),
      fault: new EspalierError(error.code, reason, error.place),
    };
  }
}

/** The brackets that were opened last are left out while they have no word. */
function readAsIfClosed(brackets: string): Tree[] {
  const pieces = brackets.split('(');
  while (pieces.length > 1 && /^[^\s)]*\s*$/.test(pieces.at(-1)!)) pieces.pop();
  const filled = pieces.join('(');
  try {
    return read(filled + ')'.repeat(Math.max(0, count(filled, '(') - count(filled, ')'))));
  } catch (error) {
    if (error instanceof EspalierError) return [];
    throw error;
  }
}

function placed(trees: Tree[], text: string, atomPattern: RegExp): TypedSentence[] {
  const atoms = [...text.matchAll(atomPattern)].filter(([, label]) => !label);
  let [next, reached] = [0, 0];
  return trees.map((tree) => {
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
