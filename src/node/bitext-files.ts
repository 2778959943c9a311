/** Bitext models on disk. */
import { readFile } from 'node:fs/promises';
import { BitextModel } from '../api/bitext-model.js';
import { check, ofType } from '../api/check-options.js';
import { fileError } from './file-error.js';
import { writeAtomically } from './write-file.js';

export async function loadBitextModel(path: string): Promise<BitextModel> {
  check('the path', path, ofType('string'));
  const bytes = await readFile(path).catch((error: unknown) => {
    throw fileError(error, path);
  });
  return BitextModel.decode(bytes, path);
}

/** Replaces the file in one step: if this fails or is killed, the old file is still whole. */
export async function saveBitextModel(model: BitextModel, path: string): Promise<void> {
  check('the model', model, {
    expected: 'a bitext model',
    accepts: (value) => value instanceof BitextModel,
  });
  check('the path', path, ofType('string'));
  await writeAtomically(path, model.encode());
}
