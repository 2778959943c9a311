/**
 * Labelled-bracket scores of parses against gold trees. The root and punctuation are left out, and
 * PRT is ADVP, as is usual. Unlike EVALB it drops no sentence: gold tags decide what is punctuation
 * in both trees, and a failed parse counts against recall. Tags, and the dependencies that head rules
 * find in both trees, are scored too.
 */

import { EspalierError } from '../errors.js';
import { cleanTree } from '../tree/clean.js';
import { HeadFinder, warnOfMissingRules, type HeadOptions } from '../tree/heads.js';
import { leaves, phrase, ROOT, type Leaf, type Tree } from '../tree/tree.js';
import { bracketsOf, countCrossing, matchedBrackets, type Bracket } from './brackets.js';
import {
  bracketScores,
  tally,
  type BracketScores,
  type Scores,
  type SentenceCounts,
} from './tally.js';
import {
  countWords,
  differentWords,
  firstDifference,
  PUNCTUATION_TAGS,
  SHORT_SENTENCE,
  type Dependencies,
} from './words.js';

export type { BracketScores, Scores };

export interface EvaluateOptions extends HeadOptions {
  /** Phrase labels whose brackets count in neither tree, such as `NML`. */
  ignoreLabels?: string[];
  /** The gold tags whose words are left out. Default: those of EVALB's COLLINS.prm. */
  punctuationTags?: string[];
}

export interface LabelScores extends BracketScores {
  label: string;
}

export interface Evaluation {
  all: Scores;
  /** The sentences of at most 40 words, punctuation included. */
  upTo40: Scores;
  /** Over all sentences; the commonest gold label first. */
  byLabel: LabelScores[];
}

/** A cleaned tree: the root's children, and the words under them. */
interface Sentence {
  phrases: Tree[];
  words: Leaf[];
}

/**
 * Scores `test[i]` against `gold[i]`; null is a failed parse. The trees need not be clean.
 * If the words of a pair differ, the error's `place.index` is that pair's index.
 */
export function evaluate(
  gold: Tree[],
  test: (Tree | null)[],
  options: EvaluateOptions = {},
): Evaluation {
  if (gold.length !== test.length) {
    const reason = `there are ${gold.length} gold trees but ${test.length} test trees`;
    throw new EspalierError('different-words', reason);
  }
  const ignored = new Set(options.ignoreLabels);
  const punctuation = new Set(options.punctuationTags ?? PUNCTUATION_TAGS);
  const labelOf = (label: string): string | undefined => {
    const merged = label === 'PRT' ? 'ADVP' : label;
    return ignored.has(label) || ignored.has(merged) ? undefined : merged;
  };

  const finder = new HeadFinder(options.headRules);
  const withHeads = ({ phrases, words }: Sentence): Dependencies => ({
    words,
    heads: finder.dependencies(phrase(ROOT, phrases)),
  });

  const all: SentenceCounts[] = [];
  const short: SentenceCounts[] = [];
  /** For each label, its gold, test and matched brackets. */
  const labels = new Map<string, [number, number, number]>();
  const countLabels = (brackets: Bracket[], column: number): void => {
    for (const { label } of brackets) {
      const counts = labels.get(label) ?? [0, 0, 0];
      counts[column]++;
      labels.set(label, counts);
    }
  };

  gold.forEach((goldTree, index) => {
    const [wanted, found] = overSameWords(goldTree, test[index], index);
    if (wanted.words.length === 0) return;
    const counted = wanted.words.map(({ label }) => !punctuation.has(label));
    const goldBrackets = bracketsOf(wanted.phrases, counted, labelOf);
    const testBrackets = bracketsOf(found.phrases, counted, labelOf);
    const matched = matchedBrackets(goldBrackets, testBrackets);
    [goldBrackets, testBrackets, matched].forEach(countLabels);

    const counts = {
      ...countWords(withHeads(wanted), withHeads(found), counted),
      gold: goldBrackets.length,
      test: testBrackets.length,
      matched: matched.length,
      crossing: countCrossing(goldBrackets, testBrackets),
    };
    all.push(counts);
    if (wanted.words.length <= SHORT_SENTENCE) short.push(counts);
  });
  if (all.length === 0) throw new EspalierError('bad-treebank', 'there are no trees to score');
  warnOfMissingRules(finder, options);

  const byLabel = Array.from(labels, ([label, counts]) => ({ label, ...bracketScores(...counts) }));
  byLabel.sort((a, b) => b.goldBrackets - a.goldBrackets || (a.label < b.label ? -1 : 1));
  return { all: tally(all), upTo40: tally(short), byLabel };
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
