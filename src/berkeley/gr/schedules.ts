/**
 * How hard to prune with a Berkeley grammar, which comes with no held-out trees to tune on.
 * The aim is to prune the same trees as its own parser does. So the dense pass has that parser's beam,
 * the last level before the grammar prunes too, and both leave out the rules that it leaves out.
 */
import type { Preset, PruningPass, Schedule } from '../../grammar/model.js';

type Beams = [item: number, substate: number, edge: number];

interface Setting {
  /** The beam of the dense first pass. */
  dense: number;
  /** The beam on each word's tags. */
  tags: number;
  /** For the last level before the grammar. */
  last: Beams;
  /** For the levels before that. */
  early: Beams;
  /** The beam of the final pass. */
  final: number;
}

/** Chosen on MASC's development set, by how many trees are that parser's own. */
const SETTINGS: Record<Preset, Setting> = {
  fast: { dense: 8, tags: 9, early: [7, 7.7, 10], last: [6.5, 7.2, 9.5], final: 4 },
  balanced: { dense: 9.75, tags: 12, early: [8, 8.7, 10.5], last: [7, 7.7, 10], final: 4 },
  accurate: { dense: 12, tags: 16, early: [11, 12, 16], last: [11, 11.7, 14], final: 7 },
};

const LEAST_RULE = 1e-4;
/** The longest tenth of sentences would take half the time, and their trees agree least anyway. */
const TAPER = { words: 38, power: 0.35 };

function scheduleOf({ dense, tags, early, last, final }: Setting, cycles: number): Schedule {
  const passes: PruningPass[] = [];
  // Level 1 always gets a pass; so do the last level and every third one before it.
  for (let level = 1; level < cycles; level++) {
    const isLast = level === cycles - 1;
    if (level > 1 && (cycles - 1 - level) % 3 > 0) continue;
    const [beam, substateBeam, edgeBeam] = isLast && level > 1 ? last : early;
    passes.push({ level, beam, substateBeam, edgeBeam });
  }
  const sieve = { leastRule: LEAST_RULE, tagBeam: tags };
  return { first: 0, beam: dense, passes, grammars: 1, productBeam: final, sieve };
}

export function berkeleySchedules(cycles: number): Record<Preset, Schedule> {
  return {
    fast: { ...scheduleOf(SETTINGS.fast, cycles), taper: TAPER },
    balanced: { ...scheduleOf(SETTINGS.balanced, cycles), taper: TAPER },
    accurate: scheduleOf(SETTINGS.accurate, cycles),
  };
}
