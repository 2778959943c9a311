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

/** Tells a stem that two languages would hardly share by chance, as they do `a` or `me`. */
export function isTelling(stem: string): boolean {
  return stem.length >= 3 || !/\p{L}/u.test(stem);
}

/** The classes that a word backs off to, from wide to narrow: its shape, then with its ending. */
export function classesOf(word: string, isFirst: boolean): string[] {
  const { shape, suffixes } = spellingOf(formOf(word));
  const wide = isFirst ? `^${shape}` : shape;
  return [wide, ...suffixes.slice(0, 3).map((suffix) => `${wide} ${suffix}`)];
}

/** Numbers names in the order in which they are met. */
export class Numbering {
  readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();

  constructor(names: readonly string[] = []) {
    for (const name of names) this.add(name);
  }

  add(name: string): number {
    let number = this.numbers.get(name);
    if (number === undefined) this.numbers.set(name, (number = this.names.push(name) - 1));
    return number;
  }

  /** The name's number, or -1. */
  find(name: string): number {
    return this.numbers.get(name) ?? -1;
  }
}
