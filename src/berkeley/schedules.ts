/** How hard to prune with a Berkeley grammar, which comes with no held-out trees to tune on. */
import type { Preset, Schedule } from '../grammar/model.js';

/** The dense pass's beam and the later passes', chosen on MASC's development set. */
const BEAMS = { fast: [8, 7], balanced: [10, 9], accurate: [12, 11] };

export function berkeleySchedules(cycles: number): Record<Preset, Schedule> {
  const levels = [cycles - 4, cycles - 2].filter((level) => level > 0);
  const schedule = ([beam, later]: number[]): Schedule => ({
    first: 0,
    beam,
    passes: levels.map((level) => ({ level, beam: later })),
    grammars: 1,
    productBeam: later,
  });
  return {
    fast: schedule(BEAMS.fast),
    balanced: schedule(BEAMS.balanced),
    accurate: schedule(BEAMS.accurate),
  };
}
