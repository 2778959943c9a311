/** Models from the Berkeley Parser's text form, and to it. */
import { changesOfMeaning, checkExpressible } from './expressible.js';
import { fromModel } from './from-model.js';
import { readGrammar } from '../gr/read-grammar.js';
import { readText } from './read-text.js';
import { toModel } from '../gr/to-model.js';
import { unzipGrammar } from '../gr/unzip.js';
import { TEXT_PARTS, writeText, type BerkeleyText } from './write-text.js';
import { check, checkOptions, isObject, ofType } from '../../base/check-options.js';
import { Model } from '../../api/model.js';

export type { BerkeleyText };

const OPTION_RULES = { onWarning: ofType('function') };

/**
 * A model from the contents of the three files. Messages name them by `prefix` and extension.
 * `onWarning` is told if the probabilities do not sum to 1, as in a file that was cut short.
 */
export function fromBerkeleyText(
  text: BerkeleyText,
  prefix = '',
  options: { onWarning?: (message: string) => void } = {},
): Model {
  check('the text form', text, {
    expected: 'the three strings {grammar, lexicon, splits}',
    accepts: (value) =>
      isObject(value) && TEXT_PARTS.every((part) => typeof value[part] === 'string'),
  });
  check('the prefix', prefix, {
    ...ofType('string'),
    // `texts.map(fromBerkeleyText)` passes an index here, and then the list.
    accepts: (value) => !isObject(value),
    hint: (value) => (isObject(value) ? 'the options come third' : undefined),
  });
  if (!Array.isArray(options)) checkOptions(options, OPTION_RULES);
  return new Model(toModel(readText(text, prefix, options.onWarning)));
}

/**
 * The contents of the three files, for a latent model or one read from a Berkeley grammar. It throws
 * if they could not be read back.
 */
export function toBerkeleyText(model: Model): BerkeleyText;
/** The same. `onWarning` is told of labels and words that mean something else there. */
export function toBerkeleyText(
  model: Model,
  options?: { onWarning?: (message: string) => void },
): BerkeleyText;
export function toBerkeleyText(
  model: Model,
  options: { onWarning?: (message: string) => void } = {},
): BerkeleyText {
  // `models.map(toBerkeleyText)` passes an index here.
  if (isObject(options)) checkOptions(options, OPTION_RULES);
  const contents = Model.open(model);
  const grammar = fromModel(contents);
  checkExpressible(grammar);
  for (const change of changesOfMeaning(contents, grammar)) options?.onWarning?.(change);
  return writeText(grammar);
}

/** @internal The text form of a `.gr` file, with every rule and all the digits that it has. */
export async function grammarFileToText(file: Uint8Array): Promise<BerkeleyText> {
  const grammar = { ...readGrammar(await unzipGrammar(file)), root: 0 };
  checkExpressible(grammar);
  return writeText(grammar);
}
