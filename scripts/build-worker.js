/** Bundles the library's workers into one string, in the place of src/worker/script.ts. */
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const { outputFiles, metafile } = await build({
  entryPoints: ['dist/worker/main.js'],
  write: false,
  metafile: true,
  bundle: true,
  minify: true,
  lineLimit: 500,
  format: 'iife',
  globalName: 'espalier',
  banner: { js: `'use strict';` },
  target: 'es2023',
  logLevel: 'warning',
});
const foreign = Object.keys(metafile.inputs).find((path) => !path.startsWith('dist/'));
if (foreign) throw new Error(`The workers would hold ${foreign} without its licence.`);
const script = JSON.stringify(outputFiles[0].text);
writeFileSync('dist/worker/script.js', `export const SCRIPT = ${script};\n`);
