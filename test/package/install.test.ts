/**
 * The committed package, from a fresh clone: run in place, packed, and installed by its git URL.
 * Building is what costs, so the tarball is made and installed once, for all that tries it.
 */
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../run-espalier.js';
import { testBundlers } from './bundlers.js';
import { testInstalled } from './installed.js';
import { testNodeVersions } from './node-versions.js';
import { npmInstall, run, TREE } from './project.js';
import { checkVite } from './vite.js';

const { cwd, path } = scratchFolder();
const [clone, project] = [path('clone'), path('project')];

// npm clones this clone in turn, and would copy and check every model of the history.
beforeAll(
  () => void run(cwd, 'git', 'clone', '--quiet', '--depth=1', pathToFileURL(CHECKOUT).href, clone),
);

test('the lock file holds no download addresses', () => {
  expect(readFileSync(join(clone, 'package-lock.json'), 'utf8')).not.toContain('"resolved"');
});

test('npm start prints trees with no other step, and changes no tracked file', () => {
  expect(run(clone, 'npm', 'start')).toMatch(TREE);
  expect(run(clone, 'git', 'status', '--porcelain')).toBe('');
});

describe('the tarball', () => {
  let packed;
  beforeAll(() => {
    [packed] = JSON.parse(run(clone, 'npm', 'pack', '--json'));
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{"type": "module"}');
    npmInstall(project, join(clone, packed.filename));
  });

  test('is at most 40 MB', () => expect(packed.size).toBeLessThanOrEqual(40e6));
  testInstalled(project);
  testNodeVersions(project);
  testBundlers(project, path('bundles'));
  test("parses in Chromium under Vite, by the manual's lines", () => checkVite(project));

  test('is what a git URL gives, even as a global command', () => {
    const url = `git+${pathToFileURL(clone)}`;
    npmInstall(cwd, '--global', '--install-links', '--prefix', path('global'), url);
    const files = readdirSync(path('global/lib/node_modules/espalier'), { recursive: true });
    const unhashed = (name) => name.replace(/-[A-Z0-9]{8}\.js$/, '');
    const wanted = packed.files.map((file) => unhashed(file.path));
    expect(files.map(unhashed)).toEqual(expect.arrayContaining(wanted));
    expect(run(cwd, path('global/bin/espalier'), 'parse', '--text', 'It ran.')).toMatch(TREE);
  });
});
