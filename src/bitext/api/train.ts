/** Training a bitext model from raw pairs: align the words, parse the English, learn the rules. */
import { MODEL_TYPES, type BitextModelType } from '../grammar.js';
import type { Pair } from '../pair.js';
import { learnModel } from '../train/learn-model.js';
import { EspalierError } from '../../base/errors.js';
import type { Tree } from '../../tree/tree.js';
import { ALIGN_RULES, alignWithProgress, type AlignWordsOptions } from './align-words.js';
import { BitextModel } from './model.js';
import { scoreParses } from './score-parses.js';
import { checkOptions, isObject, ofType, oneOf } from '../../base/check-options.js';
import type { ModelSource } from '../../api/load.js';
import type { TrainProgress } from '../../api/train.js';

/** The options of `trainBitext`. */
export interface BitextTrainOptions extends AlignWordsOptions {
  /** The model that parses the source sentences. In Node, the default is the bundled English one. */
  parser?: ModelSource;
  /** Default: `two-stage`, which parses more pairs. `lexicalized` is for comparison with the paper. */
  type?: BitextModelType;
  /** Called after each step of the run. */
  onProgress?: (progress: TrainProgress) => void;
}

/** @internal */
export const BITEXT_TRAIN_RULES = {
  ...ALIGN_RULES,
  parser: {
    expected: 'a model, its bytes or its address',
    accepts: (value: unknown): boolean => typeof value === 'string' || isObject(value),
  },
  type: oneOf(MODEL_TYPES),
  onProgress: ofType('function'),
};

/** @internal Gives a tree for each sentence, and tells how many it has so far. */
export type ParseAll = (
  sentences: string[][],
  onParsed: (count: number) => void,
) => Tree[] | Promise<Tree[]>;

/** The share of the time that has passed when the words are aligned. */
const ALIGNED = 0.1;
/** The share when the English is parsed too. */
const PARSED = 0.9;
/** The share when the rules are learned, and only the gold pairs are left to parse. */
const LEARNED = 0.95;

/** Learns a synchronous grammar from sentence pairs. It needs the option `parser`. */
export async function trainBitext(
  pairs: readonly Pair[],
  options: BitextTrainOptions,
): Promise<BitextModel> {
  checkOptions(options, BITEXT_TRAIN_RULES);
  if (!options.parser) throw new EspalierError('bad-option', 'the option "parser" is needed here');
  const parser = await (await import('../../api/load.js')).loadParser(options.parser);
  return trainWith(pairs, options, (sentences, onParsed) =>
    sentences.map((words, i) => (onParsed(i), parser.parseTokens(words).tree)),
  );
}

/** @internal */
export async function trainWith(
  given: readonly Pair[],
  options: BitextTrainOptions,
  parseAll: ParseAll,
): Promise<BitextModel> {
  const report = (stage: string, fraction: number): void =>
    options.onProgress?.({ stage, fraction });
  const { pairs, scores, gold } = alignWithProgress(given, options, (done) =>
    report('aligning words', ALIGNED * done),
  );
  const linked = pairs.filter(({ alignment }) => alignment.length > 0);
  if (linked.length === 0)
    throw new EspalierError('bad-file', 'there is no pair with linked words to learn from');

  // A sentence with several translations is parsed once.
  const keyOf = (words: string[]): string => JSON.stringify(words);
  const distinct = [...new Map(linked.map(({ source }) => [keyOf(source), source])).values()];
  const trees = await parseAll(distinct, (count) =>
    report('parsing the source', ALIGNED + ((PARSED - ALIGNED) * count) / distinct.length),
  );
  const treeOf = new Map(distinct.map((words, i) => [keyOf(words), trees[i]]));

  report('factoring the rules', PARSED);
  const data = await learnModel(
    linked.map(({ source, target, alignment }) => ({
      source,
      target,
      links: alignment,
      tree: treeOf.get(keyOf(source))!,
    })),
    options.type,
  );
  const parses = scoreParses(new BitextModel(data), gold, (done) =>
    report('parsing the gold pairs', LEARNED + (1 - LEARNED) * done),
  );
  const training = { ...data.training, alignment: scores, ...(parses && { parses }) };
  return new BitextModel({ ...data, training });
}
