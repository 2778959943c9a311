/** A whole text file as one string, for formats that are not read as a stream. */
import { EspalierError } from '../../base/errors.js';
import { readText, type DecodeOptions } from './decode.js';
import { sourceName } from './file-error.js';

/** Under V8's limit on the length of a string. */
const MOST_CHARACTERS = 500_000_000;

/** `file` is what messages call the source. `most` is the format's own limit, in characters. */
export async function readWhole(
  source: string,
  options?: DecodeOptions,
  most = MOST_CHARACTERS,
): Promise<{ text: string; file: string }> {
  const file = sourceName(source);
  let text = '';
  for await (const chunk of readText(source, options)) {
    text += chunk;
    if (text.length > most) {
      const reason = `this file is longer than the limit of ${most / 1e6} million characters`;
      throw new EspalierError('too-large', reason, { file });
    }
  }
  return { text, file };
}
