/** The character classes that the tokenizer and the sentence splitter share, as regex source. */
import { ZERO_WIDTH_SPACE } from '../base/plain-spelling.js';

const { raw } = String;

/** What separates words: white space, control codes, the zero-width space and direction marks. */
export const SPACE = raw`\s\0-\x1f\x7f-\x9f${ZERO_WIDTH_SPACE}`;

/** Quotes, brackets and marks of emphasis that may follow a sentence's last stop. */
export const CLOSERS = raw`"'’”»)\]}*_`;

const NOTE_TEXTS = [
  raw`\d[\d,;– -]{0,24}|[a-z]|\^[\w-]{1,20}|(?:[Nn]ote|nb?|fn) ?\d{1,3}`,
  raw`[a-z][a-z ]{0,30}(?: needed|\?)|edit|update|failed verification|dubious[ –-]{1,3}discuss`,
];
/** A reference to a note, as in "ended.[12]", or an editor's remark such as "[citation needed]". */
export const NOTE = raw`\[(?:${NOTE_TEXTS.join('|')})\]|[¹²³⁰⁴-⁹†‡](?:[,˒⁻–-](?=[¹²³⁰⁴-⁹]))?`;

/** The numbers of notes that have lost their raised position, as in "cancer.4" or "cancer.2,7-9". */
export const NOTE_NUMBERS = raw`[1-9]\d{0,2}(?:[,–-]\d{1,3}){0,8}`;

export const EMOTICON = raw`[:;]-[()DPpO/]|:'\(|[:;=][()DPp]|<3|\^_+\^`;

/** Some part of an emoji. The class of pictographs also has ©, ® and ™, which are none. */
export const EMOJI = raw`(?![©®™])[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{RI}\u200d\ufe0f]`;

export function wordSet(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
