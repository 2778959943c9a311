/** The alignment error rate of Och and Ney 2003, over a corpus. */
import type { Link, WordPair } from '../pair.js';

/** How well a word alignment agrees with a gold one. */
export interface AlignmentScores {
  /** The percentage of the links found that are sure or possible. */
  precision: number;
  /** The percentage of the sure links that were found. */
  recall: number;
  /** The alignment error rate, in percent. */
  errorRate: number;
}

export function scoreAlignments(
  gold: readonly WordPair[],
  found: readonly (readonly Link[])[],
): AlignmentScores {
  let [guessed, wanted, sureHits, possibleHits] = [0, 0, 0, 0];
  gold.forEach(({ links = [], possible = [] }, pair) => {
    const [sure, allowed, guesses] = [links, [...links, ...possible], found[pair]].map(
      (list) => new Set(list.map(String)),
    );
    guessed += guesses.size;
    wanted += sure.size;
    for (const guess of guesses) {
      sureHits += Number(sure.has(guess));
      possibleHits += Number(allowed.has(guess));
    }
  });
  const percent = (part: number, whole: number): number => (whole > 0 ? (100 * part) / whole : 100);
  return {
    precision: percent(possibleHits, guessed),
    recall: percent(sureHits, wanted),
    errorRate: 100 - percent(sureHits + possibleHits, guessed + wanted),
  };
}
