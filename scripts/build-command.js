/**
 * Replaces the compiler's dist/cli with a bundle. Node takes about a millisecond to load a module,
 * and `espalier parse` needs some two hundred. Each subcommand still loads only what it uses.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const FOLDER = 'dist/cli';

/** A module finds the model, the workers and the like from where the compiler put it. */
function keepUrl({ path }) {
  const original = JSON.stringify(relative(FOLDER, path).replaceAll(sep, '/'));
  const url = `new URL(${original}, import.meta.url).href`;
  return { contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', url) };
}

const { outputFiles } = await build({
  entryPoints: [`${FOLDER}/main.js`],
  outdir: FOLDER,
  write: false,
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
  plugins: [{ name: 'keep-urls', setup: ({ onLoad }) => onLoad({ filter: /\.js$/ }, keepUrl) }],
});
rmSync(FOLDER, { recursive: true });
mkdirSync(FOLDER);
for (const { path, contents } of outputFiles) writeFileSync(path, contents);
