/** Bundles src/playground into dist/site: the whole static site, but for its model. */
import { copyFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const sources = (...names) => names.map((name) => `src/playground/${name}`);

await build({
  entryPoints: sources('main.ts', 'worker.ts', 'style.css'),
  outdir: 'dist/site',
  bundle: true,
  minify: true,
  format: 'iife',
  target: 'es2023',
  logLevel: 'warning',
});
for (const name of ['index.html', 'icon.svg']) copyFileSync(...sources(name), `dist/site/${name}`);
// The compiler's own output for these files is of no use.
rmSync('dist/playground', { recursive: true, force: true });
