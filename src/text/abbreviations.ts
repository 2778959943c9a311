/**
 * English abbreviations: whether a full stop belongs to the word before it.
 * The tokenizer and the sentence splitter both ask here, so they cannot disagree.
 */
import { wordSet } from './characters.js';

/**
 * `title` leads into what follows ("Dr."). `other` may also end a sentence ("Inc."), and `closing`
 * does so before any capital ("etc."). A `unit` follows a number, and a name may follow it ("oz.").
 */
export type Abbreviation = 'title' | 'other' | 'closing' | 'unit';

const TITLES = wordSet(`
  mr mrs ms mx messrs mme mlle dr drs prof profs sgt cpl pvt lt capt cmdr cdr supt insp mt
  msgr revd v vs cf viz e.g i.e eg ie qtd approx attn a.k.a`);

const CLOSING = wordSet(`
  etc ibid ff wk wks oz lb lbs hr hrs yr yrs tbsp tsp misc
  jan feb apr jun jul aug sep sept oct nov dec`);

/** Customary units. Metric ones take no stop. */
const UNITS = wordSet(`
  oz ozs lb lbs tbsp tbsps tbs tbl tsp tsps c pt pts qt qts gal gals pkg pkgs pkt doz in yd yds
  hr wk yr`);
const QUANTITY = /^[($]?(?:[\d.,/–-]*[\d¼-¾⅓-⅞]|fl\.?)$/i;

const OTHERS = wordSet(`
  inc corp ltd bros plc pty jr sr esq dept univ assn assoc inst st ave blvd rd hwy ft sq
  tue tues thu thur thurs fri
  esp incl excl resp govt intl natl eds mfg bldg asst avg sp spp subsp fl cu
  depts mgmt mgr dist twp pkwy
  ariz calif colo conn fla ga kan ky md mich minn neb nev okla tenn va vt wis wyo`);

/** These are ordinary words, or units, in lower case. */
const CAPITALISED_TITLES = wordSet(`
  gen gov sen sens rep reps rev hon col maj adm brig pres fr det atty amb rt`);
const CAPITALISED_OTHERS = wordSet(`
  co mon ill mass pa ore ala ind mo la del mont ont cir ct supp stat div
  id civ crim cong reg acad biol chem phys sci proc med res soc mol eng int lett psychol
  educ admin agric amer natl comm commn cmte coll hosp mun sch serv servs svc svcs ctr cnty dev
  econ elec engr envtl indus mfr mfrs pharm transp util sys ins fin auth bd gov't dep't ass'n nat'l
  evid bankr const amend regs sess exec ord pub cl subd subsec cert aff'd rptr jud prac
  appl biochem biophys clin comput environ epidemiol exp genet geol hist immunol ling microbiol
  natl neurosci nutr oncol pathol pharmacol philos physiol sociol surg theor trans virol zool`);
/** These are also words or names, and so count only within a citation. */
const CITED = wordSet(
  'fed app am ann cal tex wash miss gen bus lab pen fam com mag bull nat crit math',
);
/** What goes on with a citation or a name: "Educ. & Sci.", "Code Ann. § 12". */
const CONTINUES_NAME = /^(?:& |§|¶)/;

const BEFORE_NUMBERS = wordSet(`
  no nos p pp pg fig figs vol vols ch chap sec secs sect art para eq eqs eqn ref refs tab op ex ext
  tel est c ca b d fl mar wed sat sun ver apt ste rm pt suppl min max rs chr`);

/** Clipped words, which are told from a sentence's last by the small letter that follows. */
const CLIPPED = wordSet(`
  temp appt max min sec est vol gal doz tel ed trans orig prob mo fig ref abbr adj adv illus ca`);

/** "5", "(3)", "S1", "II" and "2a" all number things. */
const NUMBER = /^(?:\(?[\d+#§$£€]|[A-Z]{1,3}[-_]?\d|[IVX]{2,}\b|[A-HJ-Z][.,)])/;
const ACRONYM = /^(?:(?:\p{Lu}\p{Ll}?|\p{Ll})\.)+\p{L}$/u;
const CONSONANTS = /^(?!hm|mm|brr|pls|plz|thx|btw|tv|ppl|smh|tbh)[b-df-hj-np-tv-xz]{2,5}$/;
/** What a time of day leads into: a day, a month or a zone. */
const AFTER_TIME =
  /^(?:(?:Mon|Tues|Wednes|Thurs|Fri|Satur|Sun)day|Jan|Feb|March|Apr|May|Ju[nl]|Aug|Sep|Oct|Nov|Dec|(?:East|West)ern|Central|Pacific|Mountain|\p{Lu}{2}|\p{Lu}\p{L}+(?: \p{Lu}\p{L}+)? [Tt]ime)/u;
const LONGEST = 16;

/**
 * @param word the text before the full stop
 * @param following the start of the next word, or '' when there is none
 * @param earlier the word before, if it is known
 */
export function abbreviation(
  word: string,
  following: string,
  earlier = '',
): Abbreviation | undefined {
  if (word.length > LONGEST) return undefined;
  const lower = word.toLowerCase();
  const capitalised = word !== lower;
  if (TITLES.has(lower) || (capitalised && CAPITALISED_TITLES.has(lower))) {
    // Milliseconds, an illness and a Roman numeral, unless a name is set in capitals.
    if (word === 'ms') return 'closing';
    return /^(?:MS|MT|V|IE|DR|MR)$/.test(word) ? 'other' : 'title';
  }
  if (BEFORE_NUMBERS.has(lower) && NUMBER.test(following)) return 'title';
  if (capitalised && word.length <= 7 && CONTINUES_NAME.test(following)) return 'title';
  if (capitalised && CITED.has(lower) && isCitation(following, earlier)) return 'other';
  if (UNITS.has(word.length > 2 ? lower : word) && QUANTITY.test(earlier)) return 'unit';
  if (/^[ap]\.m$/.test(lower)) return AFTER_TIME.test(following) ? 'other' : 'closing';
  if (CLOSING.has(lower) || (!capitalised && ACRONYM.test(word))) return 'closing';
  if (OTHERS.has(lower) || (capitalised && CAPITALISED_OTHERS.has(lower))) return 'other';
  if (word === 'al' || ACRONYM.test(word) || (capitalised && word.length === 1)) return 'other';
  const isShort =
    word.length === 1 ? /\p{L}/u.test(word) : CONSONANTS.test(word) || CLIPPED.has(word);
  return isShort && /^[\p{Ll}(]/u.test(following) ? 'closing' : undefined;
}

/** Whether an abbreviation that is no title stands on either side. */
function isCitation(following: string, earlier: string): boolean {
  const [next, last] = [following, earlier].map(
    (text) => /^(\p{Lu}[\p{Ll}']*)\./u.exec(text)?.[1].toLowerCase() ?? '',
  );
  const isListed = (word: string): boolean =>
    [CITED, OTHERS, CAPITALISED_OTHERS].some((set) => set.has(word));
  return next.length === 1 || isListed(next) || isListed(last) || (!!last && /^\d/.test(following));
}

/** Whether it takes the next word to tell if this is an abbreviation, as it does for "No". */
export function dependsOnNext(word: string): boolean {
  return (
    (word !== word.toLowerCase() && CITED.has(word.toLowerCase())) ||
    ['1', 'a'].some((next) => abbreviation(word, next) !== abbreviation(word, ''))
  );
}
