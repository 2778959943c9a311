/** The thread that `trainInBackground` starts. */
import { parentPort, workerData } from 'node:worker_threads';
import { encodeModel } from '../../api/model.js';
import { EspalierError } from '../../base/errors.js';
import type { Tree } from '../../tree/tree.js';
import { CALLBACKS, type TrainMessage, type TrainRequest } from './train-in-background.js';
import { train } from './train-threaded.js';

const send = (message: TrainMessage): void => parentPort!.postMessage(message);
const { trees: json, options } = workerData as TrainRequest;
const { trees, dev } = JSON.parse(json) as { trees: Tree[]; dev?: Tree[] };
for (const callback of CALLBACKS) {
  options[callback] = (argument: unknown): void => send({ callback, argument });
}
try {
  send({ model: encodeModel(await train(trees, { ...options, dev })) });
} catch (error) {
  if (!(error instanceof EspalierError)) throw error;
  const { code, reason, place } = error;
  send({ error: { code, reason, place } });
}
