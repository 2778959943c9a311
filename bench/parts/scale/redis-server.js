/** A Redis of one's own, on a free port of the loopback address, for benchmarks and tests. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** It has `appendonly` on. The address is given out only once this very server listens on it. */
export async function startRedis(moreArgs = []) {
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'espalier-redis-'))];
  const args = ['--bind', '127.0.0.1', '--port', port, '--dir', folder, '--save', ''];
  let child;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = '';
      child = spawn('redis-server', [...args, '--appendonly', 'yes', ...moreArgs].map(String));
      child.on('error', () =>
        reject(new Error('This needs redis-server, which is not installed.')),
      );
      child.on('exit', () => reject(new Error(`redis-server ended:\n${log}`)));
      child.stdout.on('data', (chunk) => (log += chunk).includes('Ready to accept') && resolve());
    });
  const kill = async () => child.kill('SIGKILL') && (await once(child, 'exit'));
  await start();
  return {
    url: `redis://127.0.0.1:${port}`,
    start,
    kill,
    async stop() {
      await kill();
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    },
  };
}
