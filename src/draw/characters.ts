/** What a drawing must know of its text: what can be shown, how wide it is, which way it runs. */
import { eastAsianWidth } from 'get-east-asian-width';

/** XML cannot hold these, a terminal obeys them, or they reorder the text that follows. */
const UNSHOWABLE = /[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** A flag, a keycap, or pictographs with their modifiers and joiners. */
const EMOJI =
  /\p{RI}{2}|[#*\d]\ufe0f\u20e3|(?:\p{EPres}|\p{ExtPict}(?=\ufe0f|\p{EMod}))(?:\ufe0f|\p{EMod}|\u200d\p{ExtPict})*/gu;

/** The last range is the vowels and finals of a decomposed Hangul syllable. */
const NO_WIDTH = /(?!\u00ad)[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u;

/** The blocks that Unicode keeps for right-to-left scripts. */
const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]|\u200f/u;

/** The widest character of each class, in ems of DejaVu Sans, which few other fonts exceed. */
const EMS: [RegExp, number][] = [
  [NO_WIDTH, 0],
  [/[ijlIJ.,:;'|/\\ \u00a0‘’]/, 0.34],
  [/[frt()[\]!-]/, 0.42],
  [/[csz"*?_`“”]/, 0.54],
  [/[mwMW@%]/, 1],
  [/[a-z\dEFLPSTY${}à-åè-ü]/, 0.64],
  [/[A-Z&]/, 0.78],
  [/[\u0590-\u05ff]/, 0.72],
  [/[æœǄ-ǌЖШЩЫЮжшщюÆŒ]/, 1.1],
  [/[!-\u06ff]/, 0.86],
];
const OTHER_EMS = 1.05;
const EMOJI_EMS = 1.3;

export function codePointName(character: string): string {
  return 'U+' + character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
}

/** The text on one line, with each control character spelled out as in `<U+001B>`. */
export function showable(text: string): string {
  return text
    .replace(/[\t-\r\u2028\u2029]/g, ' ')
    .replace(UNSHOWABLE, (character) => `<${codePointName(character)}>`);
}

function measure(text: string, emoji: number, widthOf: (character: string) => number): number {
  let width = 0;
  const rest = text.replace(EMOJI, () => ((width += emoji), ''));
  for (const character of rest) width += widthOf(character);
  return width;
}

/** The cells that a terminal gives the text. */
export function columns(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return measure(text, 2, (one) => (NO_WIDTH.test(one) ? 0 : eastAsianWidth(one.codePointAt(0)!)));
}

/** A generous guess, since the viewer of an SVG picks the font. */
export function ems(text: string): number {
  return measure(text, EMOJI_EMS, (one) => EMS.find(([kind]) => kind.test(one))?.[1] ?? OTHER_EMS);
}

export function hasRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(text);
}

/** Whether more of the words start with a right-to-left letter than with another letter. */
export function runsRightToLeft(words: readonly string[]): boolean {
  const letters = words.flatMap((word) => /\p{L}/u.exec(word) ?? []);
  return letters.filter(hasRightToLeft).length * 2 > letters.length;
}
