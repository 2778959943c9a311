/** What a Berkeley grammar says, whether it came from a `.gr` file or from the text form. */
import { EspalierError } from '../../base/errors.js';
import type { SignatureScheme } from '../../grammar/signatures.js';

export interface BerkeleyGrammar {
  /** The root is the first, and is a phrase. */
  symbols: BerkeleySymbol[];
  binaries: BerkeleyRule[];
  /** Each is the sum over all chains of one or two unary rules from its parent to its child. */
  unaries: BerkeleyRule[];
  /** The same with the best chain in place of the sum. */
  bestUnaries: BerkeleyRule[];
  lexicon: BerkeleyLexicon;
  /** How many words it was trained on, or 0 if that is not known. */
  words: number;
}

export interface BerkeleySymbol {
  /** As its parser prints it: `@NP` is part of an NP, and `NP^S` is one under an S. */
  name: string;
  isPhrase: boolean;
  substates: number;
  splits: SplitTree;
}

/** How a symbol was split: each depth is a cycle, and the leaves are the substates in order. */
export interface SplitTree {
  substate: number;
  children: SplitTree[];
}

/** Takes the probabilities by the parent's substate, which are valid only during the call. */
export type RuleVisitor = (left: number, right: number, byParent: Float64Array) => void;

export interface BerkeleyRule {
  parent: number;
  /** -1 for a unary rule, whose left substate is always 0. */
  left: number;
  right: number;
  /** For a unary rule, the symbol that a tree shows between parent and child, or -1. */
  via: number;
  /** Visits the pairs of child substates that have any probability. */
  read(visit: RuleVisitor): void;
}

/** The words, or the signatures, that are listed for one tag. */
export interface Emissions {
  tag: number;
  areSignatures: boolean;
  forms: string[];
  /** P(form | tag, substate) for the form at an index, valid until the next call. */
  read(index: number): Float64Array;
}

export interface BerkeleyLexicon {
  scheme: SignatureScheme;
  emissions: Emissions[];
  /** Null in the text form, which does not hold it. */
  backoff: Backoff | null;
}

/** The probabilities of forms with tags that are not listed for them. */
export interface Backoff {
  /** By symbol and substate: those of a signature that was never seen. */
  scores: Float64Array[];
  /** Every known word, with its share of `scores`. */
  words: Map<string, number>;
  /** The same for every known signature. */
  signatures: Map<string, number>;
}

export const MAX_SYMBOLS = 4000;
export const MAX_SUBSTATES = 256;
export const MAX_CYCLES = 12;
/** Of a parent's and its children's substates, over all rules. Five cycles on MASC give 11 million. */
export const MAX_COMBINATIONS = 400_000_000;

export function tooLarge(what: string): EspalierError {
  return new EspalierError('too-large', `the Berkeley grammar has over ${what}`);
}
