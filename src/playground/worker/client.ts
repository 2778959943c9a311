/** The page's side of a worker, which holds a model and a corpus. */
import { EspalierError, type ErrorCode, type Place } from '../../base/errors.js';
import type { CorpusSession } from './corpus-session.js';
import type { ModelSession } from './model-session.js';
import type { Progress } from './pacer.js';

export interface Sessions {
  /** Parses. */
  model: ModelSession;
  /** Holds the workbench's files. */
  corpus: CorpusSession;
}

export interface Call {
  /** Its reply has the same. */
  id: number;
  /** Whose method to call. */
  session: keyof Sessions;
  /** Its name. */
  method: string;
  /** Its arguments. */
  args: unknown[];
}

/** An error has a code if it is the input's fault. */
type Reply = { result: unknown } | { error: { code?: ErrorCode; reason: string; place: Place } };

export type Message = (Reply & { id: number }) | { progress: Progress };

/** The session's methods, each answering later. */
export type Remote<Session> = {
  [Name in keyof Session]: Session[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export class WorkerClient {
  /** The worker's model. */
  readonly model = this.remote('model');
  /** The worker's corpus. */
  readonly corpus = this.remote('corpus');
  /** Runs worker.ts. */
  private readonly worker = new Worker('worker.js');
  /** By the call's id. */
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  /** How many calls have been made. */
  private calls = 0;
  /** The reply to every call, once the worker has stopped. */
  private failure: Reply | undefined;

  constructor(onProgress?: (progress: Progress) => void) {
    this.worker.onmessage = ({ data }: MessageEvent<Message>) => {
      if ('progress' in data) return onProgress?.(data.progress);
      this.waiting.get(data.id)?.(data);
      this.waiting.delete(data.id);
    };
    this.worker.onerror = ({ message = 'worker.js could not be loaded' }) =>
      this.close(`the parser has stopped (${message}); reload the page`);
  }

  /** Every call, waiting or later, fails with this reason. */
  close(reason = 'stopped'): void {
    this.worker.terminate();
    this.failure = { error: { reason, place: {} } };
    for (const resolve of this.waiting.values()) resolve(this.failure);
    this.waiting.clear();
  }

  private remote<Name extends keyof Sessions>(session: Name): Remote<Sessions[Name]> {
    return new Proxy({} as Remote<Sessions[Name]>, {
      get:
        (_, method: string) =>
        (...args: unknown[]) =>
          this.call({ id: this.calls++, session, method, args }),
    });
  }

  private async call(call: Call): Promise<unknown> {
    const reply =
      this.failure ??
      (await new Promise<Reply>((resolve) => {
        this.waiting.set(call.id, resolve);
        this.worker.postMessage(call);
      }));
    if ('result' in reply) return reply.result;
    const { code, reason, place } = reply.error;
    throw code ? new EspalierError(code, reason, place) : new Error(reason);
  }
}
