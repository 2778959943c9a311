/** `espalier/bitext` wherever there is no Node: everything that needs neither files nor threads. */
export {
  alignWords,
  type AlignedPair,
  type Alignments,
  type AlignWordsOptions,
} from './api/bitext-align.js';
export {
  encodeBitextModel,
  loadBitextModel,
  type BitextModel,
  type BitextParseOptions,
  type BitextParse,
  type ParsedSide,
} from './api/bitext-model.js';
export { trainBitext, type BitextTrainOptions } from './api/bitext-train.js';
export type { AlignmentScores } from './bitext/alignment-error.js';
export type { TrainingFacts } from './bitext/model-file.js';
export type { Link, Pair } from './bitext/pair.js';
export type { BitextHeuristic } from './bitext/search.js';
export { EspalierError } from './errors.js';
