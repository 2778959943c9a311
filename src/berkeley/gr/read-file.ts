/** A `.gr` file as a model. It is loaded only when such a file is opened. */
import type { LatentModel } from '../../grammar/model.js';
import { readGrammar } from './read-grammar.js';
import { toModel } from './to-model.js';
import { unzipGrammar } from './unzip.js';

export async function readBerkeleyFile(file: Uint8Array): Promise<LatentModel> {
  return toModel(readGrammar(await unzipGrammar(file)));
}
