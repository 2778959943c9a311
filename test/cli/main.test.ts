import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { scratchFolder } from '../run-espalier.js';

const { run } = scratchFolder();

test('--help lists every command, and --version gives that of the package', () => {
  const { status, stdout } = run(['--help']);
  expect(status).toBe(0);
  const listed = [...stdout.matchAll(/^ {2}([a-z][a-z-]*) /gm)].map(([, name]) => name);
  const files = readdirSync(new URL('../../src/cli/commands', import.meta.url));
  expect(listed[0]).toBe('parse');
  expect(listed.sort()).toEqual(['help', ...files.map((file) => file.slice(0, -3))].sort());
  expect(run(['--version']).stdout).toBe(`${manifest.version}\n`);
});

test.each([
  [[], 'Usage: espalier'],
  [['prase'], 'Did you mean parse?'],
  [['parse', '--bogus'], "unknown option '--bogus'"],
  [['eval', 'gold.mrg'], 'missing required argument'],
])('%j is wrong usage', (args, message) => {
  const stderr = expect.stringContaining(message);
  expect(run(args)).toMatchObject({ status: 2, stdout: '', stderr });
});
