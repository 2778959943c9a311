/**
 * Plain data in one binary file with a magic number, a version, a length and a checksum.
 * Typed arrays are aligned, so reading gives views into the file's bytes and copies nothing.
 * docs/reference/stored-files.md gives the layout.
 */
import { EspalierError } from './errors.js';

export interface FileKind {
  /** Eight ASCII characters. */
  magic: string;
  version: number;
  name: string;
}

const HEADER = 24;
const MAX_NESTING = 16;
const ARRAYS = [Uint8Array, Int8Array, Uint16Array, Int32Array, Uint32Array, Float32Array] as const;
const [NULL, NUMBER, STRING, LIST, RECORD, FIRST_ARRAY] = [0, 1, 2, 3, 4, 5];

/** Each step is one-to-one, so a change within any one word always changes the result. */
export function checksum(words: Int32Array, seed = 0): number {
  let sum = seed | 0;
  for (let i = 0; i < words.length; i++) {
    sum = Math.imul(sum ^ words[i], 0x9e3779b1);
    sum = (sum << 15) | (sum >>> 17);
  }
  return sum >>> 0;
}

function bodyChecksum(bytes: Uint8Array): number {
  return checksum(
    new Int32Array(bytes.buffer, bytes.byteOffset + HEADER, (bytes.length - HEADER) / 4),
  );
}

export function pack(kind: FileKind, data: unknown): Uint8Array {
  const encoder = new TextEncoder();
  const parts: Uint8Array[] = [];
  const put = (view: ArrayBufferView): void => {
    parts.push(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));
  };
  const write = (value: unknown): void => {
    const array = ARRAYS.findIndex((type) => value instanceof type);
    if (value === null) put(Uint32Array.of(NULL, 0));
    else if (typeof value === 'number')
      [Uint32Array.of(NUMBER, 8), Float64Array.of(value)].forEach(put);
    else if (typeof value === 'string' || array >= 0) {
      const view = typeof value === 'string' ? encoder.encode(value) : (value as ArrayBufferView);
      [Uint32Array.of(array < 0 ? STRING : FIRST_ARRAY + array, view.byteLength), view].forEach(
        put,
      );
    } else if (typeof value === 'object') {
      const items: unknown[] = Array.isArray(value) ? value : Object.entries(value).flat();
      put(Uint32Array.of(Array.isArray(value) ? LIST : RECORD, items.length));
      items.forEach(write);
    } else throw new TypeError(`cannot store a value of type ${typeof value}`);
  };
  write(data);
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + aligned(part.length), HEADER));
  parts.reduce((at, part) => (bytes.set(part, at), at + aligned(part.length)), HEADER);
  bytes.set(encoder.encode(kind.magic));
  new Uint32Array(bytes.buffer, 8, 4).set([
    kind.version,
    bytes.length,
    ~bytes.length,
    bodyChecksum(bytes),
  ]);
  return bytes;
}

function aligned(length: number): number {
  return Math.ceil(length / 4) * 4;
}

function checkHeader({ magic, version, name }: FileKind, bytes: Uint8Array): void {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  if (bytes.length === 0 || !magic.startsWith(start)) {
    const found = bytes.length === 0 ? 'it is empty' : `it does not begin with "${magic}"`;
    throw new EspalierError('foreign-model', `this is not an Espalier ${name}: ${found}`);
  }
  const truncated = (detail: string): EspalierError =>
    new EspalierError('truncated-model', `the ${name} is truncated: ${detail}; copy it again`);
  if (bytes.length < HEADER) throw truncated('it ends within its header');
  const [found, length, inverse, sum] = new Uint32Array(bytes.buffer, bytes.byteOffset + 8, 4);
  if (found > version) {
    throw new EspalierError(
      'newer-model',
      `the ${name} has format version ${found}, which is newer than this Espalier reads ` +
        `(${version}); upgrade the package`,
    );
  }
  if (found === 0 || length !== ~inverse >>> 0 || length % 4 !== 0)
    throw damaged(name, 'its header is wrong');
  if (bytes.length < length) throw truncated(`it has ${bytes.length} of its ${length} bytes`);
  if (bytes.length > length) throw damaged(name, `it has ${bytes.length} bytes, not ${length}`);
  if (bodyChecksum(bytes) !== sum) throw damaged(name, 'its checksum does not match');
}

export function damaged(name: string, detail: string): EspalierError {
  return new EspalierError(
    'damaged-model',
    `the ${name} is damaged: ${detail}; copy or train it again`,
  );
}

export function unpack(kind: FileKind, file: Uint8Array): unknown {
  const bytes = file.byteOffset % 4 === 0 ? file : new Uint8Array(file);
  checkHeader(kind, bytes);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  let at = HEADER;
  const read = (depth: number): unknown => {
    const type = view.getUint32(at, true);
    const size = view.getUint32(at + 4, true);
    const start = (at += 8);
    if (size > bytes.length - at || depth > MAX_NESTING) throw new RangeError();
    if (type === LIST || type === RECORD) {
      const items = Array.from({ length: size }, () => read(depth + 1));
      if (type === LIST) return items;
      return Object.fromEntries(
        items.flatMap((key, i) => (i % 2 ? [] : [[String(key), items[i + 1]]])),
      );
    }
    at += aligned(size);
    if (type === NULL) return null;
    if (type === NUMBER) return view.getFloat64(start, true);
    if (type === STRING) return decoder.decode(bytes.slice(start, start + size));
    const Type = ARRAYS[type - FIRST_ARRAY];
    const buffer = bytes.buffer as ArrayBuffer;
    return new Type(buffer, bytes.byteOffset + start, size / Type.BYTES_PER_ELEMENT);
  };
  try {
    return read(0);
  } catch {
    throw damaged(kind.name, `its contents break off at byte ${at}`);
  }
}
