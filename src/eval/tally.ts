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

/** How far the gold and the test trees agree on things of one kind. */
export interface AnnotationScores {
  /** How many the gold trees have. */
  gold: number;
  /** How many the test trees have. */
  test: number;
  /** How many are in both. */
  matched: number;
  /** The percentage of the test trees' that match. */
  precision: number;
  /** The percentage of the gold trees' that are matched. */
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
  /** If both sides have Universal Dependencies: the percentage of all words with the gold head. */
  uas?: number;
  /** The percentage of all words that also have the gold relation, whatever its subtype. */
  las?: number;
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
  /** If both sides have function tags: those on the brackets that both have. */
  functionTags?: AnnotationScores;
  /** If both sides have empty elements: by kind, label and position. */
  emptyElements?: AnnotationScores;
  /** The same, where the label and span of any antecedent must be right too. */
  antecedents?: AnnotationScores;
}

export type MatchCounts = Pick<AnnotationScores, 'gold' | 'test' | 'matched'>;

const ROLES = ['functionTags', 'emptyElements', 'antecedents'] as const;

export interface RoleCounts extends Partial<Record<(typeof ROLES)[number], MatchCounts>> {
  attachments?: {
    /** All the words, punctuation included. */
    words: number;
    /** Those with the gold head. */
    heads: number;
    /** Those with the gold relation too. */
    relations: number;
    /** Those in a tree whose labels are not Penn's, which gives no relations. */
    foreign: number;
    /** The gold relations that say more than `dep`. */
    goldLabels: number;
    /** The test relations that do. */
    testLabels: number;
  };
}

export interface SentenceCounts extends RoleCounts {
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

function matchScores({ gold, test, matched }: MatchCounts): AnnotationScores {
  const { precision, recall, f1 } = bracketScores(gold, test, matched);
  return { precision, recall, f1, gold, test, matched };
}

function sum<Counts extends Record<string, number>>(a: Counts | undefined, b: Counts): Counts {
  return Object.fromEntries(Object.keys(b).map((key) => [key, (a?.[key] ?? 0) + b[key]])) as Counts;
}

const SUMMED = ['words', 'correctTags', 'correctHeads', 'gold', 'test', 'matched'] as const;

/** Running sums, so that memory does not grow with the number of sentences. */
export class Tally {
  /** Each count, summed over the sentences. */
  readonly sums = { ...NO_COUNTS, correctHeads: 0 };
  /** The same for the roles that any sentence has had. */
  private readonly roles: RoleCounts = {};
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
    const { roles } = this;
    for (const role of ROLES) if (counts[role]) roles[role] = sum(roles[role], counts[role]);
    if (counts.attachments) roles.attachments = sum(roles.attachments, counts.attachments);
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
    const {
      words = 0,
      heads = 0,
      relations = 0,
      foreign = 0,
      goldLabels,
      testLabels,
    } = this.roles.attachments ?? {};
    return {
      sentences,
      failed: sentences - this.parsed,
      taggingAccuracy: percent(sums.correctTags, sums.words),
      dependencyAccuracy: percent(sums.correctHeads, sums.words),
      ...(goldLabels && testLabels && foreign < words / 2
        ? { uas: percent(heads, words), las: percent(relations, words) }
        : {}),
    };
  }

  scores(): Scores {
    const { parsed, sums } = this;
    const roles = ROLES.flatMap((role) => {
      const counts = this.roles[role];
      return counts?.gold && counts.test ? [[role, matchScores(counts)] as const] : [];
    });
    return {
      ...this.wordScores(),
      ...bracketScores(sums.gold, sums.test, sums.matched),
      exactMatch: percent(this.exact, this.sentences),
      averageCrossing: sums.crossing / Math.max(1, parsed),
      noCrossing: percent(this.noCrossing, parsed),
      twoOrLessCrossing: percent(this.fewCrossing, parsed),
      ...Object.fromEntries(roles),
    };
  }
}
