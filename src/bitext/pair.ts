/** Sentence pairs: their words, and the links between them in the Pharaoh form `0-0 1-2`. */
import { isObject } from '../base/check-options.js';
import { EspalierError } from '../base/errors.js';
import { tokenize } from '../text/tokenize.js';

/** A source word's position and a target word's, both from 0. */
export type Link = [source: number, target: number];

/** A sentence and its translation, each as raw text or as a list of words. */
export interface Pair {
  /** The sentence, in the language that the parser knows. */
  source: string | readonly string[];
  /** Its translation. */
  target: string | readonly string[];
  /** Your own word alignment, as `0-0 1-2` or as a list. With one, text is split at spaces only. */
  alignment?: string | readonly Link[];
}

export interface WordPair {
  source: readonly string[];
  target: readonly string[];
  links?: Link[];
  /** The links that a gold standard marks as merely possible: `3?4` or `3p4`. */
  possible?: Link[];
}

/** The most words on either side, for training and for parsing. */
export const MOST_WORDS = 100;

export const LINK = /^(\d+)([-?p])(\d+)$/;

const UNSPACED =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const AFTER_ELISION = /(?<=^\p{L}{1,4}['’])(?=[aeiouhy]|[^\0-\x7f])/iu;

export const splitAtSpaces = (text: string): string[] =>
  text.split(/[ \t]+/).filter((word) => word.trim() !== '');

const sourceWords = (text: string): string[] => tokenize(text).map((token) => token.text);

/** Cut like the English, so that numbers and hyphens match; also after `l'`, and in unspaced scripts. */
function targetWords(text: string): string[] {
  const words = sourceWords(text).flatMap((word) => word.split(AFTER_ELISION));
  if (!UNSPACED.test(text)) return words;
  const segmenter = new Intl.Segmenter('und', { granularity: 'word' });
  return words.flatMap((word) =>
    UNSPACED.test(word) && word.length <= 20 * MOST_WORDS
      ? Array.from(segmenter.segment(word), ({ segment }) => segment)
      : word,
  );
}

export function wordsOf(pair: Pair): WordPair {
  if (typeof pair !== 'object' || pair === null) throw badPair('a pair must be {source, target}');
  const { alignment } = pair;
  const cut = (side: 'source' | 'target', split: (text: string) => string[]): readonly string[] => {
    const given: unknown = pair[side];
    if (typeof given === 'string') return (alignment === undefined ? split : splitAtSpaces)(given);
    if (Array.isArray(given) && [...(given as unknown[])].every(isWord)) return given as string[];
    throw badPair(`the ${side} must be a text, or a list of words of which none is blank`);
  };
  const words = { source: cut('source', sourceWords), target: cut('target', targetWords) };
  return alignment === undefined ? words : { ...words, ...linksOf(alignment, words) };
}

const isWord = (word: unknown): boolean => typeof word === 'string' && word.trim() !== '';

function linksOf(alignment: unknown, { source, target }: WordPair): Partial<WordPair> {
  const written = typeof alignment === 'string' ? splitAtSpaces(alignment) : alignment;
  if (!Array.isArray(written)) throw badPair('the alignment must be a text or a list of links');
  const [links, possible]: Link[][] = [[], []];
  for (const link of written as unknown[]) {
    const parts: unknown[] = Array.isArray(link) ? link : [link];
    if (parts.some(isObject)) throw badPair('a link must be a text such as 0-2, or two numbers');
    const text = parts.map(String).join('-');
    const [, from, kind, to] = LINK.exec(text) ?? [];
    if (!kind) throw badPair(`"${text.slice(0, 40)}" is not a link such as 0-2`);
    if (+from >= source.length || +to >= target.length) {
      throw badPair(
        `the link ${text} lies outside this pair of ${source.length} and ${target.length} words; ` +
          'links count from 0, English first, in words between spaces',
      );
    }
    (kind === '-' ? links : possible).push([+from, +to]);
  }
  return { links, possible };
}

export function badPair(reason: string): EspalierError {
  return new EspalierError('bad-token', reason);
}
