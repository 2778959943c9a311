/** The bounding grammars that the search tries in turn. They change its speed, never its result. */

export interface Tier {
  /** See BoundingGrammar. */
  tolerance: number;
  /** To a nat. Costs saturate at 65,535 of them. */
  units: number;
  /** It is not tried on more words than this, */
  longest: number;
  /** and is given up if more items than this survive for each span. */
  crowd: number;
}

const ALWAYS = { longest: Infinity, crowd: Infinity };
const TIGHT = 5e-6;

/** Loose and quick, which settles most sentences; then tight, with the range for the longest. */
export const TIERS: readonly Tier[] = [
  { tolerance: 2e-4, units: 128, longest: 60, crowd: 20 },
  { tolerance: TIGHT, units: 40, ...ALWAYS },
];

/** Every possible step costs nothing, so nothing saturates, and every sentence is settled. */
export const LAST_TIER: Tier = { tolerance: TIGHT, units: 0, ...ALWAYS };

/** In nats, how far above the bound the first allowance is. Each later margin is twice as wide. */
export function firstMargin(words: number): number {
  return Math.min(3, 0.5 + 0.08 * words);
}

/** Short sentences count as a little longer, since any is quick to rescore. */
export function mostSurvivors({ crowd }: Tier, words: number): number {
  return (crowd * (words + 4) ** 2) / 2;
}
