/** The worker's entry: it answers the calls of worker-client.ts, in the order that they come. */
import { ModelSession } from './model-session.js';
import type { Call, Reply } from './worker-client.js';

const session = new ModelSession();
let done = Promise.resolve();

async function answer({ method, args }: Call): Promise<Reply> {
  try {
    return { result: await (session[method] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

addEventListener('message', ({ data }: MessageEvent<Call>) => {
  done = done.then(async () => postMessage(await answer(data)));
});
