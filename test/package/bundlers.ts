/** The installed package in esbuild's bundles, which are run where there is no node_modules. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { run, TREE } from './project.js';

const works = expect.stringMatching(TREE);
const namesRemedy = (remedy = '--external:espalier') =>
  expect.stringMatching(new RegExp(`^EspalierError: .* in a bundle; .*${remedy}`));

export function testBundlers(project, folder) {
  const installed = (file) => join(project, 'node_modules', file);
  const bundle = (contents, options) =>
    build({
      stdin: { contents, resolveDir: project },
      bundle: true,
      logLevel: 'silent',
      ...options,
    });

  test.each([
    ['cjs', 'program.cjs', namesRemedy('highs.wasm')],
    ['esm', 'program.mjs', 1],
  ])(
    'parses in a bundle of the format %s, and names the remedy for all that fails',
    async (format, name, solved) => {
      const program = readFileSync(new URL('bundled-program.js', import.meta.url), 'utf8');
      const outfile = join(folder, name);
      expect((await bundle(program, { platform: 'node', format, outfile })).warnings).toEqual([]);
      copyFileSync(installed('highs/build/highs.wasm'), join(folder, 'highs.wasm'));
      writeFileSync(join(folder, 'pairs.csv'), Buffer.from('"Yes, the café.","Sí."\n', 'latin1'));
      const model = installed('espalier/models/english.espalier');
      expect(JSON.parse(run(folder, 'node', name, model, 'pairs.csv'))).toEqual({
        entryPoints: 9,
        parser: works,
        worker: works,
        stream: works,
        training: expect.stringMatching(/one thread; .*--external:espalier/),
        pairs: 'Sí.',
        bitext: solved,
        defaultModel: namesRemedy('models/english.espalier and give its path'),
        defaultStream: namesRemedy('models/english.espalier and give its path'),
        defaultWorker: namesRemedy('models/english-large.espalier and give its path'),
        png: namesRemedy(),
        tiger: namesRemedy(),
        factoring: solved,
      });
    },
  );

  const forBrowser = async (contents, options) =>
    (await bundle(contents, { format: 'esm', write: false, ...options })).outputFiles[0].text;

  test('is bundled for a browser with no settings, but for what has the solver', async () => {
    const names = ['', '/align', '/berkeley', '/draw', '/fst', '/search'];
    const exported = (name, i) => `export * as entry${i} from 'espalier${name}';`;
    expect(await forBrowser(names.map(exported).join(''))).not.toMatch(/["']node:/);
    const solving = ['/factoring', '/bitext'].map(exported).join('');
    expect(await forBrowser(solving, { external: ['node:*'] })).toContain('highs.wasm');
  });

  test("leaves the workers' script out of a bundle that starts none", async () => {
    const holdsScript = async (name) =>
      (await forBrowser(`export { ${name} } from 'espalier';`)).includes('var espalier=');
    expect([await holdsScript('loadParser'), await holdsScript('loadWorkerParser')]).toEqual([
      false,
      true,
    ]);
  });
}
