/**
 * The brackets of the Indonesian treebank (Dinakaramani et al.), in which each word has a pair of
 * its own and may hold spaces: `(NP (NN (nasi goreng)))`.
 */
import { isPhraseLabel, isTrace } from '../tree/clean.js';
import { leaves } from '../tree/tree.js';
import { parseBrackets, type Parsed } from './parse-brackets.js';

/** An innermost bracket, with the label over it if it is an only child. */
const INNERMOST = /(?:\(([^\s()]{1,60})\s{0,200}(?=\([^()]*\)\s*\)))?\(([^()]*)\)/g;
const TAG = /^[A-Z$]+(?:[-=][A-Z\d]+)*(?:\s|$)/;

/**
 * The trees, if the text has this form throughout.
 * @param isExpected whether an earlier tree had it. If not, words that look like tags tell against it.
 */
export function parseBracketedWords(text: string, isExpected: boolean): Parsed | undefined {
  let words = 0;
  let tagLike = 0;
  let misfits = 0;
  // The words lose their brackets, and every offset stays as it is.
  const penn = text.replace(INNERMOST, (whole: string, tag: string | undefined, word: string) => {
    const isWord = tag !== undefined && !isPhraseLabel(tag) && /^\S(?:.*\S)?$/.test(word);
    if (!isWord && !isTrace(word)) misfits++;
    if (isWord) words++;
    if (TAG.test(word)) tagLike++;
    return `${whole.slice(0, -word.length - 2)} ${word.replace(/[ \t]/g, '\u00a0')} `;
  });
  if (misfits > 0 || (!isExpected && 2 * tagLike >= words)) return undefined;
  const parsed = parseBrackets(penn);
  if (parsed.fault) return undefined;
  for (const leaf of parsed.trees.flatMap(leaves)) {
    leaf.word = leaf.word.replaceAll('\u00a0', ' ');
    leaf.label ||= '-NONE-';
  }
  return parsed;
}
