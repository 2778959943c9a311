/** The library in Node: that of the browser, with files, threads and the bundled model added. */
export * from './browser.js';

// A name exported here takes the place of the browser's.
export { loadModel, loadParser, saveModel } from './node/model/model-files.js';
export { loadWorkerParser } from './node/model/worker-parser.js';
export {
  parseStream,
  type DocumentOptions,
  type StreamedDocument,
  type StreamedSentence,
  type StreamOptions,
  type TextStream,
} from './node/corpus/parse-stream.js';
export { readTreebank, readTrees } from './node/treebank/read-treebank.js';
export { train, type TrainOptions } from './node/model/train-threaded.js';
export type { TreebankOptions } from './node/treebank/treebank.js';
