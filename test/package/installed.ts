/** What a project gets from one `npm install`: its size, its notices, its command and its types. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { VENDORED } from '../../scripts/vendored.js';
import { CHECKOUT } from '../run-espalier.js';
import { run, TREE } from './project.js';

const TSC = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
const PROGRAM = `
import { grep, headOf, loadWorkerParser, parentOf, phrases, walk, type Sentence } from 'espalier';
import { toSvg } from 'espalier/draw';

async function main(): Promise<void> {
  const sentences: Sentence[] = await (await loadWorkerParser()).parse('The dog barked.');
  const [match] = grep('NP', sentences);
  const ends: (number | undefined)[] = [
    match.node.end,
    headOf(match)?.end,
    parentOf(match, sentences[0])?.end,
    walk(sentences)[0].end,
  ];
  console.log(phrases(sentences, 'NP')[0].text, ends.join(), toSvg(sentences).slice(0, 4));
}
void main();
`;
const PRINTED = 'The dog 7,7,15,15 <svg\n';

export function testInstalled(project) {
  const espalier = (...args) => run(project, 'node_modules/.bin/espalier', ...args);
  const installed = (file) => readFileSync(join(project, 'node_modules/espalier', file));
  const tsc = (...args) => run(project, 'node', TSC, '--strict', '--target', 'es2022', ...args);

  test('takes under 20 MB on the disk beside its models, with the cache that parsing leaves', () => {
    expect(espalier('parse', '--text', 'It ran.')).toMatch(TREE);
    const bytesOf = (folder) => 1024 * parseInt(run(project, 'du', '-sk', folder));
    expect(bytesOf('node_modules') - bytesOf('node_modules/espalier/models')).toBeLessThan(20e6);
  });

  test('has the whole font, and the licences of all that it holds of other packages', () => {
    const font = readFileSync(join(CHECKOUT, 'node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf'));
    expect(gunzipSync(installed('dist/fonts/DejaVuSans.ttf.gz')).equals(font)).toBe(true);
    expect(String(installed('dist/fonts/LICENSE'))).toContain('Bitstream');
    const named = String(installed('dist/vendor/LICENSES.txt')).match(/^\S+(?= \d+\.\d+\.\d+$)/gm);
    expect(named).toEqual(expect.arrayContaining(VENDORED));
  });

  test('writes the whole playground', () => {
    expect(espalier('playground', '--export', 'site')).toContain('Wrote 7 files');
  });

  test('is imported and required by TypeScript', () => {
    for (const file of ['typed.ts', 'typed.cts']) writeFileSync(join(project, file), PROGRAM);
    tsc('--module', 'nodenext', 'typed.ts', 'typed.cts');
    expect(readFileSync(join(project, 'typed.cjs'), 'utf8')).toContain('require("espalier")');
    for (const file of ['typed.js', 'typed.cjs']) expect(run(project, 'node', file)).toBe(PRINTED);
  });

  test('has types for a CommonJS project whose resolver knows no "exports"', () => {
    mkdirSync(join(project, 'old'));
    writeFileSync(join(project, 'old/typed.ts'), PROGRAM);
    const resolver = ['--moduleResolution', 'node10', '--ignoreDeprecations', '6.0'];
    expect(
      tsc('--module', 'commonjs', ...resolver, '--noEmit', '--skipLibCheck', 'old/typed.ts'),
    ).toBe('');
  });

  test('gives the browser entry under that condition', () => {
    const probe = `console.log(import.meta.resolve('espalier'))`;
    const resolved = run(project, 'node', '-C', 'browser', '--input-type=module', '-e', probe);
    expect(resolved).toMatch(/dist\/browser.js\n$/);
  });
}
