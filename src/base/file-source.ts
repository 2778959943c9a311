/** The bytes of a model's file, from wherever a caller has it, on any platform. */
import { EspalierError } from './errors.js';
import { check, isObject } from './check-options.js';

/** A file's bytes, or where it is: a path in Node, or a URL. */
export type FileSource = Uint8Array | ArrayBuffer | URL | string;

/** @internal `expected` words the refusal of anything else. */
export async function bytesOf(
  source: FileSource,
  expected: string,
): Promise<{ bytes: Uint8Array; file?: string }> {
  if (typeof source === 'string' || source instanceof URL) {
    return { bytes: await download(source), file: String(source) };
  }
  check('the source of a model', source, {
    expected,
    accepts: (value) => value instanceof Uint8Array || value instanceof ArrayBuffer,
    hint(value) {
      if (!isObject(value)) return undefined;
      if ('arrayBuffer' in value) return 'give the result of its arrayBuffer()';
      const mayBeOptions = Object.getPrototypeOf(value) === Object.prototype && !('parse' in value);
      return mayBeOptions ? 'options come second, after the model or undefined' : undefined;
    },
  });
  // A copy, so that the caller may reuse its buffer, and so that the model's views are aligned.
  return { bytes: new Uint8Array(source instanceof ArrayBuffer ? source.slice(0) : source) };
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
