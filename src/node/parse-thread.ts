/** The main thread's end of one parsing worker. */
import { Worker } from 'node:worker_threads';
import type { Batch, Rendered, RenderJob } from '../api/render.js';

export class ParseThread {
  private readonly worker: Worker;
  private readonly waiting: { resolve(rendered: Rendered): void; reject(error: Error): void }[] =
    [];
  private ready = false;

  constructor(job: RenderJob) {
    this.worker = new Worker(new URL('parse-worker.js', import.meta.url), { workerData: job });
    this.worker.on('message', (rendered: Rendered | null) => {
      if (rendered) this.waiting.shift()?.resolve(rendered);
      else this.ready = true;
    });
    // A worker that cannot start never becomes ready, and the other threads do its share.
    this.worker.on('error', (error) => {
      this.ready = false;
      for (const answer of this.waiting.splice(0)) answer.reject(error);
    });
  }

  /** The batches that it has yet to answer; infinite while it cannot take any. */
  get load(): number {
    return this.ready ? this.waiting.length : Infinity;
  }

  render(batch: Batch): Promise<Rendered> {
    this.worker.postMessage(batch);
    return new Promise((resolve, reject) => this.waiting.push({ resolve, reject }));
  }

  async close(): Promise<void> {
    await this.worker.terminate();
  }
}
