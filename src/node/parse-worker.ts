/** A parsing thread. It posts `null` when it is ready, then answers each batch in turn. */
import { parentPort, workerData } from 'node:worker_threads';
import { createRenderer, type Batch, type RenderJob } from '../api/render.js';

const render = createRenderer(workerData as RenderJob);
parentPort?.on('message', (batch: Batch) => parentPort?.postMessage(render(batch)));
parentPort?.postMessage(null);
