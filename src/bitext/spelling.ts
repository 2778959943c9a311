/** What the bitext models see of a word, in any language. Stored models depend on this file. */
import { formOf, spellingOf } from '../grammar/word-forms.js';

const STEM_LETTERS = 4;

export function lowerForm(word: string): string {
  return formOf(word).toLowerCase();
}

/** The first letters, without accents. Words of two languages with one stem are often cognates. */
export function stemOf(word: string): string {
  const bare = lowerForm(word)
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '');
  return /\d/.test(bare)
    ? bare
    : [...bare.slice(0, 2 * STEM_LETTERS)].slice(0, STEM_LETTERS).join('');
}

/** Whether two languages are unlikely to share this stem by chance. They do share `a` and `me`. */
export function isDistinctive(stem: string): boolean {
  return stem.length >= 3 || !/\p{L}/u.test(stem);
}

/** The classes that a word backs off to, from wide to narrow: its shape, then with its ending. */
export function classesOf(word: string, isFirst: boolean): string[] {
  const { shape, suffixes } = spellingOf(formOf(word));
  const wide = isFirst ? `^${shape}` : shape;
  return [wide, ...suffixes.slice(0, 3).map((suffix) => `${wide} ${suffix}`)];
}
