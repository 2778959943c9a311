/**
 * Makes a checkout ready to run: installs the locked dependencies if any is missing, and builds
 * if a source is newer than the last build (or always, with --rebuild).
 * It writes to standard error only, since the command that follows owns standard output.
 */
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SOURCES = ['src', 'kernels', 'scripts', 'tsconfig.json'];
const STAMP = 'dist/.built';
/** The kernels take as long to build as all the rest, and change far less often. */
const KERNEL_SOURCES = ['kernels', 'scripts'];
const KERNEL_STAMP = 'src/wasm/generated/.built';
/** What follows the compiler. The command is bundled before the workers' script is there to copy. */
const STEPS = [
  'build-vendor',
  'build-command',
  'strip-comments',
  'build-worker',
  'build-playground',
  'build-font',
  'prune-types',
];

const readJson = (path) => JSON.parse(fs.readFileSync(path, 'utf8'));

function run(command, args, options = {}) {
  const { status, error } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status === 0) return;
  console.error(`Set-up failed at "${[command, ...args].join(' ')}". ${error?.message ?? ''}`);
  process.exit(1);
}

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  return Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const folder = `node_modules/${name}`;
    const manifest = `${folder}/package.json`;
    return fs.existsSync(manifest) && readJson(manifest).version === locked[folder]?.version;
  });
}

function install() {
  // Under `npm install -g` or `npm pack --dry-run`, npm hands its settings down to this script.
  const flags = ['--include=dev', '--global=false', '--location=project', '--dry-run=false'];
  run('npm', ['ci', ...flags, '--ignore-scripts', '--no-audit', '--no-fund'], {
    shell: process.platform === 'win32',
  });
}

function lastChange(path) {
  const stats = fs.statSync(path, { throwIfNoEntry: false });
  const inside = stats?.isDirectory() ? fs.readdirSync(path) : [];
  return Math.max(stats?.mtimeMs ?? 0, ...inside.map((name) => lastChange(join(path, name))));
}

const isStale = (sources, stamp) => sources.some((path) => lastChange(path) > lastChange(stamp));

function build(isForced) {
  console.error('Building Espalier...');
  fs.rmSync('dist', { recursive: true, force: true });
  if (isForced || isStale(KERNEL_SOURCES, KERNEL_STAMP)) {
    run(process.execPath, ['scripts/build-kernels.js']);
    fs.writeFileSync(KERNEL_STAMP, '');
  }
  // `npm run build` and `npm run lint` check the types, so an install need not.
  run(process.execPath, ['node_modules/typescript/bin/tsc', ...(isForced ? [] : ['--noCheck'])]);
  for (const step of STEPS) run(process.execPath, [`scripts/${step}.js`]);
  fs.chmodSync(readJson('package.json').bin.espalier, 0o755);
  fs.writeFileSync(STAMP, '');
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
if (!isInstalled()) install();
const isForced = process.argv.includes('--rebuild');
if (isForced || isStale(SOURCES, STAMP)) build(isForced);
