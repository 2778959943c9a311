/** A pool whose threads are Node's workers. */
import { Worker } from 'node:worker_threads';
import { Pool, type StartThread } from '../../threads/pool.js';
import type { EmbeddedTask } from '../../threads/serve.js';
import type { WorkerData } from './thread-pool-worker.js';

export { ThreadFault, timerLength } from '../../threads/pool.js';

const OPTIONS = {
  // Flags such as --input-type are refused by a thread that inherits them.
  execArgv: [],
  // Left alone, a thread's heap for new objects grows to 48 over a long run. Below 12, lists slow down.
  resourceLimits: { maxYoungGenerationSizeMb: 12 },
};

export class ThreadPool<Task, Result> extends Pool<Task, Result> {
  /**
   * @param code exports `createHandler(setup)`, which each thread calls once for its
   *   `(task) => result`. Either may be async. An EspalierError from them reaches the caller as one.
   */
  constructor(code: URL | EmbeddedTask, setup: unknown, depth?: number) {
    super(nodeThread(code, setup), depth);
  }
}

export function nodeThread(code: URL | EmbeddedTask, setup: unknown): StartThread {
  return ({ onReply, onEnd }) => {
    const worker = code instanceof URL ? runModule(code, setup) : runEmbedded(code, setup);
    // An error can overtake the answers before it, which have all come by the exit.
    let cause = new Error('its thread was ended');
    worker.on('error', (error) => (cause = error)).on('exit', () => onEnd(cause));
    // A reply that cannot be read must not be passed over, or the next would be taken for it.
    return worker.on('messageerror', onEnd).on('message', onReply);
  };
}

function runModule(module: URL, setup: unknown): Worker {
  const workerData: WorkerData = { module: module.href, setup };
  return new Worker(new URL('thread-pool-worker.js', import.meta.url), { ...OPTIONS, workerData });
}

function runEmbedded({ script, name }: EmbeddedTask, setup: unknown): Worker {
  const start = `{
    const { parentPort, workerData } = require('node:worker_threads');
    espalier.run(parentPort, workerData);
  }`;
  return new Worker(`${script}\n${start}`, { ...OPTIONS, eval: true, workerData: { name, setup } });
}
