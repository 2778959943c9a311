/**
 * English contractions typed without their apostrophe. The tokenizer cuts them as it cuts the
 * usual spelling, and the models read the second token as if it had the apostrophe.
 */

/** What each clitic follows, less the pairs that spell a word: "its", "were", "well", "shed". */
const HOSTS = {
  nt: 'ca|wo|ai|sha|do|does|did|is|are|was|were|has|have|had|could|would|should|must|need|might',
  s: 'that|what|there|here|where|who|how|he|she|everyone|everybody|someone|somebody',
  re: 'you|they',
  ve: 'i|you|we|they|who|could|would|should|must|might',
  ll: 'you|they|it|that|there|who',
  d: 'you|they|he|it|that|who',
  m: 'i',
};

/** By contraction, the length of its host. */
const HOST_LENGTHS = new Map(
  Object.entries(HOSTS).flatMap(([clitic, hosts]) =>
    hosts.split('|').map((host): [string, number] => [host + clitic, host.length]),
  ),
);
/** "IM" and "HES" are more often acronyms. */
const ACRONYM = /^[A-Z]{2,3}$/;

/** The length of "you" in "youre", or 0 if the word is no such contraction. */
export function hostLength(word: string): number {
  const length = HOST_LENGTHS.get(word.toLowerCase()) ?? 0;
  return length > 0 && ACRONYM.test(word) ? 0 : length;
}

/** "'re" for "re" after "you"; undefined unless the two words are such a contraction. */
export function withApostrophe(host: string, clitic: string): string | undefined {
  if (clitic.length > 2 || host === '' || hostLength(host + clitic) !== host.length) return;
  return /^nt$/i.test(clitic) ? `${clitic[0]}'${clitic[1]}` : `'${clitic}`;
}
