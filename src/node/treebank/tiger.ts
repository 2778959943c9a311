/** The TIGER-XML reader with its XML parser, which is loaded only when a file needs it. */
import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { TigerReader } from '../../formats/tiger-reader.js';

export function tigerReader(file?: string, onWarning?: (message: string) => void): TigerReader {
  const require = createRequire(import.meta.url);
  return new TigerReader((require('saxes') as typeof Saxes).SaxesParser, file, onWarning);
}
