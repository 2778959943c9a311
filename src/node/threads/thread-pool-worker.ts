/** A thread of a pool, whose handler is in a module. */
import { parentPort, workerData } from 'node:worker_threads';
import { serve, type Handler } from '../../threads/serve.js';

export interface WorkerData {
  /** The URL of the module that exports `createHandler`. */
  module: string;
  /** Its argument. */
  setup: unknown;
}

const { module, setup } = workerData as WorkerData;
const { createHandler } = (await import(module)) as {
  createHandler: (setup: unknown) => Handler | Promise<Handler>;
};
const take = serve(
  () => createHandler(setup),
  (reply) => parentPort!.postMessage(reply),
);
parentPort!.on('message', take);
process.on('unhandledRejection', (error) => {
  throw error;
});
