/** The operating system's errors on reading, as sentences that name the file. */

import { EspalierError } from '../../base/errors.js';

const REASONS = new Map([
  ['ENOENT', 'no such file'],
  ['ENOTDIR', 'no such file'],
  ['EACCES', 'permission to read it is denied'],
  ['EISDIR', 'this is a folder, not a file'],
  ['Z_BUF_ERROR', 'the gzip file is truncated'],
  ['Z_DATA_ERROR', 'the gzip file is damaged'],
]);

/** What messages call a path, or `-`. */
export function sourceName(source: string): string {
  return source === '-' ? 'standard input' : source;
}

export function fileError(error: unknown, file: string): EspalierError {
  if (error instanceof EspalierError) return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  return new EspalierError('bad-file', REASONS.get(code) ?? `cannot be read: ${message}`, { file });
}
