/** The alignment error rate of a model's parses, beside that of the aligner that it learned from. */
import { scoreAlignments } from '../aligner/error-rate.js';
import type { ParseScores } from '../model-file.js';
import type { AlignedGold } from './align-words.js';
import type { BitextModel } from './model.js';

/**
 * The first `pairs` gold pairs of up to `words` words a side are parsed, each within `items` items.
 * A longer pair can take seconds, and would hold training up.
 */
export const GOLD_LIMITS = { pairs: 200, words: 15, items: 300_000 };

/** Undefined if no pair has a parse. `onParsed` is told the share of the pairs that are done. */
export function scoreParses(
  model: BitextModel,
  all: readonly AlignedGold[],
  onParsed: (fraction: number) => void,
): ParseScores | undefined {
  const pairs = all
    .filter(({ gold }) => Math.max(gold.source.length, gold.target.length) <= GOLD_LIMITS.words)
    .slice(0, GOLD_LIMITS.pairs);
  const parsed = pairs.flatMap(({ gold, found }, p) => {
    onParsed(p / pairs.length);
    const { cost, alignment } = model.parse(gold, { maxItems: GOLD_LIMITS.items });
    return cost === null ? [] : [{ gold, found, alignment }];
  });
  if (parsed.length === 0) return undefined;
  const gold = parsed.map((pair) => pair.gold);
  const [alignment, aligner] = (['alignment', 'found'] as const).map((links) =>
    scoreAlignments(
      gold,
      parsed.map((pair) => pair[links]),
    ),
  );
  return { pairs: pairs.length, parsed: parsed.length, alignment, aligner };
}
