/** `espalier/search`: A*, hierarchical A* and factored A* for a problem of your own. */
export { solve } from './search/general/solve.js';
export { EspalierError } from './base/errors.js';
export type { Budget } from './search/budget.js';
export type { Conclusion, Problem, Projection, Solution, Step } from './search/general/problem.js';
export type { SolveOptions } from './search/general/solver.js';
