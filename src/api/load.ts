/** Loading a model or a parser from bytes or a URL, on any platform. */
import { bytesOf } from '../base/file-source.js';
import { Model, modelFromFile } from './model.js';
import { createParser, type Parser, type ParserOptions } from './parser.js';

/** A model, the bytes of its file or of a Berkeley `.gr`, or where that is: a path in Node, or a URL. */
export type ModelSource = Model | Uint8Array | ArrayBuffer | URL | string;

/** Loads a model or a Berkeley `.gr` from a URL or bytes. */
export async function loadModel(source: ModelSource): Promise<Model> {
  if (source instanceof Model) return source;
  const { bytes, file } = await bytesOf(source, 'a model, its bytes or its address');
  return modelFromFile(bytes, file);
}

/** A parser for a model. Make it once and reuse it. */
export async function loadParser(source: ModelSource, options?: ParserOptions): Promise<Parser> {
  return createParser(await loadModel(source), options);
}
