/** Training as users call it: options checked, trees put under one root, a model handle back. */
import { EspalierError } from '../base/errors.js';
import type { FunctionTagger, StoredLanguage } from '../grammar/model.js';
import { DEPENDENCY_KINDS } from '../lexicalized/dependency/model.js';
import { PCFG_KINDS } from '../lexicalized/pcfg/pcfg.js';
import { conventionsOfSentences } from '../text/language/conventions.js';
import { primaryLanguage } from '../text/language/language.js';
import type { Team } from '../train/team.js';
import type { TrainerOptions } from '../train/train.js';
import { cleanTree } from '../tree/clean.js';
import type { HeadRules } from '../tree/head-rules.js';
import { hasAnnotation, withoutIndices } from '../tree/labels.js';
import { leaves, type Tree } from '../tree/tree.js';
import {
  ABORT_SIGNAL,
  checkOptions,
  isObject,
  ofType,
  oneOf,
  STRINGS,
  wholeNumber,
} from '../base/check-options.js';
import { LANGUAGE_TAG } from './model-language.js';
import { Model, type Contents } from './model.js';
import { TREES, treesOf, type TreeLike } from './tree-arguments.js';
import { HEAD_OPTION_RULES } from './trees.js';

/** Pretrained word vectors, for the guide. */
export interface WordVectors {
  /** The commonest come first. */
  words: string[];
  /** The length of each vector. */
  dimensions: number;
  /** Word `i` has the vector that starts at `values[i * dimensions]`. */
  values: Float32Array;
}

/** How far a training run has come. */
export interface TrainProgress {
  /** The name of the step in hand, for display. */
  stage: string;
  /** The estimated share of the whole run that is done, from 0 to 1. */
  fraction: number;
}

/** The state of one grammar after a split-merge cycle. */
export interface CycleReport {
  /** Which grammar of the product, from 1. */
  grammar: number;
  /** How many cycles the grammar has had. */
  cycle: number;
  /** How many symbols it has, with each substate counted. */
  symbols: number;
  /** How many rules it has between substates. */
  rules: number;
  /** F1 on the held-out trees, or null if it was not measured. */
  f1: number | null;
}

/** The options of `train`. */
export interface TrainOptions {
  /** `factored` and `joint` are lexicalized: they find heads with the phrases. Default: `latent`. */
  type?: 'latent' | 'factored' | 'joint';
  /** A lexicalized model's PCFG. Default: `ling` for a factored model, and `pa` for a joint one. */
  pcfg?: 'basic' | 'pa' | 'ling' | 'latent';
  /** A factored model's dependency part. Default: `val`. */
  dependencies?: 'basic' | 'val';
  /** From `readHeadRules`, for a lexicalized model. Default: those for English. */
  headRules?: HeadRules;
  /** Gives a factored model with `basic` dependencies a learned heuristic beside its exact one. */
  learnHeuristic?: boolean;
  /**
   * Held-out trees. With them and no `cycles`, a latent model stops at its best cycle. A factored
   * model chooses the weight of its dependency part on them.
   */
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
  /**
   * Learns the labels' function tags as predictions, for a parser's `functionTags`, and gives the
   * grammar bare labels. Read the trees with `keepFunctionTags`. Without this, `NP-SBJ` is a symbol.
   */
  functionTags?: boolean;
  /**
   * A BCP 47 tag, which becomes the default of a parser's `language`. The model also stores the
   * abbreviations and ordinals that the trees show.
   */
  language?: string;
  /** Who made the data. Stored in the model. */
  credits?: string[];
  /** The model's licence. Stored in the model. */
  licence?: string;
  /** Stops the run between two steps. */
  signal?: AbortSignal;
  /** Called after each step of the run. */
  onProgress?: (progress: TrainProgress) => void;
  /** Called after each cycle of each grammar. */
  onCycle?: (report: CycleReport) => void;
  /** Told of labels that have no head rule, and of options that this type of model ignores. */
  onWarning?: (message: string) => void;
}

/** @internal */
export const GUIDES = ['none', 'small', 'large'] as const;

/** @internal */
export const MODEL_TYPES = ['latent', 'factored', 'joint'] as const;

/** @internal */
export const LEXICALIZED_KINDS = { pcfg: PCFG_KINDS, dependencies: DEPENDENCY_KINDS };

