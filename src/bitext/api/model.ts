/** A bitext model as users hold it: sentence pairs in, two trees and a word alignment out. */
import { LeafModel } from '../parse/leaves.js';
import {
  decodeBitext,
  encodeBitext,
  leafCount,
  type BitextModelData,
  type TrainingFacts,
} from '../model-file.js';
import { MOST_WORDS, wordsOf, type Link, type Pair } from '../pair.js';
import { readDerivation } from '../parse/read-derivation.js';
import { BispanSearch, HEURISTICS, type BitextHeuristic } from '../parse/search.js';
import { TerminalIndex } from '../parse/terminals.js';
import type { BitextModelType } from '../grammar.js';
import { EspalierError } from '../../base/errors.js';
import { toBrackets } from '../../formats/write-brackets.js';
import {
  BUDGET_RULES,
  Clock,
  DEFAULT_MEGABYTES,
  type Budget,
  type Stop,
} from '../../search/budget.js';
import type { Tree } from '../../tree/tree.js';
import { check, checkOptions, oneOf } from '../../base/check-options.js';
import { bytesOf, type FileSource } from '../../base/file-source.js';

/** The options for one pair. With the heuristic `both`, the default budget is 3 million items. */
export interface BitextParseOptions extends Budget {
  /** All give the same cost. The default, `both`, is the fastest. */
  heuristic?: BitextHeuristic;
}

/** One language's half of a parse. */
export interface ParsedSide {
  /** The words that the text was cut into. */
  words: string[];
  /** Null where there is no parse. */
  tree: Tree | null;
  /** The tree in Penn brackets; empty where there is no parse. */
  brackets: string;
}

/** A parsed pair. Plain data, as `espalier bitext parse --output json` writes it. */
export interface BitextParse {
  /** The best derivation's negative natural log. Null if there is none, or if `stopped` is set. */
  cost: number | null;
  /** Items taken off the agenda. */
  popped: number;
  /** Items put on the agenda. */
  pushed: number;
  /** The budget that ran out, if one did. */
  stopped: Stop | null;
  /** The sentence's half of the parse. */
  source: ParsedSide;
  /** The translation's half, with the source language's labels. */
  target: ParsedSide;
  /** The links of the best derivation, in the order of the source words. */
  alignment: Link[];
}

/** @internal */
export const HEURISTIC_NAMES = Object.keys(HEURISTICS);
/**
 * @internal Ends a hopeless search in seconds, and alike on every machine. It is for `both` alone:
 * the weaker heuristics are there for comparison, and may fill the memory.
 */
export const DEFAULT_ITEMS = 3_000_000;

/** A candidate leaf's objects, and the copy that the search balances. */
const LEAF_BYTES = 320;

/** @internal */
export function withoutParse(
  source: readonly string[] = [],
  target: readonly string[] = [],
): BitextParse {
  const side = (words: readonly string[]): ParsedSide => ({
    words: [...words],
    tree: null,
    brackets: '',
  });
  return {
    cost: null,
    popped: 0,
    pushed: 0,
    stopped: null,
    source: side(source),
    target: side(target),
    alignment: [],
  };
}

/** A synchronous grammar, from `trainBitext` or `loadBitextModel`. */
export class BitextModel {
  /** @internal */
  readonly data: BitextModelData;
  #parts: { leaves: LeafModel | TerminalIndex; search: BispanSearch } | undefined;

  /** @internal */
  constructor(data: BitextModelData) {
    this.data = data;
  }

  /** Whether the words are generated from the tags, or stand in the rules. */
  get type(): BitextModelType {
    return 'terminals' in this.data.lexicon ? 'lexicalized' : 'two-stage';
  }

  /** What training found. */
  get training(): TrainingFacts {
    return structuredClone(this.data.training);
  }

  /** The optimal synchronous tree. The pair's own `alignment`, if it has one, plays no part. */
  parse(pair: Pair, options: BitextParseOptions = {}): BitextParse {
    checkOptions(options, { heuristic: oneOf(HEURISTIC_NAMES), ...BUDGET_RULES });
    const { heuristic = 'both', ...budget } = options;
    if (heuristic === 'both') budget.maxItems ??= DEFAULT_ITEMS;
    const clock = new Clock(budget);
    const words = wordsOf(pair);
    const lengths = [words.source.length, words.target.length];
    if (Math.max(...lengths) > MOST_WORDS) {
      throw new EspalierError(
        'too-large',
        `this pair has ${lengths.join(' and ')} words; the limit is ${MOST_WORDS} a side`,
      );
    }
    const blank = withoutParse(words.source, words.target);
    if (lengths.includes(0)) return blank;

    const { grammar, lexicon } = this.data;
    const { leaves, search } = (this.#parts ??= {
      leaves:
        'terminals' in lexicon
          ? new TerminalIndex(grammar, lexicon.terminals)
          : new LeafModel(lexicon, leafCount(grammar) / 2),
      search: new BispanSearch(this.data),
    });
    const candidates = leaves.leavesOf(words);
    const { best, popped, pushed, stopped } = search.run(candidates, lengths, heuristic, {
      ...budget,
      maxSeconds: clock.secondsLeft,
      maxMegabytes:
        (budget.maxMegabytes ?? DEFAULT_MEGABYTES) - (LEAF_BYTES * candidates.length) / 2 ** 20,
    });
    if (!best) return { ...blank, popped, pushed, stopped };
    const { links, ...trees } = readDerivation(grammar, best.derivation, words);
    const [source, target] = (['source', 'target'] as const).map((side) => ({
      ...blank[side],
      tree: trees[side],
      brackets: toBrackets(trees[side]),
    }));
    return { cost: best.cost, popped, pushed, stopped, source, target, alignment: links };
  }
}

/** @internal `file` names the source in errors. The model keeps views into the bytes. */
export function bitextModelFromBytes(bytes: Uint8Array, file?: string): BitextModel {
  try {
    return new BitextModel(decodeBitext(bytes));
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ file }) : error;
  }
}

/** From the bytes of its file, or from where that is. */
export async function loadBitextModel(source: FileSource): Promise<BitextModel> {
  const { bytes, file } = await bytesOf(source, 'its bytes or its address');
  return bitextModelFromBytes(bytes, file);
}

/** The bytes of the model's file. */
export function encodeBitextModel(model: BitextModel): Uint8Array {
  check('the model', model, {
    expected: 'a bitext model',
    accepts: (value) => value instanceof BitextModel,
  });
  return encodeBitext(model.data);
}
