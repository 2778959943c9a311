/** The TIGER-XML reader with its XML parser, which is loaded only when a file needs it. */
import { createRequire } from 'node:module';
import type * as Saxes from 'saxes';
import { TigerReader } from '../../formats/tiger-reader.js';
import { resolveDependency } from '../io/package-files.js';

export function tigerReader(file?: string, onWarning?: (message: string) => void): TigerReader {
  const path = resolveDependency('saxes', 'the XML parser');
  const { SaxesParser } = createRequire(path)(path) as typeof Saxes;
  return new TigerReader(SaxesParser, file, onWarning);
}
