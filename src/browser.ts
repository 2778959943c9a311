/** The library wherever there is no Node: everything that needs neither files nor Node's threads. */
export { count, toCsv, type CountOptions, type CsvOptions } from './api/count.js';
export {
  dependencies,
  readHeadRules,
  toConllu,
  universalDependencies,
  type ConlluOptions,
  type HeadOptions,
  type HeadRules,
  type UdWord,
} from './api/dependencies.js';
export { edit, type EditOptions } from './api/edit.js';
export { grep, type GrepOptions, type Match, type MatchedNode } from './api/grep.js';
export { loadModel, loadParser, type ModelSource } from './api/load.js';
export { describeModel, encodeModel, type DescribeOptions, type Model } from './api/model.js';
export { headOf, parentOf, walk } from './api/navigate.js';
export type { Segmenter, TextPiece } from './api/own-tokens.js';
export type { Parser, TokenInput } from './api/parser.js';
export type {
  Constraints,
  CuttingOptions,
  InferenceOptions,
  ParserOptions,
  SpanConstraint,
  TextOptions,
} from './api/parser-options.js';
export { phrases, textOf, wordsOf, type Phrase } from './api/phrases.js';
export type { Alternative, ParseTree, Sentence, Token } from './api/sentence.js';
export { train } from './api/train.js';
export type { CycleReport, TrainOptions, TrainProgress, WordVectors } from './api/train.js';
export type { TreeLike } from './api/tree-arguments.js';
export { evaluate, readTrees, toBrackets, toPretty } from './api/trees.js';
export { EspalierError, type ErrorCode, type Place } from './base/errors.js';
export type { EvaluateOptions, Evaluation, Scores } from './eval/evaluate.js';
export type { ReadOptions } from './formats/read-trees.js';
export type { LexicalizedDescription, ModelDescription } from './grammar/describe.js';
export type { Tree } from './tree/tree.js';
export { loadWorkerParser, type WorkerParser } from './worker/worker-parser.js';
