/**
 * A *step* is how a span gets from its bottom to its top: by a unary rule, or by the identity.
 * Steps are numbered as in a filter: the identity of each symbol, then the unary rules.
 */
import type { Backbone } from '../../grammar/backbone.js';
import type { Span } from '../../tree/binarize.js';

const NONE: readonly string[] = [];

/** A span whose bottom is `symbol`, under a unary rule or, for -1, under none. */
export function stepSpan(
  { labels, partial, parents, chains, binaries }: Backbone,
  start: number,
  end: number,
  symbol: number,
  rule: number,
): Span {
  const isWhole = rule >= 0 && !partial[parents[rule]];
  const chain = rule < 0 ? NONE : chains[rule - binaries];
  const above = isWhole ? [labels[parents[rule]], ...chain] : chain;
  return { start, end, label: labels[symbol], partial: partial[symbol] > 0, above };
}

/** The nodes that a step puts in a tree. */
export interface UnaryStep {
  /** Their labels from the top down, without the tag. */
  phrases: readonly string[];
  /** Only if the bottom is a tag. */
  tag: string | undefined;
  /** The symbol after the step. */
  top: number;
  /** The symbol before it. */
  bottom: number;
}

export function stepOf(backbone: Backbone, bottom: number, rule: number): UnaryStep {
  const { label, partial, above } = stepSpan(backbone, 0, 0, bottom, rule);
  const isTag = bottom < backbone.tags;
  const phrases = partial || isTag ? above : [...above, label];
  const top = rule < 0 ? bottom : backbone.parents[rule];
  return { phrases, tag: isTag ? label : undefined, top, bottom };
}

export function listSteps(backbone: Backbone): UnaryStep[] {
  const { labels, rights, binaries } = backbone;
  return [
    ...labels.map((_, symbol) => stepOf(backbone, symbol, -1)),
    ...Array.from(rights.subarray(binaries), (child, u) => stepOf(backbone, child, binaries + u)),
  ];
}
