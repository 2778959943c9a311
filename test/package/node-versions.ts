/** Every feature of the installed package, on each line of Node that `engines` admits. */
import { copyFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { expect, test } from 'vitest';
import { wordFile } from '../documents/word-file.js';
import { TIGER } from '../formats/samples.js';
import { CHECKOUT } from '../run-espalier.js';
import { npmInstall, run } from './project.js';

const readJson = (...path) => JSON.parse(readFileSync(join(...path), 'utf8'));
const { engines, peerDependencies } = readJson(CHECKOUT, 'package.json');

const LOWEST = engines.node.split('||').map((range) => semver.minVersion(range));
/** The lowest build that is admitted of each older line, and the newest build of the last line. */
const VERSIONS = [...LOWEST.slice(0, -1), LOWEST.at(-1).major].map(String);

/** From the package in which npm's `node` keeps the build for this platform. It stays in build/. */
function nodeOf(version) {
  const { platform, arch } = process;
  const name = `node-${platform === 'darwin' && arch === 'arm64' ? 'bin-' : ''}${platform}-${arch}`;
  const folder = join(CHECKOUT, 'build/node', version);
  const program = join(folder, 'node_modules', name, 'bin/node');
  if (!existsSync(join(folder, 'package-lock.json'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{}');
    npmInstall(folder, '--ignore-scripts', `${name}@${version}`);
  }
  return program;
}

export function testNodeVersions(project) {
  test('admits no Node that a dependency or a vendored package refuses', () => {
    const vendored = readFileSync(
      join(project, 'node_modules/espalier/dist/vendor/LICENSES.txt'),
      'utf8',
    );
    const inside = [
      ...vendored.match(/^\S+(?= \d+\.\d+\.\d+$)/gm),
      'commander',
      ...Object.keys(peerDependencies),
    ];
    const locked = Object.entries(readJson(CHECKOUT, 'package-lock.json').packages).filter(
      ([path]) => inside.some((name) => path.endsWith(`node_modules/${name}`)),
    );
    const all = [...Object.entries(readJson(project, 'package-lock.json').packages), ...locked];
    const ranges = all.filter(([, one]) => one.engines?.node);
    expect(ranges.length).toBeGreaterThan(5);
    expect(ranges.filter(([, one]) => !semver.subset(engines.node, one.engines.node))).toEqual([]);
  });

  test.each(VERSIONS)('has every feature on Node %s', (version) => {
    copyFileSync(new URL('every-feature.js', import.meta.url), join(project, 'every-feature.js'));
    writeFileSync(join(project, 'tiger.xml'), TIGER);
    writeFileSync(
      join(project, 'essay.docx'),
      wordFile('<w:p><w:r><w:t>It ran.</w:t></w:r></w:p>'),
    );
    expect(run(project, nodeOf(version), 'every-feature.js')).toMatch(new RegExp(`^v${version}`));
  });
}
