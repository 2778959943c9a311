/** Models on disk, the bundled English ones among them. */
import { open as openFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { KEEP_EXTERNAL, missingFromBundle } from '../../base/bundles.js';
import { check, checkOptions, isObject, ofType } from '../../base/check-options.js';
import { loadModel as loadPortably, type ModelSource } from '../../api/load.js';
import { encodeModel, isBerkeleyFile, modelFromFile, type Model } from '../../api/model.js';
import { createParser, type Parser, type ParserOptions } from '../../api/parser.js';
import { fileError } from '../io/file-error.js';
import { findPackageFile } from '../io/package-files.js';
import { writeAtomically } from '../io/write-file.js';

/** The English model that the package has for a preset. */
async function englishModel(preset?: ParserOptions['preset']): Promise<URL> {
  const path = `models/${preset === 'accurate' ? 'english-large' : 'english'}.espalier`;
  const file = await findPackageFile(path);
  if (file) return file;
  const remedy = `copy node_modules/espalier/${path} and give its path as the model, as in loadParser(path), or ${KEEP_EXTERNAL}`;
  throw missingFromBundle('the English model', remedy);
}

/** A `.gr` that unzips to no more than this many times its size takes the quick way. */
const USUAL_GROWTH = 10;
const MOST_AT_ONCE = 1 << 28;

/** The options of `loadModel`. */
export interface LoadOptions {
  /** Told if a Berkeley grammar in the text form seems to be cut short. */
  onWarning?: (message: string) => void;
}

type MemoryType = new (bytes: number) => ArrayBufferLike;

interface ModelFile {
  bytes: Uint8Array;
  file: string;
}

/** @internal If the path names a file of the Berkeley Parser's text form, what all three share. */
export function textFormPrefix(path: string): string | undefined {
  return /^(.*)\.(?:grammar|lexicon|splits)$/s.exec(path)?.[1];
}

/** A file whose size is known is read in one step, straight into memory of that type. */
async function readInto(Memory: MemoryType, file: string): Promise<Uint8Array> {
  const handle = await openFile(file);
  try {
    const stats = await handle.stat();
    if (stats.isFile() && stats.size > 0 && stats.size < MOST_AT_ONCE) {
      const bytes = new Uint8Array(new Memory(stats.size));
      if ((await handle.read(bytes, 0, stats.size, 0)).bytesRead === stats.size) return bytes;
    }
    return await handle.readFile();
  } finally {
    await handle.close();
  }
}

/** @internal */
export async function readBytes(
  path: string | URL,
  Memory: MemoryType = ArrayBuffer,
): Promise<ModelFile> {
  const file = path instanceof URL ? fileURLToPath(path) : path;
  try {
    return { bytes: await readInto(Memory, file), file };
  } catch (error) {
    throw fileError(error, file);
  }
}

/**
 * @internal The bytes of an Espalier model; with no path, of the preset's English one. They are
 * in shared memory, so that threads need no copies. A Berkeley grammar is converted, once for all.
 */
export async function readModelFile(
  path: string | URL | undefined,
  options: LoadOptions & Pick<ParserOptions, 'preset'> = {},
): Promise<ModelFile> {
  const read = await readBytes(path ?? (await englishModel(options.preset)), SharedArrayBuffer);
  if (!isBerkeleyFile(read.bytes) && !isTextForm(read)) return read;
  const model = await open({ ...read, bytes: new Uint8Array(read.bytes) }, options);
  return { bytes: sharedBytesOf(model), file: read.file };
}

/** @internal */
export function sharedBytesOf(model: Model): Uint8Array {
  const own = encodeModel(model);
  const shared = new Uint8Array(new SharedArrayBuffer(own.length));
  shared.set(own);
  return shared;
}

/** Loads a model or a Berkeley grammar from a path, a URL or bytes; by default the English model. */
export async function loadModel(source?: ModelSource): Promise<Model>;
/** The same, with a listener for warnings. */
export async function loadModel(source?: ModelSource, options?: LoadOptions): Promise<Model>;
export async function loadModel(source?: ModelSource, options: LoadOptions = {}): Promise<Model> {
  // `paths.map(loadModel)` passes an index here.
  if (isObject(options)) checkOptions(options, { onWarning: ofType('function') });
  if (source === undefined) source = await englishModel();
  return isOnDisk(source) ? open(await readBytes(source), options) : loadPortably(source);
}

/** @internal */
export function isOnDisk(source: unknown): source is string | URL {
  return typeof source === 'string' || (source instanceof URL && source.protocol === 'file:');
}

/** A model file may have any name. */
function isTextForm({ bytes, file }: ModelFile): boolean {
  const opening = String.fromCharCode(...bytes.subarray(0, 8));
  return textFormPrefix(file) !== undefined && opening !== 'ESPALIER';
}

async function open({ bytes, file }: ModelFile, options: LoadOptions): Promise<Model> {
  if (!isTextForm({ bytes, file })) return modelFromFile(await unzipped(bytes), file);
  const { loadBerkeleyText } = await import('../../berkeley/node/files.js');
  return loadBerkeleyText(textFormPrefix(file)!, options?.onWarning);
}

/** Three times as fast as the portable reader, which is left any file that is not as usual. */
async function unzipped(bytes: Uint8Array): Promise<Uint8Array> {
  if (!isBerkeleyFile(bytes)) return bytes;
  const { gunzipSync } = await import('node:zlib');
  const room = Math.min(bytes.length * USUAL_GROWTH, MOST_AT_ONCE);
  try {
    const stream = gunzipSync(bytes, { chunkSize: room, maxOutputLength: room });
    return stream[0] === 0xac ? stream : bytes;
  } catch {
    return bytes;
  }
}

/**
 * A parser for a model; by default the bundled English one, or the large one for the preset
 * `accurate`. Make it once and reuse it.
 */
export async function loadParser(source?: ModelSource, options?: ParserOptions): Promise<Parser> {
  const { preset, onWarning } = options ?? {};
  const model = await loadModel(source === undefined ? await englishModel(preset) : source, {
    onWarning,
  });
  return createParser(model, options);
}

/** Replaces the file in one step: if this fails or is killed, the old file is still whole. */
export async function saveModel(model: Model, path: string): Promise<void> {
  const bytes = encodeModel(model);
  check('the path', path, ofType('string'));
  await writeAtomically(path, bytes);
}
