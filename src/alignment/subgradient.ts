/**
 * Raises the bound from triples by Lagrangian relaxation. The bound is loose where triples disagree
 * on how a pair that they share aligns. So a match gets dearer in the triples that take it, and
 * cheaper by as much in those that do not. No alignment of all the sequences changes its cost, and
 * the bound stays admissible at every step. The steps are subgradient ascent's, of Polyak's length.
 */
import type { Address } from '../wasm/heap.js';
import { subsets } from './projections.js';
import { moveSurcharge } from './surcharges.js';
import { fillTube, pairIndex, pairsOf, recordOf, type Tube } from './tubes.js';
import type { Workspace } from './workspace.js';

/** How one triple aligns one of its pairs. */
interface PairInTriple {
  /** i16[i][j]: what this triple adds to the cost of matching residue i with residue j. */
  shifts: Address;
  /** i32[i]: the residue that its best alignment matches with residue i, or -1. */
  partners: Address;
}

/** A match of two residues on which the triples that hold the pair disagree. */
interface Disagreement {
  /** The pair as each of its triples aligns it. */
  views: PairInTriple[];
  /** One of those that has the match. */
  matching: PairInTriple;
  /** The match's index in their `shifts`. */
  cell: number;
}

/** The share of Polyak's step length that is taken at first. */
const FIRST_STEP_SCALE = 0.6;
/** After this many steps without gain, the steps shrink. */
const PATIENCE = 3;
/** The factor by which they do. */
const STEP_DECAY = 0.7;

function findDisagreements(
  { heap, problem }: Workspace,
  pairs: PairInTriple[][],
): { disagreements: Disagreement[]; norm: number } {
  const disagreements: Disagreement[] = [];
  let norm = 0;
  subsets(problem.sequences.length, 2).forEach(([a, b], pair) => {
    const views = pairs[pair];
    for (let i = 0; i < problem.sequences[a].length; i++) {
      for (const matching of views) {
        const j = heap.i32[(matching.partners >>> 2) + i];
        let dissent = 0;
        for (const { partners } of views) if (heap.i32[(partners >>> 2) + i] !== j) dissent++;
        if (dissent === 0) break;
        if (j < 0) continue;
        disagreements.push({ views, matching, cell: i * (problem.sequences[b].length + 1) + j });
        norm += dissent;
      }
    }
  });
  return { disagreements, norm };
}

/** Leaves a match as it is if one of its shifts would pass `most`. */
function shift(
  cells: Int16Array,
  { views, matching, cell }: Disagreement,
  step: number,
  most: number,
): void {
  const rise = step * views.length;
  if (views.some(({ shifts }) => Math.abs(cells[(shifts >>> 1) + cell]) + rise > most)) return;
  for (const { shifts } of views) cells[(shifts >>> 1) + cell] -= step;
  cells[(matching.shifts >>> 1) + cell] += rise;
}

export class SubgradientAscent {
  private stepScale = FIRST_STEP_SCALE;

  constructor(private readonly space: Workspace) {}

  /** Takes up to this many steps toward the cost of the best alignment known. */
  run(tubes: Tube[], cost: number, steps: number): void {
    const { space } = this;
    const { problem, heap } = space;
    const cover = problem.sequences.length - 2;
    const most = Math.min(2 ** 15 - 1, 2 * Math.max(...problem.costs));
    const pairs: PairInTriple[][] = [];
    const partners = tubes.map(({ triple }) =>
      pairsOf(triple.members).map((pair, p) => {
        const view = { shifts: triple.shifts[p], partners: heap.zeros(4 * problem.longest) };
        (pairs[pairIndex(pair)] ??= []).push(view);
        return view.partners;
      }),
    );

    for (let taken = 0, idle = 0, least = Infinity; taken < steps; taken++) {
      let shortfall = cover * cost;
      const widths: number[] = [];
      for (const [t, tube] of tubes.entries()) {
        if (space.clock.check()) return;
        space.withScratch(() => {
          shortfall -= fillTube(space, tube);
          widths.push(
            space.kernels.traceTriple(
              space.costs(0),
              recordOf(space, tube),
              ...(partners[t] as [Address, Address, Address]),
            ),
          );
        });
      }
      if (shortfall < cover * problem.unit) return;
      if (shortfall < least) [least, idle] = [shortfall, 0];
      else if (++idle % PATIENCE === 0) this.stepScale *= STEP_DECAY;

      const { disagreements, norm } = findDisagreements(space, pairs);
      const step = Math.ceil((this.stepScale * shortfall) / Math.max(norm, problem.longest));
      for (const disagreement of disagreements) shift(heap.i16, disagreement, step, most);
      moveSurcharge(space, tubes, widths, step * cover);
    }
  }
}
