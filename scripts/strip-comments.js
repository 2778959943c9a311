/**
 * Rewrites the compiler's modules without comments and indentation, to keep the install small. Names
 * stay, for stack traces, and the declarations keep the comments that editors show.
 */
import { sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { builtFiles } from './built-files.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const BUNDLES = ['cli', 'site', 'vendor'];

await build({
  entryPoints: builtFiles('.js').filter((file) => !BUNDLES.includes(file.split(sep)[1])),
  outdir: 'dist',
  outbase: 'dist',
  allowOverwrite: true,
  minifyWhitespace: true,
  lineLimit: 100,
  charset: 'utf8',
  target: 'es2023',
  logLevel: 'warning',
});
