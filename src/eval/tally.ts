/** Counts summed over sentences, and the percentages that follow from them. */

export interface BracketScores {
  goldBrackets: number;
  testBrackets: number;
  matchedBrackets: number;
  /** Percentages, from 0 to 100. */
  precision: number;
  recall: number;
  f1: number;
}

/** What can be scored without phrases. */
export interface WordScores {
  sentences: number;
  /** Sentences with no test tree. Their brackets, tags and heads count as missed. */
  failed: number;
  /** The percentage of words, punctuation aside, that have the gold tag. */
  taggingAccuracy: number;
  /** The percentage of them that have the gold head: the unlabelled attachment score. */
  dependencyAccuracy: number;
}

export interface Scores extends BracketScores, WordScores {
  /** The percentage of sentences whose brackets are all right. */
  exactMatch: number;
  /** Test brackets that cross a gold one, on average for a parsed sentence. */
  averageCrossing: number;
  /** The percentage of parsed sentences with no crossing bracket. */
  noCrossing: number;
  /** The percentage of parsed sentences with at most two. */
  twoOrLessCrossing: number;
}

export interface WordCounts {
  failed: boolean;
  words: number;
  correctTags: number;
  correctHeads?: number;
}

export interface SentenceCounts extends WordCounts {
  gold: number;
  test: number;
  matched: number;
  crossing: number;
}

export function sum<Counts>(sentences: Counts[], key: keyof Counts): number {
  return sentences.reduce((total, sentence) => total + Number(sentence[key] ?? 0), 0);
}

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

export function tallyWords(sentences: WordCounts[]): WordScores {
  const words = sum(sentences, 'words');
  return {
    sentences: sentences.length,
    failed: sum(sentences, 'failed'),
    taggingAccuracy: percent(sum(sentences, 'correctTags'), words),
    dependencyAccuracy: percent(sum(sentences, 'correctHeads'), words),
  };
}

export function tally(sentences: SentenceCounts[]): Scores {
  const parsed = sentences.filter(({ failed }) => !failed);
  const exact = parsed.filter(({ gold, test, matched }) => matched === gold && matched === test);
  const crossingUpTo = (most: number): number =>
    percent(parsed.filter(({ crossing }) => crossing <= most).length, parsed.length);
  return {
    ...tallyWords(sentences),
    ...bracketScores(sum(sentences, 'gold'), sum(sentences, 'test'), sum(sentences, 'matched')),
    exactMatch: percent(exact.length, sentences.length),
    averageCrossing: sum(parsed, 'crossing') / Math.max(1, parsed.length),
    noCrossing: crossingUpTo(0),
    twoOrLessCrossing: crossingUpTo(2),
  };
}
