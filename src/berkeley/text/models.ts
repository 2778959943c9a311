/** Models from the Berkeley Parser's text form, and to it. */
import { fromModel } from './from-model.js';
import { readGrammar } from '../gr/read-grammar.js';
import { readText } from './read-text.js';
import { toModel } from '../gr/to-model.js';
import { unzipGrammar } from '../gr/unzip.js';
import { TEXT_PARTS, writeText, type BerkeleyText } from './write-text.js';
import { check, isObject } from '../../base/check-options.js';
import { Model } from '../../api/model.js';

export type { BerkeleyText };

/** A model from the contents of the three files. Errors name them by `prefix` and extension. */
export function fromBerkeleyText(text: BerkeleyText, prefix = ''): Model {
  check('the text form', text, {
    expected: 'the three strings {grammar, lexicon, splits}',
    accepts: (value) =>
      isObject(value) && TEXT_PARTS.every((part) => typeof value[part] === 'string'),
  });
  return new Model(toModel(readText(text, prefix)));
}

/** The contents of the three files, for a latent model or one read from a Berkeley grammar. */
export function toBerkeleyText(model: Model): BerkeleyText {
  return writeText(fromModel(Model.open(model)));
}

/** @internal The text form of a `.gr` file, with every rule and all the digits that it has. */
export async function grammarFileToText(file: Uint8Array): Promise<BerkeleyText> {
  return writeText({ ...readGrammar(await unzipGrammar(file)), root: 0 });
}
