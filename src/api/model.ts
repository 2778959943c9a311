/** The model as users hold it: a handle whose contents are free to change between versions. */
import { EspalierError } from '../base/errors.js';
import { describeModel as describeContents, type ModelDescription } from '../grammar/describe.js';
import { decodeModel, encodeModel as encodeContents } from '../grammar/model-file.js';
import type { FunctionTagger, LatentModel, StoredLanguage } from '../grammar/model.js';
import { checkLexicalized } from '../lexicalized/check-model.js';
import { describeLexicalized } from '../lexicalized/describe.js';
import { LEXICALIZED_PARTS, type LexicalizedModel } from '../lexicalized/model.js';
import { check, checkOptions, wholeNumber } from '../base/check-options.js';
import { functionTagsOf } from './model-roles.js';

/** @internal */
export type Contents = (LatentModel | LexicalizedModel) & {
  functionTagger?: FunctionTagger;
  language?: StoredLanguage;
};

const OTHER_TYPES = new Map(['factored', 'joint'].map((type) => [type, LEXICALIZED_PARTS]));

/** A trained model, from `loadModel` or `train`. */
export class Model {
  readonly #contents: Contents;

  /** @internal */
  constructor(contents: Contents) {
    this.#contents = contents;
  }

  /** @internal Only a lexicalized model has a `type`. */
  static contents(model: Model): Contents {
    const expected = 'the result of loadModel or train';
    check('the model', model, { expected, accepts: (value) => value instanceof Model });
    return model.#contents;
  }

  /** @internal For what only a latent model can do. */
  static open(model: Model): LatentModel {
    const contents = Model.contents(model);
    if (!contents.type) return contents;
    throw new EspalierError('bad-option', `this needs a latent model, not a ${contents.type} one`);
  }
}

/** @internal `file` names the source in errors. The model keeps views into the bytes. */
export function modelFromBytes(bytes: Uint8Array, file?: string): Model {
  try {
    const contents = decodeModel<LexicalizedModel>(bytes, OTHER_TYPES);
    return new Model(contents.type ? checkLexicalized(contents) : contents);
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ file }) : error;
  }
}

/** @internal Whether the bytes are gzip or a Java stream, and so can only be a Berkeley grammar. */
export function isBerkeleyFile(bytes: Uint8Array): boolean {
  return [0x1f8b, 0xaced].includes(bytes[0] * 256 + bytes[1]);
}

/** @internal Like `modelFromBytes`, but also for a Berkeley grammar. */
export async function modelFromFile(bytes: Uint8Array, file?: string): Promise<Model> {
  if (!isBerkeleyFile(bytes)) return modelFromBytes(bytes, file);
  const { readBerkeleyFile } = await import('../berkeley/gr/read-file.js');
  try {
    return new Model(await readBerkeleyFile(bytes));
  } catch (error) {
    throw error instanceof EspalierError ? error.at({ file }) : error;
  }
}

/** The bytes of the model's file, which `loadModel` reads back. */
export function encodeModel(model: Model): Uint8Array {
  return encodeContents(Model.contents(model));
}

/** The options of `describeModel`. */
export interface DescribeOptions {
  /** How many of each substate's likeliest words to list. */
  words?: number;
}

/** @internal */
export const DESCRIBE_RULES = { words: wholeNumber(0, 1000) };

/** How the model was trained, its credits and its sizes; for a latent one, its substates' words. */
export function describeModel(model: Model, options: DescribeOptions = {}): ModelDescription {
  checkOptions(options, DESCRIBE_RULES);
  const contents = Model.contents(model);
  const parts = contents.type ? describeLexicalized(contents) : describeContents(contents, options);
  const functionTags = functionTagsOf(contents);
  return {
    ...parts,
    ...(contents.language && { language: contents.language.tag }),
    ...(functionTags.length > 0 && { functionTags }),
  };
}
