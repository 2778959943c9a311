/** Scores over many sentences. None is dropped: a failed parse counts against recall. */

import { EspalierError } from '../base/errors.js';
import type { Tree } from '../tree/tree.js';
import { Comparer, type Comparison, type EvaluateOptions } from './compare.js';
import {
  bracketScores,
  Tally,
  type BracketScores,
  type AnnotationScores,
  type Scores,
  type WordScores,
} from './tally.js';

export type { BracketScores, EvaluateOptions, AnnotationScores, Scores };

/** The scores of the brackets with one label. */
export interface LabelScores extends BracketScores {
  /** The phrase label. */
  label: string;
}

/** The result of `evaluate`. */
export interface Evaluation {
  /** Over every sentence. */
  all: Scores;
  /** The sentences of at most 40 words, punctuation included. */
  upTo40: Scores;
  /** Over all sentences; the commonest gold label first. */
  byLabel: LabelScores[];
}

/** What can be scored when either side has dependencies and no phrases. */
export interface DependencyEvaluation {
  /** Over every sentence. */
  all: WordScores;
  /** Over the sentences of at most 40 words. */
  upTo40: WordScores;
}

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
  const comparer = new Comparer(options);
  const totals = new Totals();
  gold.forEach((tree, index) => totals.add(comparer.compare(tree, test[index], index)));
  const evaluation = totals.ofPhrases();
  if (evaluation.all.sentences === 0) {
    throw new EspalierError('bad-treebank', 'there are no trees to score');
  }
  comparer.warnOfMissingRules();
  return evaluation;
}

/** @internal */
export class Totals {
  /** Over every sentence. */
  private readonly all = new Tally();
  /** Over the sentences of at most 40 words. */
  private readonly short = new Tally();
  /** For each label, its gold, test and matched brackets. */
  private readonly labels = new Map<string, [number, number, number]>();
  /** Whether both sides have had phrases in every sentence. */
  private hasPhrases = true;

  add({ length, counts, brackets }: Comparison): void {
    if (length === 0) return;
    this.all.add(counts);
    if (length <= SHORT_SENTENCE) this.short.add(counts);
    this.hasPhrases &&= brackets !== undefined;
    brackets?.forEach((list, column) => {
      for (const { label } of list) {
        const row = this.labels.get(label) ?? [0, 0, 0];
        row[column]++;
        this.labels.set(label, row);
      }
    });
  }

  ofPhrases(): Evaluation {
    const byLabel = Array.from(this.labels, ([label, row]) => ({
      label,
      ...bracketScores(...row),
    }));
    byLabel.sort((a, b) => b.goldBrackets - a.goldBrackets || (a.label < b.label ? -1 : 1));
    return { all: this.all.scores(), upTo40: this.short.scores(), byLabel };
  }

  /** Phrases are scored only if both sides always had them. */
  evaluation(): Evaluation | DependencyEvaluation {
    if (this.hasPhrases) return this.ofPhrases();
    return { all: this.all.wordScores(), upTo40: this.short.wordScores() };
  }
}
