/** A ModelSession in a worker of its own. */
import type { ModelSession } from './model-session.js';

export interface Call {
  /** Which to call on the worker's session. */
  method: keyof ModelSession;
  /** Its arguments. */
  args: unknown[];
}

export type Reply = { result: unknown } | { error: string };

export class WorkerClient {
  /** Runs worker.ts. */
  private readonly worker = new Worker('worker.js');
  /** Replies come in the order of the calls. */
  private readonly waiting: ((reply: Reply) => void)[] = [];
  /** The reply to every call, once the worker has stopped. */
  private failure: Reply | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
    this.worker.onerror = ({ message = 'worker.js could not be loaded' }) =>
      this.close(`the parser has stopped (${message}); reload the page`);
  }

  async call<Method extends keyof ModelSession>(
    method: Method,
    ...args: Parameters<ModelSession[Method]>
  ): Promise<Awaited<ReturnType<ModelSession[Method]>>> {
    const reply =
      this.failure ??
      (await new Promise<Reply>((resolve) => {
        this.waiting.push(resolve);
        this.worker.postMessage({ method, args } satisfies Call);
      }));
    if ('error' in reply) throw new Error(reply.error);
    return reply.result as Awaited<ReturnType<ModelSession[Method]>>;
  }

  /** Every call, waiting or later, fails with this reason. */
  close(reason = 'stopped'): void {
    this.worker.terminate();
    this.failure = { error: reason };
    for (const resolve of this.waiting.splice(0)) resolve(this.failure);
  }
}
