/**
 * Notes and markup left in pasted text, as the sentence splitter sees them. They stay in the
 * sentence's text, but must not hide its end, and a space within one is no gap between words.
 */
import { NOTE } from './characters.js';

const { raw } = String;

const NAME = raw`[a-zA-Z][a-zA-Z\d]{0,9}`;
const ATTRIBUTES = raw` +[\w:-]{1,40}=[^<>]{0,2000}`;
/** Regex source for an HTML tag. */
export const TAG = raw`</?${NAME}(?:${ATTRIBUTES}| ?/)?>`;
/** Regex source for what follows the text of a Markdown link. */
export const LINK_TARGET = raw`(?<=\])\((?:[^\s()]|\([^\s()]{0,60}\)){1,2000}(?: "[^"]{0,100}")?\)`;
/** Regex source for the names of the elements that no sentence runs into or out of. */
export const BLOCK = anyCase(
  'p div li ul ol dl dt dd h[1-6] tr td th table blockquote pre title section article body hr',
);

function anyCase(names: string): string {
  return `(?:${`${names} ${names.toUpperCase()}`.replaceAll(' ', '|')})(?=[ />])`;
}

/** After a stop, any short remark in square brackets is a note. */
const REMARK = raw`(?<=[.!?\]]["”’)]?)\[[a-z][^\[\]]{0,40}\]`;
const TAGS = new RegExp(`(?:${TAG})+`, 'g');
const LINK_TARGETS = new RegExp(LINK_TARGET, 'g');
const NOTES = new RegExp(`${NOTE}|${REMARK}`, 'gu');
/** A tag may run on past the text that has been read ahead. */
const ENCLOSED = new RegExp(`${TAG}|<${NAME}${ATTRIBUTES}$|${NOTE}|${REMARK}|${LINK_TARGET}`, 'uy');
const OPENING = /[<[]|(?<=\])\(/g;
/** Not a tag that the text only names, as in "the <p> element". */
const STARTS_BLOCK = new RegExp(`^(?:${TAG}){0,8}?<${BLOCK}(?![^<>]*>(?:[,.;)]| [a-z]))`);
const ENDS_BLOCK = new RegExp(`</${BLOCK}>(?:${TAG}){0,8}$`);
const ENDS_LINE = /<br ?\/?>$/i;
const CLOSING_TAGS = new RegExp(`^(?:</${NAME}>|<(?:br|BR) ?/?>)+$`);

/** What stands for tags in `withoutMarkup`. As a mark of emphasis, it may open or close a sentence. */
export const FOR_TAGS = '_';

/** The text with each run of tags and each note cut to a short stand-in, and no link targets. */
export function withoutMarkup(text: string): string {
  if (!/[<\]]/.test(text)) return text;
  return text.replace(LINK_TARGETS, '').replace(TAGS, FOR_TAGS).replace(NOTES, '[0]');
}

/** Whether a tag or a note is open after the first `length` characters of `line`. */
export function isEnclosed(line: string, length: number): boolean {
  if (length >= line.length) return false;
  return Array.from(line.slice(0, length).matchAll(OPENING)).some(({ index }) => {
    ENCLOSED.lastIndex = index;
    return ENCLOSED.test(line) && ENCLOSED.lastIndex > length;
  });
}

export function isClosingMarkup(word: string): boolean {
  return word[0] === '<' && CLOSING_TAGS.test(word);
}

export function startsBlock(text: string): boolean {
  return text[0] === '<' && STARTS_BLOCK.test(text);
}

/** What the tags at the end of the word close, if anything. */
export function closedBy(word: string): 'block' | 'line' | undefined {
  if (!word.endsWith('>')) return undefined;
  if (ENDS_BLOCK.test(word.slice(-100))) return 'block';
  return ENDS_LINE.test(word.slice(-6)) ? 'line' : undefined;
}
