/** `espalier/bitext`: a sentence and its translation, parsed and aligned by one exact search. */
export * from './bitext-browser.js';

// A name exported here takes the place of the browser's.
export { loadBitextModel, saveBitextModel } from './node/bitext-files.js';
export { trainBitext, type BitextTrainOptions } from './node/bitext-train.js';
export { readPairs, type PairOptions } from './node/read-pairs.js';
