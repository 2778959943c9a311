/**
 * Runs tasks on worker threads, first come first served. A thread that dies or overruns is replaced,
 * and only the task that it was running fails. An idle pool does not keep its process alive. The
 * platform supplies the threads: src/node/threads/thread-pool.ts in Node, web-thread.ts in a browser.
 *
 * Piscina (5.4) does not fit. A thread here holds several tasks, so that it never waits for a main
 * thread that is parsing too, and each task has a time limit from the moment that it starts. Piscina
 * stops a task only by an abort signal, and gives such a task only to an idle thread; and when a
 * thread dies it fails every task that the thread held, where here those not yet started are kept.
 */
import { EspalierError } from '../base/errors.js';
import type { WorkerReply } from './serve.js';

/** Timers overflow beyond this, which is some 24 days. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

export function timerLength(seconds: number): number {
  return Math.min(Math.ceil(1000 * seconds), MOST_MILLISECONDS);
}

/** The task took its thread with it. The message completes a sentence about the task. */
export class ThreadFault extends Error {
  private constructor(
    readonly kind: 'died' | 'overran',
    message: string,
  ) {
    super(message);
  }

  static overran(seconds: number): ThreadFault {
    return new ThreadFault('overran', `took more than ${seconds} s`);
  }

  static died(cause: unknown): ThreadFault {
    const { code, message } = Object(cause) as { code?: string; message?: string };
    const isMemory = code === 'ERR_WORKER_OUT_OF_MEMORY';
    return new ThreadFault('died', isMemory ? 'ran out of memory' : `crashed (${message})`);
  }
}

export interface TaskOptions {
  /** Counted from when a thread starts on the task. */
  seconds?: number;
  /** Drops the task if it is waiting, and replaces its thread if it is running. */
  signal?: AbortSignal;
  /** Called when the task stops waiting: from then on, an abort costs a thread. */
  onStart?: () => void;
}

/** What a pool hears from a thread. */
export interface ThreadListener {
  /** Each reply, in order. */
  onReply: (reply: WorkerReply) => void;
  /** The thread is of no more use. */
  onEnd: (cause: Error) => void;
}

/** A platform's thread. */
export interface ThreadHandle {
  postMessage(task: unknown): void;
  terminate(): unknown;
  /** Lets it keep the process alive, as it does at first. */
  ref?(): void;
  /** Lets the process end without it. */
  unref?(): void;
}

/** Starts a thread that runs `serve`. */
export type StartThread = (listener: ThreadListener) => ThreadHandle;

interface PendingTask extends Omit<TaskOptions, 'signal'> {
  /** What the handler gets. */
  task: unknown;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Thread {
  /** The platform's handle on it. */
  worker: ThreadHandle;
  /** Settles when it is ready, or cannot be. */
  started: Promise<void>;
  /** Whether it has made its handler. */
  ready: boolean;
  /** It is running the first. */
  held: PendingTask[];
  /** Watches the running task's time limit. */
  timer?: ReturnType<typeof setTimeout>;
}

export class Pool<Task, Result> {
  /** Those that are starting or running. */
  private readonly threads = new Set<Thread>();
  /** The tasks that no thread has taken yet. */
  private readonly queue: PendingTask[] = [];
  /** The unfinished tasks of each signal. They share one listener, since Node warns of many. */
  private readonly bySignal = new Map<AbortSignal, Set<PendingTask>>();
  /** How many threads there should be. */
  private size = 0;
  /** Whether it has been stopped for good. */
  private closed = false;

  /** @param depth the tasks that a thread holds at once; above 1 it need not wait for this thread */
  constructor(
    private readonly startThread: StartThread,
    private readonly depth = 1,
  ) {}

  /** Whether a new task would go to a thread at once. */
  get hasRoom(): boolean {
    return this.idlest() !== undefined;
  }

  /** Starts threads until there are so many. */
  grow(size: number): void {
    this.size = Math.max(this.size, size);
    while (!this.closed && this.threads.size < this.size) this.start();
  }

  /** Waits for the threads that are starting, and throws if one cannot. */
  async ready(): Promise<void> {
    await Promise.all([...this.threads].map((thread) => thread.started));
  }

  /** Throws a ThreadFault if the task kills or outlasts its thread. */
  async run(task: Task, { signal, ...options }: TaskOptions = {}): Promise<Result> {
    signal?.throwIfAborted();
    if (this.closed) throw closedError();
    this.grow(1);
    let pending!: PendingTask;
    try {
      return await new Promise<Result>((resolve, reject) => {
        pending = { ...options, task, resolve, reject };
        if (signal)
          this.bySignal.set(signal, (this.bySignal.get(signal) ?? new Set()).add(pending));
        signal?.addEventListener('abort', this.onAbort);
        this.queue.push(pending);
        this.dispatch();
      });
    } finally {
      if (signal) this.forget(signal, pending);
    }
  }

