import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Redis } from 'ioredis';
import { startRedis } from '../../bench/parts/scale/redis-server.js';
import { COMMAND } from '../run-espalier.js';

/** A Redis for this test alone, and the commands of a cluster on it. */
export async function startCluster({ onTestFinished }, cwd, redisArgs = []) {
  const server = await startRedis(redisArgs);
  const redis = new Redis(server.url, { maxRetriesPerRequest: null }).on('error', () => undefined);
  const children = [];
  onTestFinished(async () => {
    for (const child of children) child.kill('SIGKILL');
    redis.disconnect();
    await server.stop();
  });
  const launch = (command, url = server.url, env = {}) => {
    const args = [COMMAND, 'cluster', ...command.split(' '), '--redis', url];
    const child = spawn(process.execPath, args, { cwd, env: { ...process.env, ...env } });
    const said = { stdout: '', stderr: '' };
    for (const name in said)
      child[name].setEncoding('utf8').on('data', (text) => (said[name] += text));
    children.push(child);
    const ended = once(child, 'close').then(([status]) => ({ status, ...said }));
    return Object.assign(child, { said, ended });
  };
  return {
    server,
    redis,
    launch,
    ask: (command, url) => launch(command, url).ended,
    collected: async (name) => Number(await redis.hget(`espalier:run:${name}`, 'collected')),
    /** All but BullMQ's own few keys for a queue. */
    leftovers: async () =>
      (await redis.keys('*')).filter(
        (key) => !/:(meta|id|events|marker|stalled(-check)?)$/.test(key),
      ),
  };
}
