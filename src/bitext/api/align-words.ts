/** Word alignment as users call it. */
import { alignByAgreement } from '../aligner/agreement.js';
import { scoreAlignments, type AlignmentScores } from '../aligner/error-rate.js';
import { badPair, MOST_WORDS, wordsOf, type Link, type Pair, type WordPair } from '../pair.js';
import { EspalierError } from '../../base/errors.js';
import { check, checkOptions, isObject, listOf, ofType } from '../../base/check-options.js';

/** A sentence and its translation, cut into words and linked. */
export interface AlignedPair {
  /** The sentence's words. */
  source: string[];
  /** The translation's words. */
  target: string[];
  /** The links between their words. */
  alignment: Link[];
}

/** The options of `alignWords`. */
export interface AlignWordsOptions {
  /** Pairs with gold alignments. Their text is aligned along with the rest, and the result scored. */
  gold?: readonly Pair[];
  /** Told of pairs that are left out for an empty or an overlong side. */
  onWarning?: (message: string) => void;
}

/** The result of `alignWords`. */
export interface Alignments {
  /** In the order given. Those that came with an alignment keep it. */
  pairs: AlignedPair[];
  /** Null without `gold`. */
  scores: AlignmentScores | null;
}

/** @internal */
export const ALIGN_RULES = { gold: listOf('pairs', isObject), onWarning: ofType('function') };

/** Learns word alignments from the pairs themselves. */
export function alignWords(pairs: readonly Pair[], options: AlignWordsOptions = {}): Alignments {
  checkOptions(options, ALIGN_RULES);
  const { pairs: aligned, scores } = alignWithProgress(pairs, options);
  return { pairs: aligned, scores };
}

/** @internal A gold pair, and the links that the aligner found for it. */
export interface AlignedGold {
  gold: WordPair;
  found: Link[];
}

/** @internal */
export function alignWithProgress(
  given: readonly Pair[],
  options: AlignWordsOptions,
  onProgress?: (fraction: number) => void,
): Alignments & { gold: AlignedGold[] } {
  check('the pairs', given, { expected: 'a list', accepts: Array.isArray });
  const [pairs, gold] = [inWords(given, 'pair'), inWords(options.gold ?? [], 'gold pair')];
  const unlabelled = gold.findIndex(({ links }) => !links);
  if (unlabelled >= 0)
    throw badPair(`the gold pair at index ${unlabelled} has no alignment`).at({
      index: unlabelled,
    });
  const unfit = pairs.filter(
    (pair) => !fits(pair) && pair.source.length + pair.target.length > 0,
  ).length;
  if (unfit > 0)
    options.onWarning?.(
      `Pairs left out for a side that is empty or over ${MOST_WORDS} words: ${unfit}.`,
    );

  const corpus = [...pairs, ...gold].filter(fits);
  const isNeeded = gold.length > 0 || corpus.some(({ links }) => !links);
  const found = new Map(
    (isNeeded ? alignByAgreement(corpus, onProgress) : []).map((links, i) => [corpus[i], links]),
  );
  const guesses = gold.map((pair) => found.get(pair) ?? []);
  return {
    pairs: pairs.map((pair) => ({
      source: [...pair.source],
      target: [...pair.target],
      alignment: fits(pair) ? (pair.links ?? found.get(pair)!) : [],
    })),
    scores: gold.length > 0 ? scoreAlignments(gold, guesses) : null,
    gold: gold.map((pair, p) => ({ gold: pair, found: guesses[p] })),
  };
}

function fits({ source, target }: WordPair): boolean {
  return [source, target].every(({ length }) => length > 0 && length <= MOST_WORDS);
}

function inWords(pairs: readonly Pair[], name: string): WordPair[] {
  return Array.from(pairs, (pair, index) => {
    try {
      return wordsOf(pair);
    } catch (error) {
      if (!(error instanceof EspalierError)) throw error;
      throw badPair(`the ${name} at index ${index}: ${error.reason}`).at({ index });
    }
  });
}
