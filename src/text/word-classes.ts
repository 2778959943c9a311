/** The small classes of English words by which the ends of sentences are told. */
import { wordSet } from './characters.js';

/** Capitalised, these far more often open a sentence than continue a name. */
const OPENERS = wordSet(`
  the a an this that these those there here it its he she we they you his her our their my your
  but and so yet or nor if in on at as for to by with from of when while what why how who where which
  however then now after before during since because although though unless until once despite
  some many most all both each every no not none nobody nothing everyone everything someone
  one two several such other others another neither either also thus therefore hence meanwhile
  moreover furthermore instead still later today yesterday tomorrow according please thanks thank
  yes let is are was were do does did don didn can could would should has have had
  under over between among about through within without like unlike even only just perhaps maybe
  mr mrs ms dr`);

/** A sentence hardly ever ends in one of these. */
const LEADING = wordSet(`
  the a an and or but nor of to in on at by for with from as than that into onto between under
  his her its our their my your whose is are was were be been has had said says called named
  if when while because where which who & -`);

/** A letter after one of these names a kind, and is nobody's initial. */
const LETTERED = wordSet(`
  vitamin plan type group war figure fig. table appendix annex exhibit section part grade phase class
  hepatitis model option point stage level series chromosome panel title schedule category °`);

/** The verbs that open a step of a recipe. */
const STEPS = wordSet(`
  add stir mix bake cook beat whisk pour heat boil simmer serve let place put set bring cover remove
  drain season combine blend chill cut chop spread sprinkle top use shake repeat store keep take`);

const FIRST_WORD = /^["'“‘(*_]*(\p{Lu}\p{Ll}*)(?![\p{L}\p{N}-])(.?)/u;
const SPEECH =
  /^(?:I|(?:\p{Lu}[\p{L}.'’-]{1,20} ){0,2}\p{Lu}[\p{L}'’-]{1,20}) (?:said|says?|(?:ask|shout|yell|answer|whisper|exclaim|demand|scream|mutter|call|wonder)(?:s|ed)?|cried|replied)(?:[.,;:]| \w+ly\b| \p{Extended_Pictographic}| *$)/u;

export function isOpener(text: string): boolean {
  const [, word = '', after = ''] = FIRST_WORD.exec(text) ?? [];
  if (word.length === 1 && after === '.') return false;
  return OPENERS.has(word.toLowerCase()) || (after === ',' && /.{5}ly$/.test(word));
}

export function opensStep(text: string): boolean {
  return STEPS.has(FIRST_WORD.exec(text)?.[1].toLowerCase() ?? '');
}

export function leadsOn(word: string): boolean {
  return LEADING.has(word);
}

export function takesLetter(word: string): boolean {
  return LETTERED.has(word.toLowerCase());
}

/** Whether the text starts as "Ann asked." does after a quotation. */
export function namesSpeaker(text: string): boolean {
  return SPEECH.test(text) && !/^(?:He|She|They|We|Then)\b/.test(text);
}
