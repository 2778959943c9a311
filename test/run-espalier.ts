/** Runs the built command as a user would, in a scratch folder that is removed afterwards. */
import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const CHECKOUT = fileURLToPath(new URL('..', import.meta.url));
export const COMMAND = join(CHECKOUT, 'dist/cli/main.js');

export function scratchFolder(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'espalier-'));
  const started = [];
  afterAll(() => {
    for (const child of started) child.kill('SIGKILL');
    rmSync(cwd, { recursive: true, force: true });
  });
  const path = (name) => join(cwd, name);
  for (const [name, content] of Object.entries(files)) writeFileSync(path(name), content);
  const options = { cwd, encoding: 'utf8', maxBuffer: 1 << 28 };
  return {
    cwd,
    path,
    run: (args, input = '') =>
      spawnSync(process.execPath, [COMMAND, ...args], { ...options, input }),
    start(args) {
      started.push(spawn(process.execPath, [COMMAND, ...args], { cwd }));
      return started.at(-1);
    },
  };
}
