/** A cluster on this machine: a Redis of its own, and workers of one thread each. */
import { Redis } from 'ioredis';
import { launch } from './long-runs.js';
import { startRedis } from './redis-server.js';

export async function withCluster(workerCount, action) {
  const server = await startRedis();
  const started = [];
  const command = (...args) => {
    started.push(launch(['cluster', ...args, '--redis', server.url]));
    return started.at(-1);
  };
  try {
    const workers = Array.from({ length: workerCount }, () => command('worker', '--threads', 1));
    for (const worker of workers) await worker.until((said) => said.includes('Ready'));
    return await action({ server, workers, command });
  } finally {
    await Promise.all(started.map(({ kill }) => kill()));
    await server.stop();
  }
}

/** Redis's own running totals. */
export async function totalsOf(url) {
  const redis = new Redis(url);
  const info = await redis.info().finally(() => redis.disconnect());
  const sum = (...names) =>
    names.reduce((total, name) => total + Number(RegExp(`^${name}:(.*)`, 'm').exec(info)[1]), 0);
  return {
    cpu: sum('used_cpu_sys', 'used_cpu_user'),
    traffic: sum('total_net_input_bytes', 'total_net_output_bytes'),
    log: sum('aof_current_size'),
    memory: sum('used_memory'),
  };
}
