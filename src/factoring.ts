/** `espalier/factoring`: turns the joint costs of a search problem into an A* heuristic. */
export type { Configuration, FeatureConfiguration, Key } from './factoring/input.js';
export { factorByFeatures, factorCosts } from './factoring/factoring.js';
export type {
  Factoring,
  FactorOptions,
  FeatureFactoring,
  FeatureOptions,
} from './factoring/factoring.js';
export { EspalierError } from './base/errors.js';
