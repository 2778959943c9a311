/** `espalier/bitext`: a sentence and its translation, parsed and aligned by one exact search. */
export * from './bitext-browser.js';

// A name exported here takes the place of the browser's.
export { loadBitextModel, saveBitextModel } from './bitext/node/files.js';
export { trainBitext, type BitextTrainOptions } from './bitext/node/train.js';
export { readPairs, type PairOptions } from './bitext/node/read-pairs.js';
