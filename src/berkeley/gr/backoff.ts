/**
 * Estimates what the text form leaves out of a lexicon: how likely a form is with a tag that is not
 * listed for it. read-lexicon.ts gives the formulas. They need the words' counts, which follow from
 * the expected counts of the tags because a signature's probabilities, times the counts of their
 * tags, sum to 1.
 */
import type { Backoff, Emissions } from './grammar.js';
import { FREQUENT_WEIGHT } from './read-lexicon.js';

/** The back-off is estimated from words seen at most this often, as by default in the trainer. */
const RARE = 20;
/** Words seen more often than this get almost none of it. */
const FREQUENT = 100;
/** The back-off's weight for all other words. */
const RARE_WEIGHT = 0.1;
/** Its weight for a signature, as if some hundreds of words had it. */
const SIGNATURE_SHARE = 1e-3;

/** For each form, how often it occurs in a tree. */
function frequencies(lists: Emissions[], expected: readonly Float32Array[]): Map<string, number> {
  const found = new Map<string, number>();
  for (const listed of lists) {
    listed.forms.forEach((form, index) => {
      const sum = listed
        .read(index)
        .reduce((sum, score, x) => sum + score * expected[listed.tag][x], 0);
      found.set(form, (found.get(form) ?? 0) + sum);
    });
  }
  return found;
}

/** `expected` is by symbol: how often each of its substates occurs in a tree. */
export function estimateBackoff(
  emissions: Emissions[],
  expected: readonly Float32Array[],
): Backoff {
  const wordLists = emissions.filter((listed) => !listed.areSignatures);
  const words = frequencies(wordLists, expected);
  const signatures = frequencies(
    emissions.filter((listed) => listed.areSignatures),
    expected,
  );
  const once = [...(signatures.size > 0 ? signatures : words).values()].sort((a, b) => a - b);
  const trees = 1 / (once[once.length >> 1] || 1);
  const countOf = (word: string): number => words.get(word)! * trees;
  const rareTotal = [...words.keys()]
    .map(countOf)
    .reduce((sum, count) => sum + (count <= RARE ? count : 0), 1);
  const scores = expected.map(({ length }) => new Float64Array(length));
  for (const listed of wordLists) {
    listed.forms.forEach((word, index) => {
      if (countOf(word) > RARE) return;
      listed.read(index).forEach((score, x) => (scores[listed.tag][x] += score / rareTotal));
    });
  }
  const shareOf = (word: string): number =>
    countOf(word) > FREQUENT ? FREQUENT_WEIGHT : RARE_WEIGHT;
  return {
    scores,
    words: new Map([...words.keys()].map((word) => [word, shareOf(word)])),
    signatures: new Map([...signatures.keys()].map((signature) => [signature, SIGNATURE_SHARE])),
  };
}
