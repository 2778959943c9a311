import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { lockFile } from '../../../src/node/io/lock.js';
import { findTarget } from '../../../src/node/io/target.js';
import { scratchFiles } from '../../scratch-files.js';

const lock = async (file, platform) => lockFile(await findTarget(file), platform);
const built = (name) => new URL(`../../../dist/node/io/${name}.js`, import.meta.url).href;

test('a lock holds under every name of the file, and for no other file', async () => {
  const path = scratchFiles({ out: '' });
  fs.symlinkSync('out', path('soft'));
  fs.linkSync(path('out'), path('hard'));
  onTestFinished(await lock(path('out')));
  onTestFinished(await lock(path('other')));
  await Promise.all(
    ['out', 'soft', 'hard'].map((name) =>
      expect(lock(path(name))).rejects.toThrow(`${name}: cannot be written: another run`),
    ),
  );
});

// The second is the lock of every system but Linux and Windows.
test.each([process.platform, 'darwin'])(
  'on %s, a lock ends with the process that is killed',
  async (platform) => {
    const file = scratchFiles({})('out');
    const script = `
    import { lockFile } from '${built('lock')}';
    import { findTarget } from '${built('target')}';
    await lockFile(await findTarget(process.argv[1]), '${platform}');
    console.log('held');
    process.stdin.resume();`;
    const holder = spawn(process.execPath, ['--input-type=module', '-e', script, file]);
    onTestFinished(() => void holder.kill('SIGKILL'));
    await once(holder.stdout, 'data');
    await expect(lock(file, platform)).rejects.toThrow('another run is writing it');
    holder.kill('SIGKILL');
    await once(holder, 'exit');
    (await lock(file, platform))();
  },
);
