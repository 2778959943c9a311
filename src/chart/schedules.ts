/** The schedules that need no tuning: the widest worth running, and the one that prunes nothing. */
import type { Schedule } from '../grammar/model.js';

/**
 * The levels whose pass saves more time than it takes. The guide leaves few items, so one level is
 * enough after it; after the dense pass, every second level is used. G0 prunes only after G-1.
 */
function levelsAfter(first: Schedule['first'], final: number): number[] {
  const levels = first === 'guide' ? [Math.min(2, final - 2)] : [final - 6, final - 4, final - 2];
  const afterG0 = levels.filter((level) => level > 0);
  return first === -1 && final > 0 ? [0, ...afterG0] : afterG0;
}

/** Beams past which nothing is gained. Tuning starts from it, and a failed search retries with it. */
export function wideSchedule(first: Schedule['first'], final: number, grammars: number): Schedule {
  const passes = levelsAfter(first, final).map((level) => ({ level, beam: 12 }));
  return { first, beam: first === 'guide' ? 10 : 12, passes, grammars, productBeam: 10 };
}

export function exhaustiveSchedule(first: Schedule['first'], grammars: number): Schedule {
  return { first, beam: Infinity, passes: [], grammars, productBeam: Infinity, sieve: null };
}
