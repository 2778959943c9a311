/** `espalier/factoring`: turns the joint costs of a search problem into an A* heuristic. */
export type { Configuration, FeatureConfiguration, Key } from './api/factoring-input.js';
export { factorByFeatures, factorCosts } from './api/factoring.js';
export type {
  Factoring,
  FactorOptions,
  FeatureFactoring,
  FeatureOptions,
} from './api/factoring.js';
export { EspalierError } from './errors.js';
