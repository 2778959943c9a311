/** Bitext models on disk. */
import {
  bitextModelFromBytes,
  encodeBitextModel,
  loadBitextModel as loadPortably,
  type BitextModel,
} from '../api/model.js';
import { check, ofType } from '../../base/check-options.js';
import type { FileSource } from '../../base/file-source.js';
import { isOnDisk, readBytes } from '../../node/model/model-files.js';
import { writeAtomically } from '../../node/io/write-file.js';

/** From a path, a URL or the bytes of its file. */
export async function loadBitextModel(source: FileSource): Promise<BitextModel> {
  if (!isOnDisk(source)) return loadPortably(source);
  const { bytes, file } = await readBytes(source);
  // A copy, since a small Buffer may lie at any offset of a shared pool.
  return bitextModelFromBytes(new Uint8Array(bytes), file);
}

/** Replaces the file in one step: if this fails or is killed, the old file is still whole. */
export async function saveBitextModel(model: BitextModel, path: string): Promise<void> {
  check('the path', path, ofType('string'));
  await writeAtomically(path, encodeBitextModel(model));
}
