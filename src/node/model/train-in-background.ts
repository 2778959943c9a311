/**
 * Training on a thread of its own, so that the calling thread hears Ctrl-C at once. A step of a
 * lexicalized model's training can take minutes.
 */
import { on } from 'node:events';
import { Worker } from 'node:worker_threads';
import { modelFromBytes, type Model } from '../../api/model.js';
import { EspalierError } from '../../base/errors.js';
import type { Tree } from '../../tree/tree.js';
import type { TrainOptions } from './train-threaded.js';

export const CALLBACKS = ['onProgress', 'onCycle', 'onWarning', 'onResume'] as const;

export interface TrainRequest {
  /** The JSON of `{trees, dev}`, since a deep tree cannot be cloned. */
  trees: string;
  /** All the other options, but for the callbacks. */
  options: TrainOptions;
}

/** A call of one of the callbacks, or how the training ended. */
export type TrainMessage =
  | { callback: (typeof CALLBACKS)[number]; argument: unknown }
  | { model: Uint8Array }
  | { error: Pick<EspalierError, 'code' | 'reason' | 'place'> };

export async function trainInBackground(
  trees: Tree[],
  { dev, ...given }: Omit<TrainOptions, 'signal'> = {},
): Promise<Model> {
  const options = { ...given };
  for (const name of CALLBACKS) delete options[name];
  const workerData: TrainRequest = { trees: JSON.stringify({ trees, dev }), options };
  const worker = new Worker(new URL('train-worker.js', import.meta.url), { workerData });
  try {
    for await (const [message] of on(worker, 'message') as AsyncIterable<[TrainMessage]>) {
      if ('model' in message) return modelFromBytes(message.model);
      if ('error' in message) {
        const { code, reason, place } = message.error;
        throw new EspalierError(code, reason, place);
      }
      given[message.callback]?.(message.argument as never);
    }
    throw new Error('the training thread ended without a model');
  } finally {
    await worker.terminate();
  }
}
