/**
 * Where a sentence may end with no space after it, as in "It rained.Then" or "rained.<br>We".
 * These places only count as gaps: sentence-boundary.ts judges them like any other.
 */
import { CLOSERS, NOTE } from './characters.js';
import { BLOCK, LINK_TARGET, TAG } from './markup.js';
import { isOpener } from './word-classes.js';

const { raw } = String;

/** A capitalised word that ends as a word of prose does, and not as a name in a program. */
const NEXT_WORD = raw`[“‘(]?\p{Lu}[\p{Ll}'’]{0,30}(?:-\p{L}{1,20})?(?:[,;:]?$|[.!?,]["”’]?(?![\p{Ll}\d])|<)`;
const AFTER_STOP = new RegExp(
  raw`(?<![.!?])([.!?…]{1,9})((?:[${CLOSERS}]|${NOTE}|${LINK_TARGET}|${TAG}){0,8})(?=${NEXT_WORD})`,
  'gu',
);
/** As typed without capitals: "home.we". No domain or file ends in these words, as some do in "it". */
const BEFORE_SMALL_OPENER =
  /^\p{L}\p{Ll}{2,30}[.!?](?=(?:we|they|he|she|i|the|there|but|because|however)(?:['’]\p{Ll}{1,2})?,?$)/u;
const AT_MARKUP = new RegExp(
  [
    raw`(?<=</${BLOCK}>|<(?:br|BR) ?/?>)(?!</|<br|<BR|$)`,
    raw`(?<=[^>])(?=<${BLOCK})`,
    raw`(?<=[.!?]["”’)]?(?:</\w{1,10}>){0,4})(?=(?:<\w{1,10}(?: [^<>]{0,200})?>){1,4}["“]?\p{Lu})`,
  ].join('|'),
  'gu',
);
const ADDRESS = /:\/\/|www\.|@|\\|\w\/\w/;
const STEM = /[\p{L}\p{N}]{0,12}$/u;

/** The offsets of those places within a word, in rising order. */
export function lostSpaces(word: string): number[] {
  const plain = BEFORE_SMALL_OPENER.exec(word);
  if (plain) return [plain[0].length];
  const cuts = new Set<number>();
  if (word.includes('<')) for (const { index } of word.matchAll(AT_MARKUP)) cuts.add(index);
  for (const { 0: ending, 1: stop, 2: closers, index } of word.matchAll(AFTER_STOP)) {
    const cut = index + ending.length;
    const before = word.slice(Math.max(0, index - 100), index);
    const opensNext = /<\w[^<>]*>$/.test(closers) && !/<br ?\/?>$/i.test(closers);
    if (before === '' || opensNext || ADDRESS.test(before)) continue;
    if (isProse(before, stop, closers, word.slice(cut, cut + 40))) cuts.add(cut);
  }
  return [...cuts].sort((a, b) => a - b);
}

/** A full stop also joins the parts of "ASP.Net", "Ph.D" and "U.S.A", so it needs more evidence. */
function isProse(before: string, stop: string, closers: string, next: string): boolean {
  const stem = STEM.exec(before)![0];
  const isQuoted = /["”’]$/.test(before) || /["”’\]>]/.test(closers) || /^[“‘]/.test(next);
  if (isQuoted) return !/^\p{Lu}\./u.test(next);
  const isWord = /^\(?\p{Lu}\p{Ll}/u.test(next);
  // A question mark also stands for a character that was lost, as in "O?Connell".
  if (isWord && (/^[!?]+$/.test(stop) ? /^\p{Ll}{2}/u : /^\d{4}$/).test(stem)) return true;
  const isClause = isOpener(next) || /^I(?:$|['’])/.test(next);
  if (stem.length === 1 && /\p{L}/u.test(stem)) return isClause && /^\p{Lu}\p{Ll}{2}/u.test(next);
  return isClause && (isWord || stop !== '.' || /(?:\p{Ll}{2}|\d{4}|[)%])$/u.test(before));
}
