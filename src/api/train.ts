/** Training as users call it: options checked, trees put under one root, a model handle back. */
import { EspalierError } from '../errors.js';
import type { Team } from '../train/team.js';
import type { TrainOptions as TrainerOptions } from '../train/train.js';
import { cleanTree } from '../tree/clean.js';
import type { Tree } from '../tree/tree.js';
import {
  check,
  checkOptions,
  isObject,
  ofType,
  oneOf,
  STRINGS,
  wholeNumber,
} from './check-options.js';
import { Model } from './model.js';
import { TREES } from './trees.js';

/** Word `i` has the vector at `values[i * dimensions]`. The commonest words come first. */
export interface WordVectors {
  words: string[];
  dimensions: number;
  values: Float32Array;
}

export interface TrainProgress {
  stage: string;
  /** The estimated share of the whole run that is done, from 0 to 1. */
  fraction: number;
}

export interface CycleReport {
  grammar: number;
  cycle: number;
  symbols: number;
  rules: number;
  /** On the held-out trees, if it was measured. */
  f1: number | null;
}

export interface TrainOptions {
  /** Held-out trees. With them and no `cycles`, training stops at the best cycle. */
  dev?: Tree[];
  /** Split-merge cycles, from 0 to 8. */
  cycles?: number;
  /** The same trees, options and seed give the same model, byte for byte. */
  seed?: number;
  /** How many grammars to train and multiply, from 1 to 16. */
  product?: number;
  /** The size of the tagger and span classifier that is trained beside the grammar. */
  guide?: 'none' | 'small' | 'large';
  /** Vectors for the guide to learn from. The first 120,000 are used. */
  vectors?: WordVectors;
  /** Who made the data. These and the licence are stored in the model. */
  credits?: string[];
  licence?: string;
  signal?: AbortSignal;
  onProgress?: (progress: TrainProgress) => void;
  onCycle?: (report: CycleReport) => void;
}

/** @internal */
export const GUIDES = ['none', 'small', 'large'] as const;

/** @internal */
export const TRAIN_RULES = {
  dev: TREES,
  cycles: wholeNumber(0, 8),
  seed: wholeNumber(0, 2 ** 32 - 1),
  product: wholeNumber(1, 16),
  guide: oneOf(GUIDES),
  vectors: {
    expected: '{words, dimensions, values} with finite values for each word',
    accepts: areVectors,
  },
  credits: STRINGS,
  licence: ofType('string'),
  signal: {
    expected: 'an AbortSignal',
    accepts: (value: unknown): boolean => value instanceof AbortSignal,
  },
  onProgress: ofType('function'),
  onCycle: ofType('function'),
};

/** Trains on the calling thread. */
export async function train(trees: Tree[], options: TrainOptions = {}): Promise<Model> {
  checkOptions(options, TRAIN_RULES);
  return trainChecked(trees, options);
}

/** @internal The trainer is loaded only now, so that a program that just parses starts sooner. */
export async function trainChecked(
  trees: Tree[],
  options: TrainerOptions,
  team?: Team,
): Promise<Model> {
  check('the training trees', trees, TREES);
  const training = rooted(trees, 'training');
  const dev = options.dev && rooted(options.dev, 'held-out');
  const trainer = await import('../train/train.js');
  return new Model(await trainer.trainModel(training, { ...options, dev }, team));
}

/** Labels and words stay as they are: reading is where the caller chose what to strip. */
function rooted(trees: Tree[], role: string): Tree[] {
  const keep = { keepFunctionTags: true, keepUntaggedTraces: true };
  const cleaned = trees.flatMap((tree) => cleanTree(tree, keep) ?? []);
  if (cleaned.length === 0) throw new EspalierError('bad-treebank', `there are no ${role} trees`);
  return cleaned;
}

function areVectors(value: unknown): boolean {
  if (!isObject(value) || !STRINGS.accepts(value.words)) return false;
  const { words, dimensions, values } = value as unknown as WordVectors;
  return (
    Number.isInteger(dimensions) &&
    dimensions > 0 &&
    values instanceof Float32Array &&
    values.length === words.length * dimensions &&
    values.every(Number.isFinite)
  );
}
