/** A bundler copies the package's code, but not the files that the code reads. */
import { EspalierError } from './errors.js';

/** The remedy that always works. */
export const KEEP_EXTERNAL =
  'leave the package out of the bundle (in esbuild, --external:espalier) and install it beside that';

export function missingFromBundle(what: string, remedy = KEEP_EXTERNAL): EspalierError {
  return new EspalierError(
    'bad-file',
    `${what} cannot be found, as happens in a bundle; ${remedy}`,
  );
}
