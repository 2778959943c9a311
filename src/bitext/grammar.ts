/**
 * A weighted synchronous grammar in binary form, and its two monolingual projections.
 * Haghighi, DeNero and Klein 2007, section 3.
 */

export const MODEL_TYPES = ['two-stage', 'lexicalized'] as const;
/**
 * `two-stage` has rules over parts of speech, which then generate the words. `lexicalized` has the
 * words in its rules.
 */
export type BitextModelType = (typeof MODEL_TYPES)[number];

/** The sides on which a symbol covers words, as bits. */
export const SOURCE = 1;
export const TARGET = 2;
export const BOTH = 3;

/** A tag over one word, or over two that are linked. In a lexicalized grammar, one certain word. */
export const LEAF = 0;
/** A node of the trees. */
export const PHRASE = 1;
/** Some children of one rule, joined by binarising. It has a single rule, which costs nothing. */
export const INTERMEDIATE = 2;
/** Any children of a phrase, in the rules that back off. */
export const BACKOFF = 3;
/** In a lexicalized grammar, a tag whose rules each link a source leaf to a target leaf. */
export const PRETERMINAL = 4;

/** In a lexicalized grammar, the word of a leaf that stands for any rare word. */
export const RARE_WORD = '';

/**
 * Symbol 0 is the root, and 1 the target word without a link. In a two-stage grammar each tag from 1
 * has the next two.
 */
export const linkedLeaf = (tag: number): number => 2 * tag;
export const unlinkedLeaf = (tag: number): number => 2 * tag + 1;
/** Tag 0 belongs to the target words that no English word gives a tag. */
export const NO_TAG = 0;
export const NO_TAG_LABEL = 'X';

/** In place of a unary rule's right child, or of a symbol that a projection drops. */
export const NOTHING = -1;

/** Costs are negative natural logs, in whole steps: so sums are exact, in any order and in f32. */
export const COST_STEP = 2 ** -10;
export const costOf = (probability: number): number =>
  Math.max(0, Math.round(-Math.log(probability) / COST_STEP)) * COST_STEP;
export const floorCost = (cost: number): number => Math.floor(cost / COST_STEP) * COST_STEP;

export interface RuleColumns {
  /** By rule. */
  parents: Int32Array;
  /** By rule, the child that comes first in the source. */
  lefts: Int32Array;
  /** By rule, the other child, or NOTHING. */
  rights: Int32Array;
  /** By rule, its negative natural log probability. */
  costs: Float32Array;
}

export interface SynchronousGrammar extends RuleColumns {
  /** By symbol; empty for an intermediate one. */
  labels: string[];
  /** By symbol: SOURCE, TARGET or BOTH. */
  sides: Uint8Array;
  /** By symbol: LEAF, PHRASE, INTERMEDIATE, BACKOFF or PRETERMINAL. */
  roles: Uint8Array;
  /** By rule: 1 if the target has the right child first. */
  inverted: Uint8Array;
  /** The English nodes inside rules, inner ones first: rule, label (a symbol), first child, end. */
  brackets: Int32Array;
}

export interface ProjectedGrammar extends RuleColumns {
  /** For each synchronous symbol its own here, or NOTHING. The root stays 0. */
  symbols: Int32Array;
}

export function symbolCount({ symbols }: ProjectedGrammar): number {
  return symbols.reduce((most, symbol) => Math.max(most, symbol)) + 1;
}
