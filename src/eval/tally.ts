/** Counts summed over sentences, and the percentages that follow from them. */

export interface BracketScores {
  /** How many brackets the gold trees have. */
  goldBrackets: number;
  /** How many brackets the test trees have. */
  testBrackets: number;
  /** How many brackets are in both. */
  matchedBrackets: number;
  /** The percentage of the test brackets that match, from 0 to 100. */
  precision: number;
  /** The percentage of the gold brackets that are matched. */
  recall: number;
  /** The harmonic mean of precision and recall. */
  f1: number;
}

/** What can be scored without phrases. */
export interface WordScores {
  /** How many sentences were scored, failed ones included. */
  sentences: number;
  /** Sentences with no test tree. Their brackets, tags and heads count as missed. */
  failed: number;
  /** The percentage of words, punctuation aside, that have the gold tag. */
  taggingAccuracy: number;
  /**
   * The percentage of words, punctuation aside, with the gold head: the unlabelled attachment
   * score.
   */
  dependencyAccuracy: number;
}

/** The scores of a set of sentences. A percentage of nothing is 0. */
export interface Scores extends BracketScores, WordScores {
  /** The percentage of sentences whose brackets are all right. */
  exactMatch: number;
  /** Test brackets that cross a gold one, on average for a parsed sentence. */
  averageCrossing: number;
  /** The percentage of parsed sentences with no crossing bracket. */
  noCrossing: number;
  /** The percentage of parsed sentences with at most two crossing brackets. */
  twoOrLessCrossing: number;
}

export interface SentenceCounts {
  /** Whether there is no test tree. */
  failed: boolean;
  /** The words that count. */
  words: number;
  /** Those with the gold tag. */
  correctTags: number;
  /** Those with the gold head. EVALB does not count them. */
  correctHeads?: number;
  /** The gold brackets. */
  gold: number;
  /** The test brackets. */
  test: number;
  /** The brackets in both. */
  matched: number;
  /** The test brackets that cross a gold one. */
  crossing: number;
}

export const NO_COUNTS: SentenceCounts = {
  ...{ failed: false, words: 0, correctTags: 0 },
  ...{ gold: 0, test: 0, matched: 0, crossing: 0 },
};

export function percent(part: number, whole: number): number {
  return whole === 0 ? 0 : (100 * part) / whole;
}

export function bracketScores(gold: number, test: number, matched: number): BracketScores {
  return {
    precision: percent(matched, test),
    recall: percent(matched, gold),
    f1: percent(2 * matched, gold + test),
    goldBrackets: gold,
    testBrackets: test,
    matchedBrackets: matched,
  };
}

const SUMMED = ['words', 'correctTags', 'correctHeads', 'gold', 'test', 'matched'] as const;

/** Running sums, so that memory does not grow with the number of sentences. */
export class Tally {
  /** Each count, summed over the sentences. */
  readonly sums = { ...NO_COUNTS, correctHeads: 0 };
  /** How many were added. */
  private sentences = 0;
  /** Those with a test tree. */
  private parsed = 0;
  /** Those whose brackets all match. */
  private exact = 0;
  /** Those with no crossing bracket. */
  private noCrossing = 0;
  /** Those with at most two. */
  private fewCrossing = 0;

  add(counts: SentenceCounts): void {
    this.sentences++;
    for (const key of SUMMED) this.sums[key] += counts[key] ?? 0;
    if (counts.failed) return;
    const { gold, test, matched, crossing } = counts;
    this.parsed++;
    this.sums.crossing += crossing;
    if (matched === gold && matched === test) this.exact++;
    if (crossing === 0) this.noCrossing++;
    if (crossing <= 2) this.fewCrossing++;
  }

  wordScores(): WordScores {
    const { sentences, sums } = this;
    return {
      sentences,
      failed: sentences - this.parsed,
      taggingAccuracy: percent(sums.correctTags, sums.words),
      dependencyAccuracy: percent(sums.correctHeads, sums.words),
    };
  }

  scores(): Scores {
    const { parsed, sums } = this;
    return {
      ...this.wordScores(),
      ...bracketScores(sums.gold, sums.test, sums.matched),
      exactMatch: percent(this.exact, this.sentences),
      averageCrossing: sums.crossing / Math.max(1, parsed),
      noCrossing: percent(this.noCrossing, parsed),
      twoOrLessCrossing: percent(this.fewCrossing, parsed),
    };
  }
}
