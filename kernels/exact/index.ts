/** What src/search/exact calls. */
export { allowWidth } from './allowances';
export { boundWidth, bundleRuns } from './bounds';
export { addColumns } from './columns';
export { coverRule } from './covers';
export { rescoreSpan } from './rescoring';
export { addFeature, beginWeights, boundWord, finishWeights } from './words';
