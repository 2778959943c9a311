/**
 * Replaces the compiler's dist/cli with a bundle. Node takes about a millisecond to load a module,
 * and `espalier parse` needs some two hundred. Those all go into one script with Commander, the
 * core, which src/cli/cached-script.ts runs. Everything else still loads only when it is used.
 */
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, relative, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, transform } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const FOLDER = 'dist/cli';
const MAIN = `${FOLDER}/main.js`;
const PARSE = `${FOLDER}/commands/parse/command.js`;
const COMMANDER = 'node_modules/commander';

/** Commander's only use for it is to run subcommands that are programs, and ours are not. */
const UNUSED = 'node:child_process';

/** `require` skips the step in which `import` reads every export of a built-in module, lazy or not. */
const REQUIRE = `import { createRequire as makeRequire } from 'node:module';
const require = makeRequire(import.meta.url);`;

/** @type {(change: (code: string, path: string) => string) => import('esbuild').Plugin} */
const plugin = (change) => ({
  name: 'command',
  setup({ onLoad, onResolve }) {
    // A module finds the model, the workers and the like from where the compiler put it.
    onLoad({ filter: /\.js$/, namespace: 'file' }, ({ path }) => {
      const original = JSON.stringify(relative(FOLDER, path).replaceAll(sep, '/'));
      const url = `new URL(${original}, import.meta.url).href`;
      return {
        contents: change(readFileSync(path, 'utf8').replaceAll('import.meta.url', url), path),
      };
    });
    onResolve({ filter: /^commander$/ }, () => ({ path: resolve(COMMANDER, 'esm.mjs') }));
    onResolve({ filter: /\/vendor\/[^/]+$/ }, ({ path }) => ({
      path: `../vendor/${basename(path)}`,
      external: true,
    }));
    onResolve({ filter: /^node:/ }, ({ path, kind }) => {
      const isWrapped = kind === 'require-call' ? path === UNUSED : kind === 'import-statement';
      return isWrapped ? { path, namespace: kind } : { path, external: true };
    });
    onLoad({ filter: /./, namespace: 'require-call' }, () => ({ contents: '' }));
    onLoad({ filter: /./, namespace: 'import-statement' }, ({ path }) => ({
      contents: `module.exports = require('${path}')`,
    }));
  },
});

/** @type {(change: (code: string, path: string) => string) => Promise<import('esbuild').BuildResult>} */
const bundle = (change) =>
  build({
    entryPoints: [MAIN],
    outdir: FOLDER,
    write: false,
    metafile: true,
    bundle: true,
    splitting: true,
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: REQUIRE },
    packages: 'external',
    platform: 'node',
    format: 'esm',
    target: 'es2023',
    logLevel: 'warning',
    plugins: [plugin(change)],
  });

const { inputs } = (await bundle((code) => code)).metafile;
const importsOf = (file, wanted) =>
  inputs[file].imports
    .filter(({ kind, external }) => kind === wanted && !external)
    .map(({ path }) => path);
const needed = new Set([PARSE, ...importsOf(MAIN, 'import-statement')]);
for (const file of needed) importsOf(file, 'import-statement').forEach((path) => needed.add(path));
const core = new Set(
  [...needed].filter((file) => file.startsWith('dist/')).map((file) => resolve(file)),
);
const lazy = Object.keys(inputs).flatMap((file) => importsOf(file, 'dynamic-import'));
const entries = new Set([MAIN, ...lazy].map((file) => resolve(file)));

/**
 * esbuild puts modules in one chunk if the same entry points reach them, and takes whatever `import()`
 * names for an entry point. So no module of the core may be one, and each one imports all the core.
 */
function gatherCore(code, path) {
  const added =
    entries.has(path) && !core.has(path)
      ? [...core].map((file) => `import ${JSON.stringify(file)};`)
      : [];
  const eager = code.replace(/\bimport\(["'](\.[^"']+)["']\)/g, (call, name) => {
    if (!core.has(resolve(dirname(path), name))) return call;
    return `Promise.resolve(core${added.push(`import * as core${added.length + 1} from '${name}';`)})`;
  });
  return [eager, ...added].join('\n');
}

/** The core's chunk as the text of a function, since only a script can have a code cache in Node 20. */
async function asScript(chunk) {
  const { code } = await transform(
    chunk.replace(REQUIRE, '').replace(/\bimport\(/g, 'loadModule('),
    {
      format: 'cjs',
      define: { 'import.meta.url': 'moduleUrl' },
      minifyWhitespace: true,
      lineLimit: 200,
    },
  );
  const licence = readFileSync(`${COMMANDER}/LICENSE`, 'utf8');
  return `/* This includes Commander.\n\n${licence}*/\n(function (module, require, moduleUrl, loadModule) {'use strict';\n${code}})`;
}

const { outputFiles, metafile } = await bundle(gatherCore);
const runner = readFileSync(`${FOLDER}/cached-script.js`, 'utf8').replace(
  'export function',
  'function',
);
rmSync(FOLDER, { recursive: true });
mkdirSync(FOLDER);
for (const { path, text } of outputFiles) {
  const { inputs: held, exports } = metafile.outputs[`${FOLDER}/${basename(path)}`];
  if (PARSE in held) {
    const name = basename(path).replace('chunk', 'core');
    writeFileSync(`${FOLDER}/${name}`, await asScript(text));
    const names = exports.map((name, i) => [`${name}: e${i}`, `e${i} as ${name}`]);
    const [taken, given] = [0, 1].map((side) => names.map((pair) => pair[side]).join(', '));
    writeFileSync(
      path,
      `${runner}\nconst { ${taken} } = runCached('${name}');\nexport { ${given} };\n`,
    );
  } else writeFileSync(path, text);
}
