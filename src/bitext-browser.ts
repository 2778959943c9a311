/** `espalier/bitext` wherever there is no Node: everything that needs neither files nor threads. */
export {
  alignWords,
  type AlignedPair,
  type Alignments,
  type AlignOptions,
} from './api/bitext-align.js';
export {
  BitextModel,
  type BitextOptions,
  type BitextParse,
  type ParsedSide,
} from './api/bitext-model.js';
export { trainBitext, type BitextTrainOptions } from './api/bitext-train.js';
export type { AlignmentScores } from './bitext/alignment-error.js';
export type { TrainingFacts } from './bitext/model-file.js';
export type { Link, Pair } from './bitext/pair.js';
export type { Heuristic } from './bitext/search.js';
export { EspalierError } from './errors.js';
