/**
 * A triple does not see the columns that hold only gaps in its rows, and so misses their cost. But a
 * column need only pay once for its gaps against gaps, whichever triple is charged. So that charge
 * moves to the triples that see the most columns. The surcharges always sum to 0.
 */
import { MOST_COST } from './problem.js';
import { fillTube, type Tube } from './tubes.js';
import type { Workspace } from './workspace.js';

const LOTS_PER_TRIPLE = 2;

/** Any lower, and a column of three gaps would cost less than nothing. */
function leastSurcharge({ problem }: Workspace): number {
  return -3 * problem.gapGap;
}

function mostSurcharge({ problem }: Workspace): number {
  return Math.floor(MOST_COST / (6 * problem.longest));
}

/** Pools the charge, and deals it out in lots. A triple's cost is concave in it, so greed is best. */
export function dealSurcharges(space: Workspace, tubes: Tube[]): void {
  const lot = Math.floor(-leastSurcharge(space) / LOTS_PER_TRIPLE);
  if (lot === 0) return;
  const costWith = ({ triple, ...tube }: Tube, more: number): number => {
    const trial = { ...tube, triple: { ...triple, surcharge: triple.surcharge + more } };
    return space.clock.check() ? 0 : space.temporarily(() => fillTube(space, trial));
  };
  for (const { triple } of tubes) triple.surcharge = -lot * LOTS_PER_TRIPLE;
  const next = tubes.map((tube) => costWith(tube, lot));
  const gains = tubes.map((tube, t) => next[t] - costWith(tube, 0));
  for (let lots = LOTS_PER_TRIPLE * tubes.length; lots > 0; lots--) {
    const t = gains.indexOf(Math.max(...gains));
    tubes[t].triple.surcharge += lot;
    const isFull = tubes[t].triple.surcharge + lot > mostSurcharge(space);
    gains[t] = isFull ? -Infinity : costWith(tubes[t], lot) - next[t];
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
