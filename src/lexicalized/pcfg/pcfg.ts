/** The PCFG part of a lexicalized model: plain data, stored as it is. */
import type { Backbone } from '../../grammar/backbone.js';
import type { Lexicon } from '../../grammar/lexicon.js';
import type { CodedRows } from '../../grammar/model.js';
import { unbinarize, type Span } from '../../tree/binarize.js';
import type { Tree } from '../../tree/tree.js';

export const PCFG_KINDS = ['basic', 'pa', 'ling', 'latent'] as const;
export type PcfgKind = (typeof PCFG_KINDS)[number];

export interface Pcfg {
  /** How its states were made. */
  kind: PcfgKind;
  /**
   * Over *states*, which refine the treebank's labels; `labels` has each state's plain label. The
   * root is the parent of unary rules only.
   */
  backbone: Backbone;
  /** By binary rule: 1 if the head is in the right child. */
  rightHeaded: Uint8Array;
  /** By rule: minus the log of its probability, as a multiple of 1 / UNITS. */
  costs: Float32Array;
  /** The treebank's tags. */
  tagLabels: string[];
  /** By tag state, the tag that it refines. A tag's states are neighbours. */
  tagOf: Int32Array;
  /** Over the treebank's tags, with the tag states as their substates. */
  lexicon: Lexicon;
  /** For each row of the lexicon, a distribution over its tag's states. */
  rows: CodedRows;
  /** By tag state: how often it occurs, up to a factor. */
  tagWeights: Float32Array;
}

/** A tree's nodes, children first: `~state` for a word, and otherwise a rule's number. */
export type PcfgDerivation = number[];

/** Costs lie on a grid of this many steps to a nat, so that 16-bit sums of them are exact. */
export const UNITS = 32;

export function toCost(probability: number): number {
  return Math.max(0, Math.round(-Math.log(probability) * UNITS)) / UNITS;
}

/** `heads` has the position of each word's head, from 1, or 0 for the head of the whole tree. */
export function toTree(
  { backbone, rightHeaded }: Pick<Pcfg, 'backbone' | 'rightHeaded'>,
  texts: readonly string[],
  derivation: ArrayLike<number>,
): { tree: Tree; heads: number[] } {
  const { labels, partial, parents, binaries, chains } = backbone;
  const heads: number[] = [];
  const spans: Span[] = [];
  const stack: { start: number; head: number }[] = [];
  const close = (state: number): void => {
    const { start } = stack.at(-1)!;
    const label = labels[state];
    spans.push({ start, end: heads.length, label, partial: partial[state] > 0, above: [] });
  };
  for (const rule of Array.from(derivation)) {
    if (rule < 0) {
      stack.push({ start: heads.length, head: heads.push(0) });
      close(~rule);
    } else if (rule >= binaries) {
      spans.at(-1)!.above = [labels[parents[rule]], ...chains[rule - binaries]];
    } else {
      const [left, right] = stack.splice(-2);
      const [head, dependent] = rightHeaded[rule] ? [right, left] : [left, right];
      heads[dependent.head - 1] = head.head;
      stack.push({ start: left.start, head: head.head });
      close(parents[rule]);
    }
  }
  return { tree: unbinarize({ words: [...texts], spans }), heads };
}
