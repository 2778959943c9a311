/**
 * Labelled-bracket scores of parses against gold trees. The root and punctuation are left out, and
 * PRT is ADVP, as is usual. Unlike EVALB it drops no sentence: gold tags decide what is punctuation
 * in both trees, and a failed parse counts against recall.
 */

import { EspalierError } from '../errors.js';
import { escapeAtom } from '../formats/write-brackets.js';
import { cleanTree } from '../tree/clean.js';
import { leaves, type Leaf, type Tree } from '../tree/tree.js';
import { bracketsOf, countCrossing, matchedBrackets, type Bracket } from './brackets.js';
import {
  bracketScores,
  tally,
  type BracketScores,
  type Scores,
  type SentenceCounts,
} from './tally.js';

export type { BracketScores, Scores };

export interface EvaluateOptions {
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

const PUNCTUATION_TAGS = [',', ':', '.', '``', "''"];
const SHORT_SENTENCE = 40;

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
      failed: found.words.length === 0,
      gold: goldBrackets.length,
      test: testBrackets.length,
      matched: matched.length,
      crossing: countCrossing(goldBrackets, testBrackets),
      words: counted.filter(Boolean).length,
      correctTags: found.words.filter(
        ({ label }, i) => counted[i] && escapeAtom(label) === escapeAtom(wanted.words[i].label),
      ).length,
    };
    all.push(counts);
    if (wanted.words.length <= SHORT_SENTENCE) short.push(counts);
  });
  if (all.length === 0) throw new EspalierError('bad-treebank', 'there are no trees to score');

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
  const at = firstDifference(wanted, found);
  if (at < 0) return [wanted, found];

  const literal = sentenceOf(test, true);
  if (literal.words.length === 0) return [wanted, literal];
  for (const reading of [wanted, sentenceOf(gold, true)]) {
    if (firstDifference(reading, literal) < 0) return [reading, literal];
  }
  const show = ({ words }: Sentence): string =>
    at < words.length ? `"${words[at].word}"` : 'the end of the sentence';
  throw new EspalierError(
    'different-words',
    `the words of sentence ${index + 1} differ at token ${at + 1}: ` +
      `the gold tree has ${show(wanted)} and the test tree has ${show(found)}`,
    { index },
  );
}

function sentenceOf(tree: Tree | null, keepUntaggedTraces: boolean): Sentence {
  const clean = tree && cleanTree(tree, { keepUntaggedTraces });
  return clean ? { phrases: clean.children, words: leaves(clean) } : { phrases: [], words: [] };
}

/** The index of the first word that differs, or -1. */
function firstDifference({ words: a }: Sentence, { words: b }: Sentence): number {
  const shared = Math.min(a.length, b.length);
  for (let i = 0; i < shared; i++) {
    if (a[i].word !== b[i].word && escapeAtom(a[i].word) !== escapeAtom(b[i].word)) return i;
  }
  return a.length === b.length ? -1 : shared;
}
