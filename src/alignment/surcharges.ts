/**
 * A triple does not see the columns that hold only gaps in its rows, and so misses their cost. But a
 * column need only pay once for its gaps against gaps, whichever triple is charged. So that charge
 * moves to the triples that see the most columns. The surcharges always sum to 0.
 */
import { MOST_COST } from './problem.js';
import { fillTube, type Tube } from './tubes.js';
import type { Workspace } from './workspace.js';

const INCREMENTS_PER_TRIPLE = 2;

/** Any lower, and a column of three gaps would have a negative cost. */
function leastSurcharge({ problem }: Workspace): number {
  return -3 * problem.gapGap;
}

function mostSurcharge({ problem }: Workspace): number {
  return Math.floor(MOST_COST / (6 * problem.longest));
}

/**
 * Hands out the whole charge in equal increments, each to the triple that gains most. That is optimal,
 * since a triple's cost is concave in its surcharge.
 */
export function distributeSurcharges(space: Workspace, tubes: Tube[]): void {
  const increment = Math.floor(-leastSurcharge(space) / INCREMENTS_PER_TRIPLE);
  if (increment === 0) return;
  const costWith = ({ triple, ...tube }: Tube, more: number): number => {
    const trial = { ...tube, triple: { ...triple, surcharge: triple.surcharge + more } };
    return space.clock.check() ? 0 : space.withScratch(() => fillTube(space, trial));
  };
  for (const { triple } of tubes) triple.surcharge = -increment * INCREMENTS_PER_TRIPLE;
  const next = tubes.map((tube) => costWith(tube, increment));
  const gains = tubes.map((tube, t) => next[t] - costWith(tube, 0));
  for (let left = INCREMENTS_PER_TRIPLE * tubes.length; left > 0; left--) {
    const t = gains.indexOf(Math.max(...gains));
    tubes[t].triple.surcharge += increment;
    const isFull = tubes[t].triple.surcharge + increment > mostSurcharge(space);
    gains[t] = isFull ? -Infinity : costWith(tubes[t], increment) - next[t];
    next[t] += gains[t];
  }
}

/** A step of the gradient: from the triple whose best alignment is narrowest to the widest. */
export function moveSurcharge(
  space: Workspace,
  tubes: Tube[],
  widths: number[],
  step: number,
): void {
  const byWidth = tubes.map(({ triple }, t) => ({ triple, width: widths[t] }));
  byWidth.sort((a, b) => a.width - b.width);
  const from = byWidth.find(({ triple }) => triple.surcharge > leastSurcharge(space));
  const to = byWidth.at(-1)!;
  if (!from) return;
  const amount = Math.min(
    step * (to.width - from.width),
    from.triple.surcharge - leastSurcharge(space),
    mostSurcharge(space) - to.triple.surcharge,
  );
  from.triple.surcharge -= amount;
  to.triple.surcharge += amount;
}
