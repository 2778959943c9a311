/** The three files of the Berkeley Parser's text form, on disk. */
import { constants } from 'node:buffer';
import { fromBerkeleyText, type BerkeleyText } from '../text/models.js';
import type { Model } from '../../api/model.js';
import { TEXT_PARTS } from '../text/write-text.js';
import { EspalierError } from '../../base/errors.js';
import { readText } from '../../node/io/decode.js';
import { writeTogether } from '../../node/io/write-file.js';

export function textFiles(prefix: string): string[] {
  return TEXT_PARTS.map((part) => `${prefix}.${part}`);
}

export async function loadBerkeleyText(
  prefix: string,
  onWarning?: (message: string) => void,
): Promise<Model> {
  const text = { grammar: '', lexicon: '', splits: '' };
  for (const part of TEXT_PARTS.toReversed()) {
    const file = `${prefix}.${part}`;
    for await (const chunk of readText(file, { onWarning })) {
      if (text[part].length + chunk.length > constants.MAX_STRING_LENGTH) {
        const reason = `it has over ${constants.MAX_STRING_LENGTH} characters; use the .gr file`;
        throw new EspalierError('too-large', reason, { file });
      }
      text[part] += chunk;
    }
  }
  try {
    return fromBerkeleyText(text, prefix, { onWarning });
  } catch (error) {
    throw error instanceof EspalierError
      ? error.at({ file: textFiles(prefix)[0], ...error.place })
      : error;
  }
}

/** None of the files is replaced unless all three can be. */
export async function saveBerkeleyText(text: BerkeleyText, prefix: string): Promise<void> {
  await writeTogether(
    TEXT_PARTS.map((part) => ({ file: `${prefix}.${part}`, bytes: Buffer.from(text[part]) })),
  );
}
