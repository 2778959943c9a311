/**
 * English abbreviations: whether a full stop belongs to the word before it.
 * The tokenizer and the sentence splitter both ask here, so they cannot disagree.
 */

/** `title` leads into what follows ("Dr."); `other` may also end a sentence ("etc."). */
export type Abbreviation = 'title' | 'other';

const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));

const TITLES = words(`
  mr mrs ms messrs mme mlle dr drs prof sgt cpl pvt lt capt cmdr supt insp mt
  v vs cf viz e.g i.e qtd approx`);

const OTHERS = words(`
  etc inc corp ltd bros plc jr sr esq dept univ assn st ave blvd rd hwy ft ibid ff
  jan feb apr jun jul aug sep sept oct nov dec tue tues thu thur thurs fri
  oz lb lbs hr hrs yr yrs sq tbsp tsp misc esp incl govt intl eds
  ariz calif colo conn fla ga kan ky md mich minn neb nev okla tenn va vt wis wyo`);

/** These are ordinary words in lower case. */
const CAPITALISED_TITLES = words('gen gov sen rep rev hon col maj adm pres fr');
const CAPITALISED_OTHERS = words('co mon ill mass pa ore ala ind mo la del');

const BEFORE_NUMBERS = words(`
  no nos p pp fig figs vol vols ch chap sec art para eq eqs ref refs tab op ex ext tel
  est c ca mar wed sat sun ver apt ste rm`);

const ACRONYM = /^(?:(?:\p{Lu}\p{Ll}?|\p{Ll})\.)+\p{L}$/u;
const LONGEST = 16;

/**
 * @param word the text before the full stop
 * @param following the start of the next word, or '' when there is none
 */
export function abbreviation(word: string, following: string): Abbreviation | undefined {
  if (word.length > LONGEST) return undefined;
  const lower = word.toLowerCase();
  const capitalised = word !== lower;
  if (TITLES.has(lower) || (capitalised && CAPITALISED_TITLES.has(lower))) {
    return word === 'ms' ? undefined : 'title';
  }
  if (BEFORE_NUMBERS.has(lower) && /^[\d(+#]/.test(following)) return 'title';
  if (OTHERS.has(lower) || (capitalised && CAPITALISED_OTHERS.has(lower))) return 'other';
  if (word === 'al' || ACRONYM.test(word) || (capitalised && word.length === 1)) return 'other';
  return undefined;
}

/** Whether the word is an abbreviation only before a number, as "No" is. */
export function dependsOnNumber(word: string): boolean {
  return BEFORE_NUMBERS.has(word.toLowerCase());
}
