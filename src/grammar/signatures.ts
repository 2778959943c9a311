/**
 * The classes of unknown words that a Berkeley lexicon is keyed by, such as `UNK-CAPS-ed`.
 * Its trainer writes two schemes, which it numbers 5 (made for English) and 4 (for any language).
 */

export type SignatureScheme = 4 | 5;

/** Java looks at UTF-16 units one by one, so a character beyond 16 bits is no letter or digit. */
const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const LETTER = /\p{L}/u;
const DIGIT = /\p{Nd}/u;
const INITIAL_CAPITAL = /^[\p{Uppercase}\p{Lt}]/u;
const SMALL_LETTER = /(?=\p{L})[\p{Lowercase}\p{Lt}]/u;
/** The letters of a script without case count as capitals. */
const CAPITALS = /(?!\p{Lowercase})\p{L}/gu;
const ENDING = /(?:ed|ing|ion|er|est|ly|ity|y|al)$/;

interface WordContext {
  /** Whether the word opens its sentence. */
  isFirst: boolean;
  /** Whether the lexicon lists a word. */
  isKnown: (word: string) => boolean;
}

type Mark = string | false | undefined;

/** For lists that hold words and signatures together. */
export function isSignature(form: string): boolean {
  return form === 'UNK' || form.startsWith('UNK-');
}

export function signatureOf(word: string, scheme: SignatureScheme, setting: WordContext): string {
  const marks = (scheme === 5 ? englishMarks : generalMarks)(word.replace(ASTRAL, '##'), setting);
  return ['UNK', ...marks.filter(Boolean)].join('-');
}

function englishMarks(word: string, { isFirst, isKnown }: WordContext): Mark[] {
  const lower = word.toLowerCase();
  const capitals = word.match(CAPITALS)?.length ?? 0;
  const [hasDigit, hasDash] = [DIGIT.test(word), word.includes('-')];
  const isInitial = isFirst && capitals === 1 && INITIAL_CAPITAL.test(word);
  const isCapitalised = INITIAL_CAPITAL.test(word) || (capitals > 0 && !LETTER.test(word[0]));
  const casing = isCapitalised ? 'CAPS' : SMALL_LETTER.test(word) && 'LC';
  const hasEnding = word.length >= 5 && !hasDash && !(hasDigit && capitals > 0);
  return [
    isInitial ? 'INITC' : casing,
    isInitial && isKnown(lower) && 'KNOWNLC',
    hasDigit && 'NUM',
    hasDash && 'DASH',
    word.length >= 3 && /[^siu]s$/.test(lower) && 's',
    hasEnding && ENDING.exec(lower)?.[0],
  ];
}

function generalMarks(word: string, { isFirst }: WordContext): Mark[] {
  const hasSmall = SMALL_LETTER.test(word);
  const capitalised = hasSmall ? (isFirst ? 'SC' : 'C') : 'AC';
  const plain = hasSmall ? 'L' : LETTER.test(word) ? 'U' : 'S';
  const last = word.slice(-1);
  return [
    INITIAL_CAPITAL.test(word) ? capitalised : plain,
    DIGIT.test(word) && (/\P{Nd}/u.test(word) ? 'n' : 'N'),
    word.includes('-') && 'H',
    word.includes('.') && 'P',
    word.includes(',') && 'C',
    word.length > 3 && LETTER.test(last) && last.toLowerCase()[0],
  ];
}

/** The Chinese Treebank's tag for a date, an ordinal, another number or a foreign name. */
export function chineseTagOf(word: string): string | undefined {
  if (/[年月日号]$/.test(word)) return 'NT';
  if (/[０-９一二三四五六七八九十百千万亿]/.test(word)) return word.startsWith('第') ? 'OD' : 'CD';
  return word.includes('·') ? 'NR' : undefined;
}
