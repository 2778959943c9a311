/**
 * The plain spelling of pasted text: without colour codes, entities, invisible characters,
 * ligatures or full-width forms. The sentence splitter, the tokenizer and the models all judge
 * this spelling, while every result keeps the text and the offsets as typed.
 */
import { decodeEntity, ENTITY } from './entities.js';

const { raw } = String;

/** A kind of spelling that has a plainer one. */
export interface Respelling {
  /** Global. */
  pattern: RegExp;
  plain: (typed: string) => string;
  /** Matches text of the languages in which this kind of spelling is the normal one. */
  normalIn?: RegExp;
}

/** These separate words in scripts that have no spaces. Regex source, for a character class. */
export const ZERO_WIDTH_SPACE = raw`\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff`;
const ZERO_WIDTH = raw`[${ZERO_WIDTH_SPACE}\u200c\u200d]`;
/** Within an emoji, or a script other than Latin, a character of no width has a meaning. */
const NEEDS_ZERO_WIDTH = raw`[\p{M}\p{Extended_Pictographic}\p{Emoji_Modifier}]|(?!\p{sc=Latin})\p{L}`;
const INVISIBLE = [
  raw`[\u00ad\u2060-\u2064]|\u034f`,
  raw`(?=${ZERO_WIDTH})(?<!${NEEDS_ZERO_WIDTH})(?!(?<=[.!?])[${ZERO_WIDTH_SPACE}]\p{Lu})[^]`,
];
/** Control sequences such as colours, hyperlinks, and the choice of a character set. */
const TERMINAL_CODES = [
  raw`\x1b\[[0-?]{0,60}[@-~]`,
  raw`\x1b\][^\x07\x1b\s]{0,2000}(?:\x07|\x1b\\)`,
  raw`\x1b[()][A-Z\d]`,
];
/** Ligatures, and the bold and italic letters of social media. */
const STYLED = raw`\u0132\u0133\ufb00-\ufb06\u{1d400}-\u{1d6a3}\u{1d7ce}-\u{1d7ff}`;
const FULL_WIDTH = raw`\uff01-\uff5e\uffe0\uffe1\uffe5`;

const anyOf = (...alternatives: string[]): RegExp => new RegExp(alternatives.join('|'), 'gu');
const decompose = (typed: string): string => typed.normalize('NFKC');

/** In the order in which they apply: an entity may stand for an invisible character. */
export const RESPELLINGS: readonly Respelling[] = [
  { pattern: anyOf(...TERMINAL_CODES), plain: () => '' },
  { pattern: anyOf(ENTITY), plain: decodeEntity },
  { pattern: anyOf(...INVISIBLE), plain: () => '' },
  { pattern: anyOf(`[${STYLED}]`), plain: decompose },
  { pattern: anyOf('[\u2010\u2011]'), plain: () => '-' },
  {
    pattern: anyOf(`[${FULL_WIDTH}]`),
    plain: decompose,
    normalIn: /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u,
  },
];

/** Every respelling starts with one of these code units, so one quick scan clears most text. */
const MAY_RESPELL =
  // eslint-disable-next-line no-control-regex, no-misleading-character-class
  /[\x1b&\xad\u0132\u0133\u034f\u200b-\u2011\u202a-\u202e\u2060-\u2069\ud835\ufb00-\ufb06\ufeff-\uffe5]/;

export function mayRespell(text: string): boolean {
  return MAY_RESPELL.test(text);
}

function respellingsOf(text: string): Respelling[] {
  return mayRespell(text) ? RESPELLINGS.filter(({ normalIn }) => !normalIn?.test(text)) : [];
}

export function plainSpelling(
  text: string,
  respellings: readonly Respelling[] = respellingsOf(text),
): string {
  return respellings.reduce((done, { pattern, plain }) => done.replace(pattern, plain), text);
}

/** A plain spelling, with the way back to the text as typed. */
export interface AlignedSpelling {
  text: string;
  /** By code unit of `text`: where what it stands for starts in the typed text. */
  starts: number[];
  /** By code unit of `text`: where that ends. */
  ends: number[];
}

/** Undefined if the text is plain already. */
export function alignedSpelling(typed: string): AlignedSpelling | undefined {
  let aligned: AlignedSpelling | undefined;
  for (const { pattern, plain } of respellingsOf(typed)) {
    const before = aligned;
    const text = before?.text ?? typed;
    if (text.search(pattern) < 0) continue;
    const startOf = (at: number): number => before?.starts[at] ?? at;
    const endOf = (at: number): number => before?.ends[at] ?? at + 1;
    const [starts, ends]: number[][] = [[], []];
    let copied = 0;
    const copyUpTo = (end: number): void => {
      for (; copied < end; copied++) {
        starts.push(startOf(copied));
        ends.push(endOf(copied));
      }
    };
    const respelled = text.replace(pattern, (match: string, at: number) => {
      const spelling = plain(match);
      if (spelling === match) return match;
      copyUpTo(at);
      copied += match.length;
      for (let left = spelling.length; left > 0; left--) {
        starts.push(startOf(at));
        ends.push(endOf(copied - 1));
      }
      return spelling;
    });
    copyUpTo(text.length);
    aligned = { text: respelled, starts, ends };
  }
  return aligned;
}
