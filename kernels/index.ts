/** What the kernels export. src/kernels/kernels.ts gives the same names their TypeScript types. */
export { bracketMargins } from './brackets';
export { goalItem } from './chart';
export { denseInside, denseOutside } from './dense';
export {
  addMergeLosses,
  countRuns,
  mixVectors,
  normalizeRuns,
  scoreTrees,
  totalRuns,
  totalSymbols,
} from './em';
export { bottomArcs, topArcs } from './forest';
export { inside } from './inside';
export { adam, dropout, logSoftmax, softmaxGradient } from './learning';
export { lstmBackward, lstmForward } from './lstm';
export { multiply, transpose } from './matrix';
export { maxRule } from './max-rule';
export { outside } from './outside';
export { layOut, measure, posterior, prune } from './prune';
export { learnSpans, scoreSpans, spanBackward, spanHidden } from './spans';
export { storeEdges } from './store-edges';
export { addBytes, addScaled, clear, scale } from './vector';
export { viterbi } from './viterbi';
