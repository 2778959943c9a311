/** A user's file as text, with the browser's own decoders: gzip, byte-order marks and legacy encodings. */
import { EspalierError } from '../../base/errors.js';

const MOST_FILE_BYTES = 200_000_000;
const FALLBACK = 'windows-1252';

/** By the first bytes, as Latin-1. */
const NOT_TEXT: [RegExp, string][] = [
  [/^%PDF-/, 'this is a PDF file; save it as .docx or plain text first'],
  [
    /^(?:\{\\rtf|\xd0\xcf)/,
    'this office document cannot be read; save it as .docx, CSV or plain text first',
  ],
  [
    // eslint-disable-next-line no-control-regex
    /^PK\x03\x04/,
    'this is a zip archive or an office document; unpack it, or save it as .docx, CSV or plain text',
  ],
];

export async function bytesOf(blob: Blob): Promise<Uint8Array> {
  const tooLarge = (): EspalierError =>
    new EspalierError('too-large', 'this file is larger than the limit of 200 MB');
  if (blob.size > MOST_FILE_BYTES) throw tooLarge();
  const bytes = new Uint8Array(await blob.arrayBuffer());
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return bytes;
  let length = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      if ((length += chunk.length) > MOST_FILE_BYTES) throw tooLarge();
      next.enqueue(chunk);
    },
  });
  try {
    const unzipped = blob.stream().pipeThrough(new DecompressionStream('gzip')).pipeThrough(limit);
    return new Uint8Array(await new Response(unzipped).arrayBuffer());
  } catch {
    if (length > MOST_FILE_BYTES) throw tooLarge();
    throw new EspalierError('bad-file', 'this gzip file is damaged or cut short');
  }
}

/** The encoding shown by a byte-order mark or, for UTF-16 without one, by its zero bytes. */
function wideEncoding(head: string): string | undefined {
  if (/^(?:\xff\xfe|(?:[^\0]\0){4})/.test(head)) return 'utf-16le';
  return /^(?:\xfe\xff|(?:\0[^\0]){4})/.test(head) ? 'utf-16be' : undefined;
}

/** `legacy` is the encoding that was used, if the file is not Unicode: `given`, or else a guess. */
export function decode(bytes: Uint8Array, given?: string): { text: string; legacy?: string } {
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const wide = wideEncoding(head);
  const known = NOT_TEXT.find(([mark]) => mark.test(head));
  if (known || (!wide && head.includes('\0')))
    throw new EspalierError('bad-file', known?.[1] ?? 'this file is not text');
  try {
    return { text: new TextDecoder(wide ?? 'utf-8', { fatal: !wide }).decode(bytes) };
  } catch {
    const legacy = given ?? FALLBACK;
    return { text: new TextDecoder(legacy).decode(bytes), legacy };
  }
}
