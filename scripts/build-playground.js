/** Bundles src/playground into dist/site: the whole static site, but for its models. */
import { appendFileSync, copyFileSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const sources = (...names) => names.map((name) => `src/playground/${name}`);

/** A package that ships no text of its licence is credited with the licence's name. */
function noticeOf(folder) {
  const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  const text = file
    ? readFileSync(`${folder}/${file}`, 'utf8')
    : `${license}, ${author?.name ?? author}`;
  return `\n/* This includes ${name}.\n\n${text.replaceAll('*/', '* /').trim()}\n*/\n`;
}

const { metafile } = await build({
  entryPoints: sources('main.ts', 'worker.ts', 'style.css'),
  outdir: 'dist/site',
  bundle: true,
  minify: true,
  metafile: true,
  format: 'iife',
  target: 'es2023',
  logLevel: 'warning',
});
for (const [output, { inputs }] of Object.entries(metafile.outputs)) {
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  const folders = used.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  appendFileSync(output, [...new Set(folders)].map(noticeOf).join(''));
}
for (const name of ['index.html', 'icon.svg']) copyFileSync(...sources(name), `dist/site/${name}`);
// The compiler's own output for these files is of no use.
rmSync('dist/playground', { recursive: true, force: true });
