/**
 * Notices files of the text form that were cut short. They have no length or end mark, but the rules
 * of a phrase's substate sum to about 1, and so do the words of a tag's.
 */
import type { BerkeleyGrammar } from '../gr/grammar.js';

/**
 * A symbol is short of rules or words if its substates have less than this on average. Whole files
 * lack a little: rare rules are pruned, a rule from a substate to itself is not written, and smoothing
 * moves probability to unknown words.
 */
const LEAST_SUM = { rules: 0.9, words: 0.5 };

/** `ruleSums` has, for each name, the probabilities of all the lines that have it as their parent. */
export function incompleteness(
  { symbols, lexicon }: BerkeleyGrammar,
  ruleSums: ReadonlyMap<string, number>,
  prefix: string,
): string | undefined {
  const sums = symbols.map(({ name, isPhrase }) => (isPhrase ? (ruleSums.get(name) ?? 0) : 0));
  for (const listed of lexicon.emissions) {
    for (let form = 0; form < listed.forms.length; form++) {
      for (const probability of listed.read(form)) sums[listed.tag] += probability;
    }
  }
  const short = symbols
    .map(({ name, isPhrase, substates }, s) => ({ name, isPhrase, sum: sums[s] / substates }))
    .filter(({ isPhrase, sum }) => sum < LEAST_SUM[isPhrase ? 'rules' : 'words']);
  if (short.length === 0) return undefined;

  // A tag that has lost all its words looks like a phrase without rules. A cut grammar shows in the
  // root or in a phrase that has only some of its rules.
  const phrase = short.find(
    ({ name, isPhrase, sum }) => isPhrase && (sum > 0 || name === symbols[0].name),
  );
  const { name, sum } = phrase ?? short[0];
  const others = short.length > 1 ? `, and ${short.length - 1} more symbols fall short` : '';
  const fault = `"${name}" sum to ${sum.toFixed(2)}, not 1${others}`;
  if (phrase) return `${prefix}.grammar: the rules of ${fault}; the file may be cut short`;
  return `${prefix}.lexicon: the words and rules of ${fault}; this file or ${prefix}.grammar may be cut short`;
}
