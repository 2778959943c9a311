/** `espalier/bitext` wherever there is no Node: everything that needs neither files nor threads. */
export {
  alignWords,
  type AlignedPair,
  type Alignments,
  type AlignWordsOptions,
} from './bitext/api/align-words.js';
export {
  encodeBitextModel,
  loadBitextModel,
  type BitextModel,
  type BitextParseOptions,
  type BitextParse,
  type ParsedSide,
} from './bitext/api/model.js';
export { trainBitext, type BitextTrainOptions } from './bitext/api/train.js';
export type { AlignmentScores } from './bitext/aligner/error-rate.js';
export type { TrainingFacts } from './bitext/model-file.js';
export type { Link, Pair } from './bitext/pair.js';
export type { BitextHeuristic } from './bitext/parse/search.js';
export { EspalierError } from './base/errors.js';
