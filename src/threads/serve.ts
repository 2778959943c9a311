/** A thread of a pool. It answers once when it is ready, and then once for each task, in turn. */
import { EspalierError } from '../base/errors.js';

export interface WorkerReply {
  /** What the handler returned. */
  result?: unknown;
  /** An error loses its class between threads, so its parts are sent. */
  refusal?: ConstructorParameters<typeof EspalierError>;
}

export type Handler = (task: unknown) => unknown;

/** A handler that comes in a script, so that it needs no file of the package. */
export interface EmbeddedTask {
  /** The text of src/worker/main.ts, bundled. */
  script: string;
  /** Which of its handlers to run. */
  name: 'batches' | 'calls';
}

/** Returns what to call with each task. */
export function serve(
  createHandler: () => Handler | Promise<Handler>,
  reply: (reply: WorkerReply) => void,
): (task: unknown) => void {
  async function answer(work: () => unknown): Promise<void> {
    try {
      reply({ result: await work() });
    } catch (error) {
      if (error instanceof EspalierError)
        return reply({ refusal: [error.code, error.reason, error.place] });
      // Any other error ends the thread, since nothing in it can be trusted afterwards. A browser
      // tells the page of an uncaught error, but not of a rejected promise.
      await new Promise(() =>
        queueMicrotask(() => {
          throw error;
        }),
      );
    }
  }
  let handle: Handler;
  let turn = answer(async () => void (handle = await createHandler()));
  return (task) => {
    turn = turn.then(() => answer(() => handle(task)));
  };
}
