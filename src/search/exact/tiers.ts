/** The bounding grammars that the search tries in turn. They change its speed, never its result. */
import type { Looseness } from './bounding-grammar.js';

export interface Tier extends Looseness {
  /** How many make a nat. Costs saturate at 65,535 of them. */
  units: number;
  /** In nats: a tag that costs this much is bounded by a summary of its rules. */
  unlikelyTag: number;
  /** The tier is not tried on more words than this. */
  longest: number;
  /** The tier is given up if more items than this survive for each span. */
  maxItemsPerSpan: number;
}

const ALWAYS = { longest: Infinity, maxItemsPerSpan: Infinity };
const TIGHT = { tolerance: 4e-5, siblingShare: 0.06 };

/** Every possible step costs nothing, so nothing saturates, and every sentence is settled. */
export const LAST_TIER: Tier = { ...TIGHT, unlikelyTag: Infinity, units: 0, ...ALWAYS };

/** The first is loose and quick, and settles most sentences. The second is tight, for the rest. */
export const TIERS: readonly Tier[] = [
  {
    tolerance: 6e-4,
    siblingShare: 0.14,
    unlikelyTag: 8.5,
    units: 128,
    longest: 60,
    maxItemsPerSpan: 20,
  },
  { ...TIGHT, unlikelyTag: 14, units: 40, ...ALWAYS },
  LAST_TIER,
];

/** Nothing is covered, so every rule is applied to every span. Past 1,638 nats they give up. */
export const EVERY_RULE: readonly Tier[] = TIERS.slice(0, -1).map((tier) => ({
  ...tier,
  tolerance: 0,
  siblingShare: 0,
  unlikelyTag: Infinity,
  maxItemsPerSpan: Infinity,
}));

/** In nats, how far above the bound the first allowance is. Each later margin is twice as wide. */
export function firstMargin(words: number): number {
  return Math.min(3, 0.4 + 0.055 * words);
}

/** Short sentences count as a little longer, since any is quick to rescore. */
export function mostSurvivors({ maxItemsPerSpan }: Tier, words: number): number {
  return (maxItemsPerSpan * (words + 4) ** 2) / 2;
}
