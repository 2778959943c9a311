/**
 * Scoring by the rules of EVALB (Sekine and Collins), for comparison with published figures.
 * A line is a sentence and nothing is cleaned. Each tree's own tags decide which words are deleted,
 * and a sentence whose remaining words differ is left out of the totals.
 */

import { EspalierError } from '../base/errors.js';
import { parseBrackets } from '../formats/parse-brackets.js';
import { leaves, type Leaf, type Tree } from '../tree/tree.js';
import { bracketsOf, countCrossing, matchedBrackets } from './brackets.js';
import type { EvalbParameters } from './evalb-parameters.js';
import { NO_COUNTS, type SentenceCounts } from './tally.js';

export interface EvalbSentence extends SentenceCounts {
  /** Only a valid sentence counts in the totals. */
  status: 'valid' | 'error' | 'skip';
  /** The gold words, less those of DELETE_LABEL_FOR_LENGTH. */
  length: number;
}

interface Line {
  /** Those on the line: usually one. */
  trees: Tree[];
  /** Their leaves. */
  words: Leaf[];
  /** For each word, whether it escapes deletion. */
  kept: boolean[];
  /** Why the line could not be read. */
  fault?: EspalierError;
}

const QUOTE_WORDS = ["'", '"', '/'];

export class EvalbScorer {
  /** How many lines have been scored. */
  private line = 0;
  /** How many of them had errors. */
  private errors = 0;

  /** `onError` hears of each sentence that is left out for an error. */
  constructor(
    private readonly files: { gold: string; test: string },
    private readonly parameters: EvalbParameters,
    private readonly onError: (message: string) => void,
  ) {}

  /** Scores the next line of both files. */
  score(gold: string, test: string): EvalbSentence {
    const { files, parameters } = this;
    const line = ++this.line;
    const wanted = readLine(gold, parameters, files.gold, line);
    const found = readLine(test, parameters, files.test, line);
    const { length } = wanted.words.filter((w) => !parameters.deleteLabelsForLength.has(w.label));
    const fault = wanted.fault ?? found.fault;
    if (!fault && keptWords(found).length === 0) return { ...NO_COUNTS, status: 'skip', length };
    if (keptWords(wanted).length !== keptWords(found).length) {
      restoreQuotes(wanted, found, parameters);
    }
    const error = fault?.message ?? wordMismatch(wanted, found, parameters, line);
    if (error === undefined)
      return { ...compare(wanted, found, parameters), status: 'valid', length };
    this.onError(error);
    if (this.errors++ > parameters.maxErrors) {
      const reason = `stopped after ${this.errors} sentences with errors; MAX_ERROR is ${parameters.maxErrors}`;
      throw new EspalierError('different-words', reason, { file: files.test, line });
    }
    return { ...NO_COUNTS, status: 'error', length };
  }
}

function readLine(text: string, parameters: EvalbParameters, file: string, line: number): Line {
  const parsed = parseBrackets(text);
  if (parsed.fault) {
    const { code, reason, offset } = parsed.fault;
    const fault = new EspalierError(code, reason, { file, line, column: offset + 1 });
    return { trees: [], words: [], kept: [], fault };
  }
  const words = parsed.trees.flatMap(leaves);
  const kept = words.map(({ label }) => !parameters.deleteLabels.has(label));
  return { trees: parsed.trees, words, kept };
}

function keptWords({ words, kept }: Line): Leaf[] {
  return words.filter((_, i) => kept[i]);
}

/** Takes back the deletion of a quote mark that the other tree keeps, as a possessive perhaps. */
function restoreQuotes(a: Line, b: Line, { quoteLabels }: EvalbParameters): void {
  const isQuote = ({ label, word }: Leaf): boolean =>
    quoteLabels.has(label) && QUOTE_WORDS.includes(word);
  const nextKept = ({ kept }: Line, from: number): number => {
    const at = kept.indexOf(true, from);
    return at < 0 ? kept.length : at;
  };
  const quoteAt = (line: Line, at: number): boolean =>
    at < line.words.length && isQuote(line.words[at]);
  const restore = (line: Line, from: number, to: number): void => {
    const at = line.words.slice(from, to).findIndex(isQuote);
    if (at >= 0) line.kept[from + at] = true;
  };

  for (let i = 0, j = 0; i < a.words.length && j < b.words.length;) {
    const [keptA, keptB] = [nextKept(a, i), nextKept(b, j)];
    if (quoteAt(a, keptA) && !quoteAt(b, keptB)) restore(b, j, keptB);
    if (quoteAt(b, keptB) && !quoteAt(a, keptA)) restore(a, i, keptA);
    i = nextKept(a, i) + 1;
    j = nextKept(b, j) + 1;
  }
}

/** EVALB's own message, if the words that count differ. */
function wordMismatch(
  gold: Line,
  test: Line,
  { equalWords }: EvalbParameters,
  line: number,
): string | undefined {
  const [a, b] = [keptWords(gold), keptWords(test)];
  if (a.length !== b.length) return `${line} : Length unmatch (${a.length}|${b.length})`;
  const at = a.findIndex(({ word }, i) => !equivalent(word, b[i].word, equalWords));
  return at < 0 ? undefined : `${line} : Words unmatch (${a[at].word}|${b[at].word})`;
}

function compare(gold: Line, test: Line, parameters: EvalbParameters): SentenceCounts {
  const { deleteLabels, equalLabels, labelled } = parameters;
  const labelOf = (label: string): string | undefined => {
    const [category] = label.split(/[-=]/);
    return deleteLabels.has(category) ? undefined : category;
  };
  const sameLabel = (a: string, b: string): boolean => equivalent(a, b, equalLabels);
  const goldBrackets = bracketsOf(gold.trees, gold.kept, labelOf);
  const testBrackets = bracketsOf(test.trees, test.kept, labelOf);
  const [goldWords, testWords] = [keptWords(gold), keptWords(test)];
  return {
    failed: false,
    gold: goldBrackets.length,
    test: testBrackets.length,
    matched: matchedBrackets(goldBrackets, testBrackets, labelled ? sameLabel : () => true).length,
    crossing: countCrossing(goldBrackets, testBrackets),
    words: goldWords.length,
    correctTags: goldWords.filter(({ label }, i) => sameLabel(label, testWords[i].label)).length,
  };
}

function equivalent(a: string, b: string, pairs: [string, string][]): boolean {
  return a === b || pairs.some(([x, y]) => (a === x && b === y) || (a === y && b === x));
}
