/** Models on disk, the bundled English one among them. */
import { readFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { check, ofType } from '../api/check-options.js';
import { loadModel as loadPortably, type ModelSource } from '../api/load.js';
import { encodeModel, isBerkeleyFile, modelFromFile, type Model } from '../api/model.js';
import { createParser, type Parser, type ParserOptions } from '../api/parser.js';
import { fileError } from './file-error.js';
import { writeAtomically } from './write-file.js';

const BUNDLED = new URL('../../models/english.espalier', import.meta.url);

interface ModelFile {
  bytes: Uint8Array;
  file: string;
}

/** @internal The bytes of an Espalier model. A Berkeley grammar is converted, once for all threads. */
export async function readModelFile(path: string | URL = BUNDLED): Promise<ModelFile> {
  const { bytes, file } = await readBytes(path);
  if (!isBerkeleyFile(bytes)) return { bytes, file };
  return { bytes: encodeModel(await modelFromFile(bytes, file)), file };
}

async function readBytes(path: string | URL): Promise<ModelFile> {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  try {
    return { bytes: await readFile(file), file };
  } catch (error) {
    throw fileError(error, file);
  }
}

/** Loads a model from a path, a URL or bytes; by default the bundled English one. */
export async function loadModel(source: ModelSource = BUNDLED): Promise<Model> {
  const onDisk =
    typeof source === 'string' || (source instanceof URL && source.protocol === 'file:');
  if (!onDisk) return loadPortably(source);
  const { bytes, file } = await readBytes(source);
  return modelFromFile(bytes, file);
}

/** A parser for a model; by default the bundled English one. Make it once and reuse it. */
export async function loadParser(source?: ModelSource, options?: ParserOptions): Promise<Parser> {
  return createParser(await loadModel(source), options);
}

/** Replaces the file in one step: if this fails or is killed, the old file is still whole. */
export async function saveModel(model: Model, path: string): Promise<void> {
  check('the path', path, ofType('string'));
  await writeAtomically(path, encodeModel(model));
}
