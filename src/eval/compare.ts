/**
 * One parse against its gold analysis. For labelled brackets the root and punctuation are left out,
 * and PRT is ADVP, as is usual; unlike in EVALB, gold tags decide what is punctuation in both trees.
 * Dependencies are unlabelled, as in Klein and Manning 2003, section 4.2, the root's word included.
 * roles.ts has the measures of function tags, empty elements and Universal Dependencies.
 */
import { cleanTree } from '../tree/clean.js';
import { HeadFinder, warnOfMissingRules, type HeadOptions } from '../tree/heads.js';
import { withFullLabels } from '../tree/labels.js';
import { leaves, phrase, ROOT, type Leaf, type Tree } from '../tree/tree.js';
import {
  bracketsOf,
  countCrossing,
  matchedBrackets,
  scoredLabel,
  type Bracket,
} from './brackets.js';
import { countAttachments, countRoles } from './roles.js';
import { NO_COUNTS, type SentenceCounts } from './tally.js';
import {
  countWords,
  differentWords,
  firstDifference,
  PUNCTUATION_TAGS,
  type Dependencies,
} from './words.js';

/** The options of `evaluate`. */
export interface EvaluateOptions extends HeadOptions {
  /** Phrase labels whose brackets count in neither tree, such as `NML`. */
  ignoreLabels?: string[];
  /** The gold tags whose words are left out. Default: those of EVALB's COLLINS.prm. */
  punctuationTags?: string[];
  /** Also scores the Universal Dependencies that the two sides' trees give, as `uas` and `las`. */
  ud?: boolean;
}

/** A tree's dependencies are found by head rules. Null is a failed parse. */
export type Analysis = Tree | Dependencies | null;

export interface Comparison {
  /** The gold words, punctuation included. A sentence without any is not scored. */
  length: number;
  /** What this sentence adds to the totals. */
  counts: SentenceCounts;
  /** The gold, test and matched ones; absent if either side has no phrases. */
  brackets?: Bracket[][];
}

/** A cleaned tree: the root's children, and the words under them. */
interface Sentence {
  /** The root's children. */
  phrases: Tree[];
  /** The leaves under them. */
  words: Leaf[];
}

export function isTree(analysis: Analysis): analysis is Tree {
  return analysis !== null && 'children' in analysis;
}

export class Comparer {
  /** Finds the dependencies of trees. */
  private readonly finder: HeadFinder;
  /** The labels whose brackets do not count. */
  private readonly ignored: Set<string>;
  /** The gold tags whose words do not count. */
  private readonly punctuation: Set<string>;

  constructor(private readonly options: EvaluateOptions) {
    this.finder = new HeadFinder(options.headRules);
    this.ignored = new Set(options.ignoreLabels);
    this.punctuation = new Set(options.punctuationTags ?? PUNCTUATION_TAGS);
  }

  /** The trees need not be clean. If the words differ, the error's `place.index` is `index`. */
  compare(gold: Analysis, test: Analysis, index: number): Comparison {
    const { ud = false } = this.options;
    const hasTrees = isTree(gold) && (test === null || isTree(test));
    const comparison = hasTrees
      ? this.compareTrees(withFullLabels(gold), test && withFullLabels(test), index)
      : this.compareWords(this.dependencies(gold), this.dependencies(test), index);
    if (ud || !hasTrees) {
      const arcs = [gold, test].map((one) => (isTree(one) ? withFullLabels(one) : one));
      comparison.counts.attachments = countAttachments(arcs[0], arcs[1], comparison.length, ud);
    }
    return comparison;
  }

  warnOfMissingRules(): void {
    warnOfMissingRules(this.finder, this.options);
  }

  private compareTrees(goldTree: Tree, testTree: Tree | null, index: number): Comparison {
    const [wanted, found] = overSameWords(goldTree, testTree, index);
    const counted = wanted.words.map(({ label }) => !this.punctuation.has(label));
    const labelOf = (label: string): string | undefined => {
      const merged = scoredLabel(label);
      return this.ignored.has(label) || this.ignored.has(merged) ? undefined : merged;
    };
    const gold = bracketsOf(wanted.phrases, counted, labelOf);
    const test = bracketsOf(found.phrases, counted, labelOf);
    const matched = matchedBrackets(gold, test);
    const counts = {
      ...countWords(this.withHeads(wanted), this.withHeads(found), counted),
      gold: gold.length,
      test: test.length,
      matched: matched.length,
      crossing: countCrossing(gold, test),
      ...countRoles(goldTree, testTree, counted, labelOf),
    };
    return { length: counted.length, counts, brackets: [gold, test, matched] };
  }

  private compareWords(wanted: Dependencies, found: Dependencies, index: number): Comparison {
    if (found.words.length > 0 && firstDifference(wanted, found) >= 0) {
      throw differentWords(wanted, found, index);
    }
    const isPunctuation = (tag: string): boolean =>
      this.punctuation.has(tag) || (tag === 'PUNCT' && !this.options.punctuationTags);
    const counted = wanted.words.map(
      ({ label, universalTag = label }) => !isPunctuation(label) && !isPunctuation(universalTag),
    );
    const counts = { ...NO_COUNTS, ...countWords(wanted, found, counted) };
    return { length: counted.length, counts };
  }

  private dependencies(analysis: Analysis): Dependencies {
    const isGiven = analysis !== null && !isTree(analysis);
    return isGiven ? analysis : this.withHeads(sentenceOf(analysis, false));
  }

  private withHeads({ phrases, words }: Sentence): Dependencies {
    return { words, heads: this.finder.dependencies(phrase(ROOT, phrases)) };
  }
}

/**
 * Both trees cleaned. A parser may give a real `*` or `0` a label that makes it look like a trace,
 * so a reading that keeps such words is tried before the words are declared different.
 */
function overSameWords(gold: Tree, test: Tree | null, index: number): [Sentence, Sentence] {
  const wanted = sentenceOf(gold, false);
  const found = sentenceOf(test, false);
  if (firstDifference(wanted, found) < 0) return [wanted, found];

  const literal = sentenceOf(test, true);
  if (literal.words.length === 0) return [wanted, literal];
  for (const reading of [wanted, sentenceOf(gold, true)]) {
    if (firstDifference(reading, literal) < 0) return [reading, literal];
  }
  throw differentWords(wanted, found, index);
}

function sentenceOf(tree: Tree | null, keepUntaggedTraces: boolean): Sentence {
  const clean = tree && cleanTree(tree, { keepUntaggedTraces });
  return clean ? { phrases: clean.children, words: leaves(clean) } : { phrases: [], words: [] };
}
