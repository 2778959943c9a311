/** A thread of a pool. It answers once when it is ready, and then once for each task, in turn. */
import { parentPort, workerData } from 'node:worker_threads';
import { EspalierError } from '../../base/errors.js';

export interface WorkerData {
  /** The URL of the module that exports `createHandler`. */
  module: string;
  /** Its argument. */
  setup: unknown;
}

export interface WorkerReply {
  /** What the handler returned. */
  result?: unknown;
  /** An error loses its class between threads, so its parts are sent. */
  refusal?: ConstructorParameters<typeof EspalierError>;
}

type Handler = (task: unknown) => unknown;

/** Any other error ends the thread, since nothing in it can be trusted afterwards. */
async function answer(work: () => unknown): Promise<void> {
  try {
    parentPort!.postMessage({ result: await work() });
  } catch (error) {
    if (!(error instanceof EspalierError)) throw error;
    parentPort!.postMessage({ refusal: [error.code, error.reason, error.place] });
  }
}

const { module, setup } = workerData as WorkerData;
const { createHandler } = (await import(module)) as {
  createHandler: (setup: unknown) => Handler | Promise<Handler>;
};
let handle: Handler;
let turn = answer(async () => void (handle = await createHandler(setup)));
parentPort!.on('message', (task) => {
  turn = turn.then(() => answer(() => handle(task)));
});
process.on('unhandledRejection', (error) => {
  throw error;
});
