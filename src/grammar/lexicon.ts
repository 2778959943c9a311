/**
 * The lexicon. A word is seen through a chain of features, from itself down to one that all words
 * share, and its tags and substates are a mixture of what those features were seen with. So a
 * frequent word is scored by its own counts, a rare one by its spelling, and none is impossible.
 *
 *   P(word | tag, substate) = P(word) P(tag | word) P(substate | tag, word) / P(tag, substate)
 */
import { findKey, keyOf, otherCase, type Spelling } from './word-forms.js';

/** What all of a model's grammars share. A *row* is a feature with one tag. */
export interface Lexicon {
  /** The features' keys, sorted. */
  keys: Uint32Array;
  /** By feature, where its rows start; and at last their number. */
  rowStarts: Uint32Array;
  /** By row, its tag. */
  rowTags: Uint16Array;
  /** By row: occurrences for a word's own feature, and distinct words for the other features. */
  rowCounts: Uint32Array;
  /** By tag, its occurrences. */
  tagCounts: Uint32Array;
  /**
   * For tags, by link of the chain: the count at which a feature gets half of the weight that is
   * left.
   */
  tagTrust: number[];
  /** The same for substates. */
  substateTrust: number[];
  /** The weight of the tag's own distribution over substates in every word's. */
  smoothing: number;
  /** The known forms in UTF-8, one a line. Parsing does not need them. */
  forms: Uint8Array;
}

/** The first links are words; the rest are classes of words. */
export const WORD_LINKS = 2;

/** Words have odd keys and classes even ones, so that they never share a row. */
export function wordKey(form: string): number {
  return (keyOf(form) | 1) >>> 0;
}

function classKey(name: string, before?: number): number {
  return (keyOf(name, before) & ~1) >>> 0;
}

const [SUFFIX, PREFIX, SHAPE] = ['s', 'p', 'h'].map((kind) => keyOf(kind));

/** The keys of a form's chain, or -1 for a link that it lacks. */
export function chainKeys(form: string, { shape, prefixes, suffixes }: Spelling): number[] {
  const other = otherCase(form);
  // A form of marks alone has no shape, and stored models know it by this name.
  const kind = shape === '' ? 'undefined' : shape[0];
  const keys = [wordKey(form), other === form ? -1 : wordKey(other)];
  const ending = keyOf(kind, SUFFIX);
  for (let length = 3; length > 0; length--)
    keys.push(length > suffixes.length ? -1 : classKey(suffixes[length - 1], ending));
  keys.push(classKey(prefixes[0] ?? '', keyOf(kind, PREFIX)), classKey(shape, SHAPE), classKey(''));
  return keys;
}

/** For each link, the feature's place in `keys`, or -1. */
export function findChain(lexicon: Lexicon, keys: readonly number[]): number[] {
  const chain: number[] = [];
  for (const key of keys) chain.push(key < 0 ? -1 : findKey(lexicon.keys, key));
  return chain;
}

export function findRow(lexicon: Lexicon, feature: number, tag: number): number {
  if (feature < 0) return -1;
  for (let row = lexicon.rowStarts[feature]; row < lexicon.rowStarts[feature + 1]; row++) {
    if (lexicon.rowTags[row] === tag) return row;
  }
  return -1;
}

export function featureCount(lexicon: Lexicon, feature: number): number {
  if (feature < 0) return 0;
  let count = 0;
  for (let row = lexicon.rowStarts[feature]; row < lexicon.rowStarts[feature + 1]; row++) {
    count += lexicon.rowCounts[row];
  }
  return count;
}

/** P(tag | word) for every tag. */
export function tagProbabilities(lexicon: Lexicon, chain: readonly number[]): Float32Array {
  const { rowStarts, rowTags, rowCounts, tagTrust } = lexicon;
  const probabilities = new Float32Array(lexicon.tagCounts.length);
  let left = 1;
  for (let link = 0; link < chain.length; link++) {
    const feature = chain[link];
    if (feature < 0) continue;
    const share = left / (featureCount(lexicon, feature) + tagTrust[link]);
    for (let row = rowStarts[feature]; row < rowStarts[feature + 1]; row++) {
      probabilities[rowTags[row]] += share * rowCounts[row];
    }
    left = share * tagTrust[link];
  }
  return probabilities;
}

/** What a row of this count takes of the weight that the links before it have `left`. */
function rowWeight(left: number, count: number, trust: number): number {
  return trust === 0 ? left : (left * count) / (count + trust);
}

/**
 * Calls `add` with the rows whose distributions make P(substate | tag, word), and their weights.
 * These sum to 1 - `smoothing`. `discount` is taken off the word's own count.
 */
export function mixRows(
  lexicon: Lexicon,
  chain: readonly number[],
  tag: number,
  discount: number,
  add: (row: number, weight: number) => void,
): void {
  let left = 1 - lexicon.smoothing;
  for (let link = 0; link < chain.length && left > 0; link++) {
    const row = findRow(lexicon, chain[link], tag);
    if (row < 0) continue;
    const count = lexicon.rowCounts[row] - (link === 0 ? discount : 0);
    const weight = rowWeight(left, count, lexicon.substateTrust[link]);
    add(row, weight);
    left -= weight;
  }
}
