/** From a quick alignment to a proven one: ever stronger bounds, until a search ends in budget. */
import type { Stop } from '../search/budget.js';
import { Lattice, MOST_SEARCHED, type LatticeLimits, type LatticeResult } from './lattice.js';
import { noHeuristic, pairHeuristic, pairwiseBound, type Heuristic } from './projections.js';
import { quickAlignment, refine, type ScoredAlignment } from './quick-alignment.js';
import { distributeSurcharges } from './surcharges.js';
import { SubgradientAscent } from './subgradient.js';
import { tripleHeuristic, Tubes } from './tubes.js';
import type { Workspace } from './workspace.js';

export const SEARCHES = ['triples', 'astar', 'ucs'] as const;
/**
 * The lower bound of the search: from triples of sequences, from pairs (`astar`), or none (`ucs`).
 */
export type AlignSearch = (typeof SEARCHES)[number];

/**
 * The bound from pairs gets a first search of this many items for each residue, which is enough for
 * close relatives.
 */
const ITEMS_PER_RESIDUE = 4;
/** Each round tightens the triples in narrow tubes, and looks there for a better alignment. */
const ROUNDS = [
  { steps: 8, beam: 32 },
  { steps: 32, beam: 64 },
  { steps: 60, beam: 256 },
];

export class AlignmentSolver {
  /** The best alignment found so far. */
  best: ScoredAlignment;
  /** No alignment costs less. */
  lowerBound: number;
  pushed = 0;
  popped = 0;
  /** Why the last search ended early. Tables that do not fit count as memory. */
  private limit: Stop = 'memory';

  constructor(private readonly space: Workspace) {
    this.best = quickAlignment(space);
    // Two sequences are aligned exactly at the first try.
    this.lowerBound = space.sequences.length < 3 ? this.best.cost : pairwiseBound(space);
  }

  get proven(): boolean {
    return this.lowerBound >= this.best.cost;
  }

  get stopped(): Stop | 'sequences' | null {
    if (this.proven) return null;
    if (this.space.sequences.length > MOST_SEARCHED) return 'sequences';
    return this.space.clock.check() ?? this.limit;
  }

  solve(search: AlignSearch): this {
    const { space } = this;
    const { sequences, unit } = space.problem;
    if (sequences.length < 2 || sequences.length > MOST_SEARCHED) return this;
    if (search !== 'triples') {
      // As in the paper: whole expansions, and on to the goal even if the quick alignment is optimal.
      const heuristic = search === 'ucs' ? noHeuristic(space) : pairHeuristic(space);
      this.prove(heuristic, { upperBound: this.best.cost + unit, partial: false });
      return this;
    }
    const maxItems = ITEMS_PER_RESIDUE * sequences.reduce((sum, { length }) => sum + length, 1);
    space.withScratch(() => this.prove(pairHeuristic(space), { maxItems }));
    if (this.proven || space.withScratch(() => this.proveByTriples())) return this;
    this.prove(pairHeuristic(space));
    return this;
  }

  /** False if the budget allows no bound from triples at all. */
  private proveByTriples(): boolean {
    const { space } = this;
    const tubes = Tubes.of(space);
    if (!tubes) return false;
    // A single triple has nothing to disagree with.
    if (tubes.triples.length > 1) this.tighten(tubes);
    const whole = tubes.whole(this.best);
    if (whole) {
      this.prove(tripleHeuristic(space, whole));
      return true;
    }
    const bound = tubes.lowerBound(this.best);
    this.lowerBound = Math.max(this.lowerBound, bound ?? 0);
    this.limit = 'memory';
    return bound !== null;
  }

  private tighten(tubes: Tubes): void {
    const { space } = this;
    const ascent = new SubgradientAscent(space);
    for (const round of ROUNDS) {
      const isDone = space.withScratch(() => {
        const narrow = tubes.narrow(this.best);
        if (!narrow) return true;
        if (round === ROUNDS[0]) distributeSurcharges(space, narrow);
        ascent.run(narrow, this.best.cost, round.steps);
        const heuristic = tripleHeuristic(space, narrow);
        // A beam that dropped nothing shows that the bound is tight enough.
        return !heuristic || this.improve(heuristic, round).lowerBound >= this.best.cost;
      });
      if (isDone) return;
    }
  }

  private improve(heuristic: Heuristic, limits: Partial<LatticeLimits> = {}): LatticeResult {
    const outcome = new Lattice(this.space, heuristic).search({
      upperBound: this.best.cost,
      ...limits,
    });
    this.pushed += outcome.pushed;
    this.popped += outcome.popped;
    if (outcome.block) this.best = refine(this.space, outcome.block);
    return outcome;
  }

  /** For a heuristic that is admissible over the whole lattice. */
  private prove(heuristic: Heuristic | null, limits?: Partial<LatticeLimits>): void {
    const outcome = heuristic && this.improve(heuristic, limits);
    this.lowerBound = Math.max(this.lowerBound, outcome?.lowerBound ?? 0);
    this.limit = outcome?.stopped ?? 'memory';
  }
}
