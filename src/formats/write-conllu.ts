/**
 * Unlabelled dependencies in CoNLL-U. Each function returns a sentence's lines, all ended; the
 * caller adds the blank line. `heads` has each word's head from 1, or 0 for the root.
 */
import { leaves, type Tree } from '../tree/tree.js';

export interface TaggedWord {
  text: string;
  tag: string;
  /** Offsets, from which it is known where no space follows a word. */
  start?: number;
  end?: number;
}

/** The places of the fields that a parse fills. */
const [XPOS, HEAD] = [4, 6];

/** No field may hold a tab or a line break, or be empty. */
function field(text: string): string {
  return text.replace(/[\t-\r\x85\u2028\u2029]/g, ' ') || '_';
}

/** HEAD, DEPREL and DEPS. */
function attachment(head: number): string[] {
  return [String(head), head === 0 ? 'root' : 'dep', '_'];
}

/** A sentence without words is its comment alone, so that records stay aligned with the input. */
export function wordsToConllu(words: readonly TaggedWord[], heads: readonly number[]): string {
  let text = '';
  const lines = words.map((word, i) => {
    const touches = word.end !== undefined && word.end === words.at(i + 1)?.start;
    const form = field(word.text);
    text += form + (touches ? '' : ' ');
    const misc = touches ? 'SpaceAfter=No' : '_';
    return [i + 1, form, '_', '_', field(word.tag), '_', ...attachment(heads[i]), misc].join('\t');
  });
  return [`# text = ${text}`.slice(0, -1), ...lines, ''].join('\n');
}

/** Penn's names for round brackets become the brackets again. */
export function treeToConllu(tree: Tree, heads: readonly number[]): string {
  const words = leaves(tree).map(({ word, label }) => ({
    text: word.replaceAll('-LRB-', '(').replaceAll('-RRB-', ')'),
    tag: label,
  }));
  return wordsToConllu(words, heads);
}

/**
 * A block that was read as CoNLL-U, with new heads, and tags where it had none. Everything else
 * stays but its empty nodes, which belong to the dependencies that are replaced.
 */
export function fillConllu(
  block: string,
  words: readonly TaggedWord[],
  heads: readonly number[],
): string {
  const lines = block.split(/\r?\n/).filter((line) => !/^\d+\.\d+\t/.test(line));
  const filled = lines.map((line) => {
    if (!/^\d+\t/.test(line)) return line;
    const fields = line.split('\t').slice(0, 10);
    const i = Number(fields[0]) - 1;
    if (/^_?$/.test(fields[XPOS])) fields[XPOS] = field(words[i].tag);
    fields.splice(HEAD, 3, ...attachment(heads[i]));
    return fields.join('\t');
  });
  return [...filled, ''].join('\n');
}
