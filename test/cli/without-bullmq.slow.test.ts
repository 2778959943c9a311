import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../run-espalier.js';
import { toyModel } from '../toy-corpus.js';

// The package as it is installed: with its dependencies, and without its optional peers.
const { cwd, path } = scratchFolder({ 'toy.espalier': await toyModel() });
const manifest = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
for (const name of ['package.json', 'dist']) {
  cpSync(join(CHECKOUT, name), path(name), { recursive: true });
}
for (const name of Object.keys(manifest.dependencies)) {
  mkdirSync(dirname(path(`node_modules/${name}`)), { recursive: true });
  symlinkSync(join(CHECKOUT, 'node_modules', name), path(`node_modules/${name}`));
}
const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
const espalier = (command) => node(manifest.bin.espalier, ...command.split(' '));

test('every command loads, and a run can be resumed', () => {
  expect(espalier('--help')).toMatchObject({ status: 0, stdout: expect.stringMatching('cluster') });
  expect(espalier('parse -m toy.espalier --text it -o out.mrg --resume').status).toBe(0);
  expect(readFileSync(path('out.mrg'), 'utf8')).toMatch(/^\(ROOT/);
});

test('every entry point loads, and the threads run', () => {
  const entries = Object.values(manifest.exports).flatMap((entry) => entry.default ?? []);
  const program = `${entries.map((entry) => `import '${entry}';`).join('')}
    import { parseStream } from 'espalier';
    for await (const { text } of parseStream('It fell.', { model: 'toy.espalier' })) console.log(text);`;
  expect(node('--input-type=module', '-e', program)).toMatchObject({
    stdout: 'It fell.\n',
    stderr: '',
  });
});

test('the cluster says what to install', () => {
  // No address at all, so that nothing could be contacted even if BullMQ were found.
  expect(espalier('cluster status --redis none')).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^the cluster needs .*npm install bullmq ioredis.*\n$/),
  });
});
