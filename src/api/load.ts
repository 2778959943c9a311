/** Loading a model or a parser from bytes or a URL, on any platform. */
import { EspalierError } from '../errors.js';
import { check } from './check-options.js';
import { Model, modelFromFile } from './model.js';
import { createParser, type Parser, type ParserOptions } from './parser.js';

/** A model, the bytes of its file or of a Berkeley `.gr`, or where that is: a path in Node, or a URL. */
export type ModelSource = Model | Uint8Array | ArrayBuffer | URL | string;

export async function loadModel(source: ModelSource): Promise<Model> {
  if (source instanceof Model) return source;
  if (typeof source === 'string' || source instanceof URL) {
    return modelFromFile(await download(source), String(source));
  }
  check('the source of a model', source, {
    expected: 'a model, its bytes or its address',
    accepts: (value) => value instanceof Uint8Array || value instanceof ArrayBuffer,
  });
  // A copy, so that the caller may reuse its buffer, and so that the model's views are aligned.
  return modelFromFile(new Uint8Array(source instanceof ArrayBuffer ? source.slice(0) : source));
}

export async function loadParser(source: ModelSource, options?: ParserOptions): Promise<Parser> {
  return createParser(await loadModel(source), options);
}

/** @internal `total` is what the server announces, if it does. */
export async function download(
  address: URL | string,
  onProgress?: (loaded: number, total?: number) => void,
): Promise<Uint8Array> {
  try {
    let response = await fetch(address);
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    if (onProgress && response.body) {
      const total = Number(response.headers.get('content-length')) || undefined;
      let loaded = 0;
      const counter = new TransformStream<Uint8Array, Uint8Array>({
        transform(chunk, next) {
          onProgress((loaded += chunk.length), total);
          next.enqueue(chunk);
        },
      });
      response = new Response(response.body.pipeThrough(counter));
    }
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    const reason = `the model could not be downloaded: ${(error as Error).message}`;
    throw new EspalierError('bad-file', reason, { file: String(address) });
  }
}
