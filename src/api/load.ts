/** Loading a model or a parser from bytes or a URL, on any platform. */
import { EspalierError } from '../base/errors.js';
import { bytesOf } from '../base/file-source.js';
import { encodeModel, Model, modelFromFile } from './model.js';
import { createParser, type Parser, type ParserOptions } from './parser.js';

/** A model, the bytes of its file or of a Berkeley `.gr`, or where that is: a path in Node, or a URL. */
export type ModelSource = Model | Uint8Array | ArrayBuffer | URL | string;

/** Loads a model or a Berkeley `.gr` from a URL or bytes. */
export async function loadModel(source: ModelSource): Promise<Model> {
  if (source instanceof Model) return source;
  const { bytes, file } = await modelFileOf(source);
  return modelFromFile(bytes, file);
}

/** @internal The bytes of a model's file, and its name if it has one. */
export async function modelFileOf(
  source: ModelSource,
): Promise<{ bytes: Uint8Array; file?: string }> {
  if (source instanceof Model) return { bytes: encodeModel(source) };
  if (source !== undefined) return bytesOf(source, 'a model, its bytes or its address');
  const reason =
    'outside Node there is no default model; serve the file "espalier/english.espalier", and give its address';
  throw new EspalierError('bad-option', reason);
}

/** A parser for a model. Make it once and reuse it. */
export async function loadParser(source: ModelSource, options?: ParserOptions): Promise<Parser> {
  return createParser(await loadModel(source), options);
}