/** @internal */
export const TRAIN_RULES = {
  type: oneOf(MODEL_TYPES),
  pcfg: oneOf(PCFG_KINDS),
  dependencies: oneOf(DEPENDENCY_KINDS),
  ...HEAD_OPTION_RULES,
  learnHeuristic: ofType('boolean'),
  dev: TREES,
  cycles: wholeNumber(0, 8),
  seed: wholeNumber(0, 2 ** 32 - 1),
  product: wholeNumber(1, 16),
  guide: oneOf(GUIDES),
  vectors: {
    expected: '{words, dimensions, values} with finite values for each word',
    accepts: areVectors,
  },
  functionTags: ofType('boolean'),
  language: LANGUAGE_TAG,
  credits: STRINGS,
  licence: ofType('string'),
  signal: ABORT_SIGNAL,
  onProgress: ofType('function'),
  onCycle: ofType('function'),
};

/** Trains on the calling thread. */
export async function train(
  trees: readonly TreeLike[],
  options: TrainOptions = {},
): Promise<Model> {
  checkOptions(options, TRAIN_RULES);
  return trainChecked(trees, options);
}

/** @internal The trainer is loaded only now, so that a program that just parses starts sooner. */
export async function trainChecked(
  given: readonly TreeLike[],
  options: TrainOptions & TrainerOptions,
  team?: Team,
): Promise<Model> {
  const trees = treesOf('the training trees', given);
  const training = rooted(trees, 'training', options);
  const dev =
    options.dev && rooted(treesOf('the held-out trees', options.dev), 'held-out', options);
  const { type = 'latent' } = options;
  for (const name of ignoredOptions(options)) {
    if (options[name] !== undefined)
      options.onWarning?.(`"${name}" has no effect on this ${type} model`);
  }
  const parser = (): Promise<Contents> => trainParser(training, { ...options, dev }, team);
  const [functionTagger, contents] = await withFunctionTags(trees, parser, options, team);
  return new Model({
    ...contents,
    ...(functionTagger && { functionTagger }),
    ...(options.language && { language: learnLanguage(options.language, training) }),
  });
}

function learnLanguage(given: string, trees: Tree[]): StoredLanguage {
  const [tag] = Intl.getCanonicalLocales(given);
  if (primaryLanguage(tag) === 'en') return { tag };
  const sentences = trees.map((tree) => leaves(tree).map(({ word }) => word));
  return { tag, conventions: conventionsOfSentences(sentences) };
}

/** Trains the parser, and beside it a function tagger if one is wanted and the trees have tags. */
async function withFunctionTags(
  trees: Tree[],
  parser: () => Promise<Contents>,
  { functionTags, seed, signal }: TrainOptions,
  team?: Team,
): Promise<[FunctionTagger | undefined, Contents]> {
  if (!functionTags || !trees.some((tree) => hasAnnotation(tree)))
    return [undefined, await parser()];
  const { alongside } = await import('../train/alongside.js');
  const tagged = rooted(trees, 'training');
  return alongside(
    team,
    { name: 'learnFunctionTags', trees: tagged, argument: { seed } },
    parser,
    signal,
  );
}

async function trainParser(
  trees: Tree[],
  options: TrainOptions & TrainerOptions,
  team?: Team,
): Promise<Contents> {
  const { type = 'latent', dev } = options;
  if (type === 'latent')
    return (await import('../train/train.js')).trainModel(trees, options, team);

  const { trainLexicalized } = await import('../lexicalized/train.js');
  const { evaluate } = await import('../eval/evaluate.js');
  const heldOut = dev && {
    trees: dev,
    f1: (gold: Tree[], test: Tree[]) => evaluate(gold, test).all.f1,
  };
  return trainLexicalized(trees, { ...options, type, heldOut }, team);
}

function ignoredOptions({ type = 'latent', pcfg }: TrainOptions): (keyof TrainOptions)[] {
  if (type === 'latent') return ['pcfg', 'dependencies', 'headRules', 'learnHeuristic'];
  const ignored: (keyof TrainOptions)[] = ['product', 'guide', 'vectors'];
  if (pcfg !== 'latent') ignored.push('cycles');
  if (type === 'joint') ignored.push('dependencies', 'dev');
  return ignored;
}

/**
 * @internal The trees that a grammar learns. Labels lose their indices, and their function tags if
 * those are learned apart. All else stays: reading is where the caller chose what to strip.
 */
export function rooted(
  trees: Tree[],
  role: string,
  { functionTags = false }: TrainOptions = {},
): Tree[] {
  const keep = { keepFunctionTags: !functionTags, keepUntaggedTraces: true };
  const cleaned = trees.flatMap((tree) => cleanTree(withoutIndices(tree), keep) ?? []);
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
