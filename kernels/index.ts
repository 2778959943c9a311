/** The module `main`: the chart, the dense pass, EM and the LSTM guide. */
export { addGuidedItems, listLikelySpans } from './guide/items';
export { goalItem } from './chart/chart';
export { denseInside, denseOutside } from './dense/inside';
export {
  addMergeLosses,
  countRuns,
  normalizeRuns,
  scoreTrees,
  totalRuns,
  totalSymbols,
} from './em/em';
export { mixVectors } from './em/mixtures';
export { bottomArcs, topArcs } from './chart/forest';
export { inside } from './chart/inside';
export { softmaxGradients } from './guide/cross-entropy';
export { addEmbeddingGradient, sumEmbeddings, updateEmbeddings } from './guide/embeddings';
export { adam, dropout, logSoftmax } from './guide/learning';
export { lstmBackward, lstmForward } from './guide/lstm';
export { addRows, groupBytes, multiply, packColumns, packRows } from './guide/matrix';
export { maxRule } from './chart/max-rule';
export { outside } from './chart/outside';
export { layOut, measure, posterior, prune } from './chart/prune';
export {
  learnSpans,
  scoreSpans,
  normalizeLabels,
  spanBackward,
  spanHidden,
  spanHiddens,
} from './guide/spans';
export { storeBlocks } from './chart/store-blocks';
export { storeEdges } from './chart/store-edges';
export { addBytes, addScaled, clear, scale } from './vector';
export { viterbi } from './chart/viterbi';
