/** The files in dist/ with this ending. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';

/** @type {(ending: string) => string[]} */
export const builtFiles = (ending) =>
  readdirSync('dist', { recursive: true })
    .filter((name) => name.endsWith(ending))
    .map((name) => join('dist', name));
