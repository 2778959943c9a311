/** An Analyst in a worker of its own. */
import type { Analyst } from './analyst.js';

export interface Call {
  method: keyof Analyst;
  args: unknown[];
}

export type Reply = { result: unknown } | { error: string };

export class Remote {
  private readonly worker = new Worker('worker.js');
  /** Replies come in the order of the calls. */
  private readonly waiting: ((reply: Reply) => void)[] = [];
  private failure: Reply | undefined;

  constructor() {
    this.worker.onmessage = ({ data }: MessageEvent<Reply>) => this.waiting.shift()?.(data);
    this.worker.onerror = ({ message = 'worker.js could not be loaded' }) =>
      this.close(`the parser has stopped (${message}); reload the page`);
  }

  async call<Method extends keyof Analyst>(
    method: Method,
    ...args: Parameters<Analyst[Method]>
  ): Promise<Awaited<ReturnType<Analyst[Method]>>> {
    const reply =
      this.failure ??
      (await new Promise<Reply>((resolve) => {
        this.waiting.push(resolve);
        this.worker.postMessage({ method, args } satisfies Call);
      }));
    if ('error' in reply) throw new Error(reply.error);
    return reply.result as Awaited<ReturnType<Analyst[Method]>>;
  }

  /** Every call, waiting or later, fails with this reason. */
  close(reason = 'stopped'): void {
    this.worker.terminate();
    this.failure = { error: reason };
    for (const resolve of this.waiting.splice(0)) resolve(this.failure);
  }
}
