/**
 * Bundles what the compiler's output imports from the vendored packages into dist/vendor, with their
 * licences, and points the imports there. Each import keeps a file of its own, so it loads no sooner.
 */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { builtFiles } from './built-files.js';
import { VENDORED } from './vendored.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const FOLDER = 'dist/vendor';
const IMPORT = new RegExp(
  String.raw`(?<=\bfrom |\bimport[ (])(['"])((?:${VENDORED.join('|')})(?:/[^'"]+)?)\1`,
  'g',
);

/** The name of a file in the folder, for each thing imported. */
const entryPoints = {};
for (const file of builtFiles('.js')) {
  const code = readFileSync(file, 'utf8');
  const pointed = code.replace(IMPORT, (_, quote, imported) => {
    const name = imported.replace('@', '').replaceAll('/', '-');
    entryPoints[name] = imported;
    const path = relative(dirname(file), `${FOLDER}/${name}.js`).replaceAll(sep, '/');
    return `${quote}./${path}${quote}`;
  });
  if (pointed !== code) writeFileSync(file, pointed);
}

/** Nearly half of zod is the list of its translations. English does not come through that list. */
const withoutLocales = {
  name: 'without-locales',
  setup: ({ onLoad }) =>
    onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: 'export {}' })),
};

const { metafile } = await build({
  entryPoints,
  outdir: FOLDER,
  metafile: true,
  bundle: true,
  splitting: true,
  minify: true,
  // zod gives its classes' names in messages.
  keepNames: true,
  lineLimit: 500,
  platform: 'node',
  format: 'esm',
  target: 'es2023',
  logLevel: 'warning',
  plugins: [withoutLocales],
});

/** @type {(folder: string) => string} */
function noticeOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} has no licence file, so it cannot be vendored.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
}

const folders = Object.keys(metafile.inputs).map(
  (path) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)[0],
);
const notices = [...new Set(folders)].sort().map(noticeOf);
writeFileSync(`${FOLDER}/LICENSES.txt`, notices.join(`\n${'-'.repeat(80)}\n\n`));
