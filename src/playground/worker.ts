/** The worker's entry: it answers the calls of remote.ts, in the order that they come. */
import { Analyst } from './analyst.js';
import type { Call, Reply } from './remote.js';

const analyst = new Analyst();
let done = Promise.resolve();

async function answer({ method, args }: Call): Promise<Reply> {
  try {
    return { result: await (analyst[method] as (...args: unknown[]) => unknown)(...args) };
  } catch (error) {
    return { error: (error as Error).message };
  }
}

addEventListener('message', ({ data }: MessageEvent<Call>) => {
  done = done.then(async () => postMessage(await answer(data)));
});
