/** Running programs as a user would, with nothing of this checkout on the path. */
import { execFileSync } from 'node:child_process';

// What `npm run` adds to the environment would lend a clone this checkout's tools.
const PATH = process.env.PATH.split(':').filter((folder) => !folder.includes('node_modules/.bin'));
const inherited = Object.entries(process.env).filter(
  ([name]) => !/^npm_(?!config_)|^npm_config_local_prefix$|^NODE_PATH$/.test(name),
);
const env = { ...Object.fromEntries(inherited), PATH: PATH.join(':') };

export const run = (folder, command, ...args) =>
  execFileSync(command, args, { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });

export const npmInstall = (folder, ...args) =>
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', ...args);

export const TREE = /\(ROOT\s+\(S\s+\(NP/;
