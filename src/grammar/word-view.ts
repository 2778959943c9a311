/**
 * A sentence's words as a model should read them, when they were pasted or typed otherwise than
 * its treebank spells them. It comes before word-forms.ts and only at parsing, so no stored model
 * depends on it. A spelling that the model was trained on stays as it is.
 */
import { withApostrophe } from '../base/contractions.js';
import { mayRespell, plainSpelling, RESPELLINGS, type Respelling } from '../base/plain-spelling.js';
import { formOf } from './word-forms.js';

export interface KnownWords {
  has(word: string): boolean;
  /** Asked for at most once, and only when a word has a plainer spelling. */
  list(): readonly string[];
}

/** A kind of spelling is normal for a model if this share of its words have it. */
const NORMAL_SHARE = 0.005;

/** A word with none of these is read as it is typed, but for its apostrophe. */
const UNUSUAL = /[^A-Za-z,.]/;
const LINE_END = /([-\u2010\u2011])[ \t]*[\r\n\u2028][\r\n \t]*/g;
const SOFT_LINE_END = /\u00ad[ \t]*[\r\n\u2028][\r\n \t]*/g;
/** An accent or a prime in place of the apostrophe. */
const ODD_CLITIC = /^(?:n[´`ʼ′]t|[´`ʼ′](?:[sdm]|re|ve|ll))$/i;
/** Word's bullets are letters of the Symbol and Wingdings fonts, in a private area of Unicode. */
const PRIVATE_BULLET = /^[\uf020-\uf0ff]$/;

export class WordView {
  private respellings?: Respelling[];

  constructor(private readonly known: KnownWords) {}

  of(typed: readonly string[]): string[] {
    const words: string[] = [];
    for (const word of typed)
      words.push(UNUSUAL.test(word) ? this.joinLines(this.respell(word)) : word);
    const read = words.slice();
    for (let i = 1; i < words.length; i++) read[i] = this.clitic(words, i) ?? words[i];
    if (words.length > 0 && this.isBullet(words[0], words.at(1))) read[0] = '•';
    return read;
  }

  /** A word broken at a line's end loses its hyphen, unless it looks like a compound. */
  private joinLines(word: string): string {
    if (word.search(LINE_END) < 0) return word;
    const has = (part: string): boolean =>
      this.known.has(part) || this.known.has(part.toLowerCase());
    const joined = word.replace(LINE_END, '');
    const hyphenated = word.replace(LINE_END, '$1');
    if (has(joined)) return joined;
    const isCompound = hyphenated.split('-').every((part) => part.length > 2 && has(part));
    return isCompound || has(hyphenated) ? hyphenated : joined;
  }

  private respell(word: string): string {
    if (!mayRespell(word) || word === plainSpelling(word, RESPELLINGS)) return word;
    this.respellings ??= foreignRespellings(this.known.list());
    const plain = plainSpelling(word.replace(SOFT_LINE_END, ''), this.respellings) || word;
    // The few entities in a treebank are slips, and tell less than the plain spelling does.
    const isSlip = word.includes('&') && this.known.has(formOf(plain));
    return this.known.has(word) && !isSlip ? word : plain;
  }

  /** Word's second level of bullets is the letter "o", which other languages have as a word. */
  private isBullet(word: string, next = ''): boolean {
    if (word === 'o') return /^\p{Lu}/u.test(next) && this.known.has("n't");
    return PRIVATE_BULLET.test(word) && !this.known.has(word);
  }

  /** The word with its apostrophe, if it is a clitic that the model knows in that spelling. */
  private clitic(words: readonly string[], i: number): string | undefined {
    const word = words[i];
    // "we re - examined"
    if (word.length > 3 || words.at(i + 1) === '-') return undefined;
    const isOdd = ODD_CLITIC.test(word) && !this.known.has(word);
    const mended = isOdd ? word.replace(/[´`ʼ′]/, "'") : withApostrophe(words[i - 1], word);
    return mended !== undefined && this.known.has(mended.toLowerCase()) ? mended : undefined;
  }
}

/** A Chinese model has learnt from full-width digits, and reads an unknown number by them. */
function foreignRespellings(words: readonly string[]): Respelling[] {
  return RESPELLINGS.filter(({ pattern, normalIn }) => {
    const uses = (word: string): boolean =>
      (mayRespell(word) && word.search(pattern) >= 0) || normalIn?.test(word) === true;
    return words.filter(uses).length < NORMAL_SHARE * words.length;
  });
}

/**
 * The positions of the curly single quotes that open a quotation, each with that of the one that
 * closes it, or -1. After a word in -s that mark may be a possessive, so another is preferred.
 */
export function singleQuotations(words: readonly string[]): Map<number, number> {
  const quotations = new Map<number, number>();
  // In German, ‚ opens and ‘ closes.
  if (!words.includes('‘') || words.includes('‚')) return quotations;
  let open = -1;
  words.forEach((word, i) => {
    if (word === '‘' && i < words.length - 1) quotations.set((open = i), -1);
    if (open < 0 || (word !== '’' && word !== "'")) return;
    quotations.set(open, i);
    if (!/s$/i.test(words[i - 1])) open = -1;
  });
  return quotations;
}
