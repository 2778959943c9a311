/**
 * Whether a hyphen at the end of a line breaks one English word ("an-nounced") or joins two
 * ("well-known"). The first is far more common, so it takes a sign to decide for the second.
 * A compound that is missed stays one token, which a model still reads with its hyphen.
 */
import { wordSet } from './characters.js';

const FIRST_PARTS = wordSet(`
  self well half high low long short full first second third fourth one two three four five six
  seven eight nine twelve twenty thirty forty fifty sixty seventy eighty ninety double single middle
  upper lower higher near large small big old open close fast slow hard soft deep wide good best
  better great world year right left white black blue green dark gray grey free much
  newly same medium government community energy family decision problem wild`);

const SECOND_PARTS = wordSet(`
  based related known called oriented specific dependent independent induced mediated driven free
  term level scale class year month hour minute century looking shaped minded eyed faced
  handed hearted colored coloured sized owned funded powered focused centered centred friendly
  sensitive intensive efficient effective resistant making paying growing producing sharing saving
  income risk rich quality made time like party speed cost wage price range`);

/** Endings that follow a first part without a hyphen. */
const SUFFIX =
  /^(?:ly|e[drns]|ers|est|ings?|ness|less|ful|ish|i[tsz]\w+|ment\w*|al|ary|t?ies|t[yh]s?|t?een\w*|e?(?:ne[ds]?|nings?)|ens|ger|gest|z(?:e[rs]?|ing)|ered|e[ov]\w+|ages?|atic|wards?|fully)$/;

/** Words that the lists above would take for compounds. */
const CLOSED = wordSet(`
  anytime asterisk bedtime bestseller blackberry blackboard blackmail blackout blacksmith
  blueberry blueprint businesslike childlike conveyed correlated daytime dislike
  disoriented downtime emphasized firsthand freedom freelance freeway goodbye goodwill greenhouse
  halfway handmade hardship hardware hardwood highlight highlighted highway homemade inequality
  interdependent interrelated lifetime lowercase lunchtime maritime meantime nighttime nonspecific
  oneself onerous overlooking overtime pastime peacetime renowned secondhand shortcoming shortcut
  shortfall shorthand slowdown smallpox softball software sometime surfaced surveyed synthesized
  wartime widespread wilderness wildfire wildlife worldview worldwide`);

/** These stand within a phrase such as "state-of-the-art", or after "pre-" in "pre- and post-war". */
export const PHRASE_WORDS = wordSet('the and to a of');

/**
 * @param isWithin whether a hyphen stands before `left`
 * @param following the text after `right`
 */
export function isBrokenWord(
  left: string,
  right: string,
  isWithin: boolean,
  following: string,
): boolean {
  const isCapitals = /^\p{Lu}{2,}$/u.test(left) && /^\p{Lu}{2,}$/u.test(right);
  if (!isCapitals && !(/^\p{L}*\p{Ll}$/u.test(left) && /^\p{Ll}{2}/u.test(right))) return false;
  const [first, second] = [left.toLowerCase(), right.toLowerCase()];
  const isLink = (word: string): boolean =>
    PHRASE_WORDS.has(word) || /^(?:in|by|or|on)$/.test(word);
  if ((isWithin && isLink(first)) || (isLink(second) && /^(?: \p{L}+)?-/u.test(following))) {
    return false;
  }
  const word = first + second;
  const singular = word.replace(/ies$/, 'y').replace(/s$/, '');
  if (SUFFIX.test(second) || CLOSED.has(word) || CLOSED.has(singular)) return true;
  return !FIRST_PARTS.has(first) && !(first.length > 2 && SECOND_PARTS.has(second));
}
