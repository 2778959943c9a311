/**
 * The names of encodings, and their decoders. Node's own differ from the WHATWG standard for legacy
 * encodings: they misread part of Korean and of Hong Kong's characters. So those come from a
 * library, which is loaded only when a file needs it.
 */
import { EspalierError } from '../../base/errors.js';

/** What is used of a `TextDecoder`. */
export interface Decoder {
  readonly encoding: string;
  decode(bytes?: Uint8Array, options?: { stream?: boolean }): string;
}

/** Makes a decoder for one encoding. A fatal one throws at an invalid byte. */
export type DecoderFactory = (fatal: boolean) => Decoder;

/** Names from Windows, Python, Java and iconv that the standard lacks, without their punctuation. */
const ALIASES: [RegExp, string][] = [
  [/^(?:utf8(?:sig|bom)?|cp65001)$/, 'utf-8'],
  [/^utf16(le|be)?$/, 'utf-16$1'],
  [/^(?:(?:cp|ms|x?windows)949|uhc|euckr)$/, 'euc-kr'],
  [/^(?:(?:cp|ms|windows)932|shiftjis)$/, 'shift_jis'],
  [/^(?:(?:cp|ms|windows)936|euccn)$/, 'gbk'],
  [/^(?:(?:cp|ms|x?windows)950|big5hkscs|ms950hkscs)$/, 'big5'],
  [/^(?:cp|ms|win|windows)(874|125\d)$/, 'windows-$1'],
  [/^iso8859(\d+)$/, 'iso-8859-$1'],
  [/^latin9$/, 'iso-8859-15'],
  [/^eucjp$/, 'euc-jp'],
  [/^iso2022jp$/, 'iso-2022-jp'],
  [/^koi8([ru])$/, 'koi8-$1'],
  [/^macroman$/, 'macintosh'],
  [/^maccyrillic$/, 'x-mac-cyrillic'],
];

/** Undefined if the name is of no known encoding. */
export async function findDecoders(name: string): Promise<DecoderFactory | undefined> {
  const bare = name.toLowerCase().replace(/[-_ ]/g, '');
  const alias = ALIASES.find(([pattern]) => pattern.test(bare));
  const labels = alias ? [bare.replace(...alias)] : [name, bare, name.replaceAll('_', '-')];
  const library = /^utf-/.test(labels[0]) ? globalThis : await import('@exodus/bytes/encoding.js');
  for (const label of labels) {
    const create: DecoderFactory = (fatal) => new library.TextDecoder(label, { fatal });
    try {
      create(false);
      return create;
    } catch {
      continue;
    }
  }
  return undefined;
}

export async function decodersNamed(name: string): Promise<DecoderFactory> {
  const decoders = await findDecoders(name);
  if (decoders) return decoders;
  throw new EspalierError(
    'bad-option',
    `unknown encoding "${name}"; known ones include utf-8, utf-16le, latin1, gb18030 and big5`,
  );
}
