/** The worker's entry: it answers the calls of worker/client.ts. A call that waits lets later ones pass. */
import { EspalierError } from '../base/errors.js';
import type { Call, Message, Sessions } from './worker/client.js';
import { CorpusSession } from './worker/corpus-session.js';
import { ModelSession } from './worker/model-session.js';

const send = (message: Message): void => postMessage(message);
const model = new ModelSession();
const sessions: Sessions = {
  model,
  corpus: new CorpusSession(model, (progress) => send({ progress })),
};

async function answer({ id, session, method, args }: Call): Promise<void> {
  const methods = sessions[session] as unknown as Record<string, (...args: unknown[]) => unknown>;
  try {
    send({ id, result: await methods[method](...args) });
  } catch (error) {
    const { code, reason, place } =
      error instanceof EspalierError
        ? error
        : { code: undefined, reason: (error as Error).message, place: {} };
    send({ id, error: { code, reason, place } });
  }
}

addEventListener('message', ({ data }: MessageEvent<Call>) => void answer(data));
