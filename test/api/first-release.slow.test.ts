import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../run-espalier.js';

test("a program for the first release's types still compiles", () => {
  const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
  const flags = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023';
  const program = join(CHECKOUT, 'test/fixtures/release-0.1.0/program.ts');
  expect(
    spawnSync(process.execPath, [tsc, ...flags.split(' '), program], { encoding: 'utf8' }),
  ).toMatchObject({ stdout: '', status: 0 });
});
