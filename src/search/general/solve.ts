/** The public way to search a problem of one's own. */
import { EspalierError } from '../../base/errors.js';
import { BUDGET_RULES } from '../budget.js';
import type { Problem, Solution } from './problem.js';
import { ProblemSolver, type SolveOptions } from './solver.js';
import { check, checkOptions, isObject, listOf, ofType, oneOf } from '../../base/check-options.js';

const FUNCTION = ofType('function');
const COUNT = {
  expected: 'a number from 0',
  accepts: (value: unknown): boolean => typeof value === 'number' && value >= 0,
};
const PROJECTIONS = listOf(
  'objects with a function "map" and a "problem"',
  (projection) => isObject(projection) && typeof projection.map === 'function',
);
const MOST_PROJECTIONS = 10_000;
const MOST_LEVELS = 100;

/** Returns how many projections it has in all. */
function checkProblem(problem: Problem<unknown>, depth = 0): number {
  const name = depth === 0 ? 'the problem' : 'a projection';
  check(name, problem, { expected: 'an object with axioms, rules and isGoal', accepts: isObject });
  const fields = problem as unknown as Record<string, unknown>;
  check(`"axioms" of ${name}`, fields.axioms, listOf('objects such as {item, cost}', isObject));
  for (const field of ['rules', 'isGoal', ...(fields.key === undefined ? [] : ['key'])]) {
    check(`"${field}" of ${name}`, fields[field], FUNCTION);
  }
  const { projections = [] } = problem;
  check(`"projections" of ${name}`, projections, PROJECTIONS);
  let count = 0;
  for (const projection of projections) {
    count += depth < MOST_LEVELS ? 1 + checkProblem(projection.problem, depth + 1) : Infinity;
    if (count <= MOST_PROJECTIONS) continue;
    const limits = `${MOST_PROJECTIONS} projections in ${MOST_LEVELS} levels`;
    throw new EspalierError('too-large', `a problem may have at most ${limits}, and no cycle`);
  }
  return count;
}

/**
 * The cheapest derivation of a goal. Throws `negative-cost` or `not-a-relaxation` on meeting a rule
 * with that fault, and `over-budget` or `aborted` if it must stop early.
 */
export function solve<Item>(
  problem: Problem<Item>,
  options: SolveOptions<Item> = {},
): Solution<Item> {
  checkProblem(problem);
  const search = oneOf(['ucs', 'astar', 'hastar']);
  checkOptions(options, { search, heuristic: FUNCTION, verify: COUNT, ...BUDGET_RULES });
  return new ProblemSolver(problem, options).solve();
}
