/** The optimal sum-of-pairs alignment of several sequences. */
import { rowsOf } from './block.js';
import {
  builtInMatrix,
  DEFAULT_GAPS,
  MATRIX_NAMES,
  suitableMatrix,
  type MatrixName,
} from './built-in-matrices.js';
import { bareResidues, type Sequence } from './fasta.js';
import { checkMatrix, type Matrix } from './matrix.js';
import { encodeProblem, type Scoring } from './problem.js';
import { SEARCHES, AlignmentSolver, type AlignSearch } from './solve.js';
import { MEGABYTE, Workspace } from './workspace.js';
import { BUDGET_RULES, LookaheadClock, type Budget, type Stop } from '../search/budget.js';
import { check, checkOptions, isObject, oneOf, type Validator } from '../base/check-options.js';

export { MOST_SEARCHED } from './lattice.js';
export { MATRIX_NAMES, SEARCHES };

/**
 * The options of `align`. The budget's defaults are 60 seconds and 2,048 MB, and they cover the
 * set-up and the bounds' tables too.
 */
export interface AlignOptions extends Budget {
  /** Default: `dna` for nucleotides, else `blosum62`. */
  matrix?: MatrixName | Matrix;
  /** What a residue against a gap costs. The default suits the matrix. */
  gap?: number;
  /** What a gap against a gap costs. Default: 0. */
  gapGap?: number;
  /** `astar` is the paper's search, bounded by pairs, and `ucs` has no bound. Default: `triples`. */
  search?: AlignSearch;
}

/** An alignment and how good it is. Plain data, as `espalier align --output json` writes it. */
export interface Alignment {
  /** The sum over all columns and pairs of rows. A matrix's scores count as negative costs. */
  cost: number;
  /** Minus the cost. Present only under a matrix of scores. */
  score?: number;
  /** In capitals, with `-` for a gap, in the order of the input. */
  rows: string[];
  /** The name of each row. */
  names: string[];
  /** Whether no alignment costs less. */
  proven: boolean;
  /** No alignment costs less than this. */
  lowerBound: number;
  /** Why there is no proof: a budget, the signal, or too many sequences to search. */
  stopped: Stop | 'sequences' | null;
  /** Items taken off the agenda, over all the searches that were run. */
  popped: number;
  /** Items put on the agenda, over all the searches. */
  pushed: number;
}

/** The copies of each residue outside the kernels: encoded, in two candidates, and in the result. */
const BYTES_PER_CELL = 4;

export const GAP_COST: Validator = {
  expected: 'a number from 0 up',
  accepts: (value) => typeof value === 'number' && value >= 0 && value < Infinity,
};

const MATRIX: Validator = {
  expected: `${oneOf(MATRIX_NAMES).expected}, or {kind, letters, values}`,
  accepts: (value) =>
    isObject(value)
      ? oneOf(['scores', 'costs']).accepts(value.kind) &&
        typeof value.letters === 'string' &&
        Array.isArray(value.values)
      : oneOf(MATRIX_NAMES).accepts(value),
};

const SEQUENCES: Validator = {
  expected: 'a list of at least one string or {name, residues}',
  accepts: (value) =>
    Array.isArray(value) &&
    value.length > 0 &&
    Array.from(value).every((item) => typeof (isObject(item) ? item.residues : item) === 'string'),
  hint: (value) => (typeof value === 'string' ? 'readFasta reads the text of a file' : undefined),
};

const RULES = {
  ...BUDGET_RULES,
  matrix: MATRIX,
  gap: GAP_COST,
  gapGap: GAP_COST,
  search: oneOf(SEARCHES),
};

function scoringOf(sequences: Sequence[], { matrix, gap, gapGap = 0 }: AlignOptions): Scoring {
  matrix ??= suitableMatrix(sequences.map(({ residues }) => residues));
  if (typeof matrix === 'string') {
    return { matrix: builtInMatrix(matrix), gap: gap ?? DEFAULT_GAPS[matrix], gapGap };
  }
  const sign = checkMatrix(matrix).kind === 'scores' ? -1 : 1;
  const worst = Math.max(0, ...matrix.values.flat().map((value) => sign * value));
  return { matrix, gap: gap ?? worst, gapGap };
}

/**
 * The alignment of least sum-of-pairs cost. Past the budget it is the best one found, with `proven`
 * false. The call is synchronous.
 */
export function align(
  input: readonly (string | Sequence)[],
  options: AlignOptions = {},
): Alignment {
  check('the sequences', input, SEQUENCES);
  checkOptions(options, RULES);
  const { maxItems, maxSeconds = 60, maxMegabytes = 2048, signal, search = 'triples' } = options;
  const clock = new LookaheadClock({ maxSeconds, signal });
  const sequences = input.map((item, i): Sequence => {
    const given = typeof item === 'string' ? { name: undefined, residues: item } : item;
    return {
      ...given,
      name: given.name ?? `sequence${i + 1}`,
      residues: bareResidues(given.residues),
    };
  });
  const scoring = scoringOf(sequences, options);
  const problem = encodeProblem(sequences, scoring);
  const rowMegabytes = (BYTES_PER_CELL * sequences.length * problem.longest) / MEGABYTE;
  const budget = { maxItems, maxMegabytes: maxMegabytes - rowMegabytes };
  const space = new Workspace(problem, budget, clock);
  const { best, lowerBound, proven, stopped, popped, pushed } = new AlignmentSolver(space).solve(
    search,
  );
  const cost = problem.originalCost(best.cost);
  return {
    cost,
    ...(scoring.matrix.kind === 'scores' && { score: 0 - cost }),
    rows: rowsOf(problem, best.block),
    names: sequences.map(({ name }) => name),
    proven,
    lowerBound: problem.originalCost(lowerBound),
    stopped,
    popped,
    pushed,
  };
}
