/** The character classes that the tokenizer and the sentence splitter share, as regex source. */
const { raw } = String;

/** What separates words: white space, control codes, the zero-width space and direction marks. */
export const SPACE = raw`\s\0-\x1f\x7f-\x9f\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069`;

/** Quotes, brackets and marks of emphasis that may follow a sentence's last stop. */
export const CLOSERS = raw`"'’”»)\]}*_`;

/** A note's number after a stop, as in "ended.[12]". */
export const NOTE = raw`\[(?:[\d,–-]{1,12}|[a-z]|citation needed)\]|[¹²³⁰⁴-⁹†‡]`;

export const EMOTICON = raw`[:;]-[()DPpO/]|:'\(|[:;=][()DPp]|<3|\^_+\^`;

/** Some part of an emoji. The class of pictographs also has ©, ® and ™, which are none. */
export const EMOJI = raw`(?![©®™])[\p{Extended_Pictographic}\p{Emoji_Modifier}\p{RI}\u200d\ufe0f]`;

export function wordSet(list: string): ReadonlySet<string> {
  return new Set(list.trim().split(/\s+/));
}
