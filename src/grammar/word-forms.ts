/**
 * What a model sees of a word: its form, with the spellings of quotes and brackets made one, and
 * features of that form, as 32-bit keys. Nothing here belongs to one language or script.
 * Stored models depend on every detail of this file.
 */

const SPELLINGS = new Map([
  ...['``', "''", '“', '”', '„', '‘‘', '’’'].map((quote): [string, string] => [quote, '"']),
  ['`', "'"],
  ['…', '...'],
  ['—', '--'],
  ['-LRB-', '('],
  ['-RRB-', ')'],
  ['-LSB-', '['],
  ['-RSB-', ']'],
  ['-LCB-', '{'],
  ['-RCB-', '}'],
]);

/** How many places from its guess `findKey` looks first. */
const NEAR = 24;

const RESPELLED = /[‘’]|-[LR]RB-|[\u0300-\u036f]/u;

export function formOf(word: string): string {
  const spelling = SPELLINGS.get(word);
  if (spelling !== undefined) return spelling;
  if (!RESPELLED.test(word)) return word;
  return word.normalize().replace(/[‘’]/g, "'").replaceAll('-LRB-', '(').replaceAll('-RRB-', ')');
}

export function capitalize(form: string): string {
  return form.charAt(0).toUpperCase() + form.slice(1);
}

/**
 * The first word is always capitalised, and a quotation mark closes if another is open or nothing
 * follows it. So neither the first word's case nor the style of the marks changes a parse.
 */
export function sentenceForms(words: readonly string[]): string[] {
  let isQuoting = false;
  const forms: string[] = [];
  for (let i = 0; i < words.length; i++) {
    const form = formOf(words[i]);
    if (form === '"') {
      isQuoting = !isQuoting && i < words.length - 1;
      forms.push(isQuoting ? '``' : "''");
    } else forms.push(i === 0 ? capitalize(form) : form);
  }
  return forms;
}

/** The form in lower case or, if it is that already, capitalised. */
export function otherCase(form: string): string {
  const lower = form.toLowerCase();
  return lower === form ? capitalize(form) : lower;
}

/** FNV-1a over UTF-16 code units. Given the key of a text `before` it, the key of the two joined. */
export function keyOf(text: string, before = 0x811c9dc5): number {
  let hash = before | 0;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/**
 * The place of a key in a sorted list, or -1. Keys are spread evenly, so two guesses from the key's
 * size come within a few places of it, and spare the cache most steps of a binary search.
 */
export function findKey(keys: Uint32Array, key: number): number {
  const last = keys.length - 1;
  if (last < 0) return -1;
  const density = last / 2 ** 32;
  const first = (key * density) | 0;
  const guess = Math.max(0, Math.min(last, (first + (key - keys[first]) * density) | 0));
  let low = Math.max(0, guess - NEAR);
  let high = Math.min(last, guess + NEAR);
  if (keys[low] >= key) low = 0;
  if (keys[high] < key) high = last;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (keys[middle] < key) low = middle + 1;
    else high = middle;
  }
  return keys[low] === key ? low : -1;
}

function kindOf(character: string): string {
  if (character >= 'a' && character <= 'z') return 'x';
  if (/[\p{Lu}\p{Lt}]/u.test(character)) return 'X';
  if (/\p{Ll}/u.test(character)) return 'x';
  if (/\p{N}/u.test(character)) return '9';
  if (/\p{L}/u.test(character)) return 'o';
  return /\p{M}/u.test(character) ? '' : character;
}

/** `McCoy-2` is `XxXx-`. Runs collapse, but not in scripts without case, where length tells more. */
function shapeOf(form: string): string {
  let shape = '';
  for (const character of form.slice(0, 32)) {
    const kind = kindOf(character);
    if (kind === 'o' || !shape.endsWith(kind)) shape += kind;
    if (shape.length >= 5) break;
  }
  return shape;
}

export interface Spelling {
  /** The form in lower case. */
  lower: string;
  /** Its kinds of characters, such as `Xx`. */
  shape: string;
  /** Of `lower`: 1 to 3 characters long, as far as it has that many. */
  prefixes: string[];
  /** Of `lower`: 1 to 4 characters long, as far as it has that many. */
  suffixes: string[];
}

export function spellingOf(form: string): Spelling {
  const lower = form.toLowerCase();
  const prefixes: string[] = [];
  const suffixes: string[] = [];
  for (let end = 0; end < lower.length && prefixes.length < 3;) {
    end += lower.codePointAt(end)! > 0xffff ? 2 : 1;
    prefixes.push(lower.slice(0, end));
  }
  for (let start = lower.length; start > 0 && suffixes.length < 4;) {
    start -= start > 1 && lower.codePointAt(start - 2)! > 0xffff ? 2 : 1;
    suffixes.push(lower.slice(start));
  }
  return { lower, shape: shapeOf(form), prefixes, suffixes };
}
