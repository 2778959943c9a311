/**
 * Scores of unlabelled dependencies, as in Klein and Manning 2003, section 4.2: the share of words
 * with the right head, the root's word included and punctuation left out.
 */
import { cleanTree } from '../tree/clean.js';
import { HeadFinder, warnOfMissingRules } from '../tree/heads.js';
import { leaves, type Tree } from '../tree/tree.js';
import type { EvaluateOptions } from './evaluate.js';
import { tallyWords, type WordCounts, type WordScores } from './tally.js';
import {
  countWords,
  differentWords,
  firstDifference,
  PUNCTUATION_TAGS,
  SHORT_SENTENCE,
  type Dependencies,
} from './words.js';

/** A tree's dependencies are found by head rules. Null is a failed parse. */
export type Analysis = Tree | Dependencies | null;

export interface DependencyEvaluation {
  all: WordScores;
  upTo40: WordScores;
}

export function isTree(analysis: Analysis): analysis is Tree {
  return analysis !== null && 'children' in analysis;
}

/** The lists have the same length. If a pair's words differ, `place.index` is that pair's index. */
export function evaluateDependencies(
  gold: readonly Analysis[],
  test: readonly Analysis[],
  options: EvaluateOptions = {},
): DependencyEvaluation {
  const finder = new HeadFinder(options.headRules);
  const punctuation = new Set(options.punctuationTags ?? [...PUNCTUATION_TAGS, 'PUNCT']);
  const read = (analysis: Analysis): Dependencies => {
    if (!isTree(analysis)) return analysis ?? { words: [], heads: [] };
    const tree = cleanTree(analysis);
    return tree ? { words: leaves(tree), heads: finder.dependencies(tree) } : read(null);
  };
  const all: WordCounts[] = [];
  const short: WordCounts[] = [];
  gold.forEach((analysis, index) => {
    const [wanted, found] = [read(analysis), read(test[index])];
    if (found.words.length > 0 && firstDifference(wanted, found) >= 0) {
      throw differentWords(wanted, found, index);
    }
    if (wanted.words.length === 0) return;
    const counted = wanted.words.map(
      ({ label, universalTag = label }) =>
        !punctuation.has(label) && !punctuation.has(universalTag),
    );
    const counts = countWords(wanted, found, counted);
    all.push(counts);
    if (wanted.words.length <= SHORT_SENTENCE) short.push(counts);
  });
  warnOfMissingRules(finder, options);
  return { all: tallyWords(all), upTo40: tallyWords(short) };
}