  /** Stops every thread now, and fails the tasks that are left. */
  async close(): Promise<void> {
    this.closed = true;
    const stopping = [...this.threads].map((thread) => this.stop(thread));
    for (const pending of this.queue.splice(0)) pending.reject(closedError());
    await Promise.all(stopping);
  }

  private start(): void {
    let settle!: { resolve: () => void; reject: (error: Error) => void };
    const started = new Promise<void>((resolve, reject) => (settle = { resolve, reject }));
    started.catch(() => undefined);
    const onEnd = (error: Error): void => {
      settle.reject(error);
      if (!this.threads.has(thread)) return;
      if (thread.ready) this.replace(thread, ThreadFault.died(error));
      else this.giveUp(thread, error);
    };
    const onReply = ({ result, refusal }: WorkerReply): void => {
      if (!this.threads.has(thread)) return;
      const error = refusal && new EspalierError(...refusal);
      if (error && !thread.ready) return onEnd(error);
      const pending = thread.held.shift();
      if (error) pending?.reject(error);
      else pending?.resolve(result);
      thread.ready = true;
      settle.resolve();
      this.watch(thread);
      this.dispatch();
    };
    const worker = this.startThread({ onReply, onEnd });
    const thread: Thread = { worker, started, ready: false, held: [] };
    this.threads.add(thread);
  }

  private idlest(): Thread | undefined {
    let idlest: Thread | undefined;
    for (const thread of this.threads) {
      if (thread.ready && thread.held.length < (idlest?.held.length ?? this.depth)) idlest = thread;
    }
    return idlest;
  }

  private dispatch(): void {
    for (let thread; this.queue.length > 0 && (thread = this.idlest());) {
      const pending = this.queue.shift()!;
      try {
        thread.worker.postMessage(pending.task);
        if (thread.held.push(pending) === 1) this.watch(thread);
      } catch (error) {
        pending.reject(error);
      }
    }
  }

  /** Call it whenever the thread's first task changes. */
  private watch(thread: Thread): void {
    clearTimeout(thread.timer);
    const running = thread.held.at(0);
    if (!running) return thread.worker.unref?.();
    thread.worker.ref?.();
    const { seconds, onStart } = running;
    onStart?.();
    if (seconds === undefined) return;
    const expire = (): void => {
      if (thread.held[0] === running) this.replace(thread, ThreadFault.overran(seconds));
    };
    // If this thread has been busy, the answer may be there unread; it is read before an immediate.
    const afterReplies: (then: () => void) => unknown = globalThis.setImmediate ?? setTimeout;
    thread.timer = setTimeout(() => afterReplies(expire), timerLength(seconds));
  }

  /** The waiting tasks go first, so that none of them starts when a running one is stopped. */
  private readonly onAbort = ({ target }: Event): void => {
    const signal = target as AbortSignal;
    for (const pending of [...this.bySignal.get(signal)!].reverse()) {
      this.cancel(pending, signal.reason);
    }
  };

  private forget(signal: AbortSignal, pending: PendingTask): void {
    const tasks = this.bySignal.get(signal)!;
    tasks.delete(pending);
    if (tasks.size > 0) return;
    this.bySignal.delete(signal);
    signal.removeEventListener('abort', this.onAbort);
  }

  private cancel(pending: PendingTask, reason: unknown): void {
    const runner = [...this.threads].find((thread) => thread.held[0] === pending);
    if (runner) return this.replace(runner, reason);
    const place = this.queue.indexOf(pending);
    if (place >= 0) this.queue.splice(place, 1);
    pending.reject(reason);
  }

  private replace(thread: Thread, error: unknown): void {
    thread.held.shift()?.reject(error);
    this.stop(thread);
    this.grow(this.size);
    this.dispatch();
  }

  /** A thread that cannot start is not tried again while others do its share. */
  private giveUp(thread: Thread, error: Error): void {
    this.stop(thread);
    this.size = this.threads.size;
    if (this.size === 0) for (const pending of this.queue.splice(0)) pending.reject(error);
  }

  private stop(thread: Thread): unknown {
    clearTimeout(thread.timer);
    this.threads.delete(thread);
    this.queue.unshift(...thread.held.splice(0));
    thread.worker.ref?.();
    return thread.worker.terminate();
  }
}

function closedError(): EspalierError {
  return new EspalierError('aborted', 'the threads were stopped');
}
