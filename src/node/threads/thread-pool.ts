/**
 * Runs tasks on worker threads, first come first served. A thread that dies or overruns is replaced,
 * and only the task that it was running fails. An idle pool does not keep its process alive.
 *
 * Piscina (5.4) does not fit. A thread here holds several tasks, so that it never waits for a main
 * thread that is parsing too, and each task has a time limit from the moment that it starts. Piscina
 * stops a task only by an abort signal, and gives such a task only to an idle thread; and when a
 * thread dies it fails every task that the thread held, where here those not yet started are kept.
 */
import { Worker } from 'node:worker_threads';
import { EspalierError } from '../../base/errors.js';
import type { WorkerReply, WorkerData } from './thread-pool-worker.js';

/** Timers overflow beyond this, which is some 24 days. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

/** Left alone, a thread's heap for new objects grows to 48 over a long run. Below 12, lists slow down. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 12 };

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
    const { code, message } = Object(cause) as NodeJS.ErrnoException;
    const isMemory = code === 'ERR_WORKER_OUT_OF_MEMORY';
    return new ThreadFault('died', isMemory ? 'ran out of memory' : `crashed (${message})`);
  }
}

export interface TaskLimits {
  /** Counted from when a thread starts on the task. */
  seconds?: number;
  /** Drops the task if it is waiting, and replaces its thread if it is running. */
  signal?: AbortSignal;
}

interface PendingTask {
  /** What the handler gets. */
  task: unknown;
  /** Its time limit. */
  seconds?: number;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Thread {
  /** Node's handle on it. */
  worker: Worker;
  /** Settles when it is ready, or cannot be. */
  started: Promise<void>;
  /** Whether it has made its handler. */
  ready: boolean;
  /** It is running the first. */
  held: PendingTask[];
  /** Watches the running task's time limit. */
  timer?: NodeJS.Timeout;
}

export class ThreadPool<Task, Result> {
  /** What each new thread starts from. */
  private readonly workerData: WorkerData;
  /** Those that are starting or running. */
  private readonly threads = new Set<Thread>();
  /** The tasks that no thread has taken yet. */
  private readonly queue: PendingTask[] = [];
  /** How many threads there should be. */
  private size = 0;
  /** Whether it has been stopped for good. */
  private closed = false;

  /**
   * @param module exports `createHandler(setup)`, which each thread calls once for its
   *   `(task) => result`. Either may be async. An EspalierError from them reaches the caller as one.
   * @param depth the tasks that a thread holds at once; above 1 it need not wait for this thread
   */
  constructor(
    module: URL,
    setup: unknown,
    private readonly depth = 1,
  ) {
    this.workerData = { module: module.href, setup };
  }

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
  async run(task: Task, { seconds, signal }: TaskLimits = {}): Promise<Result> {
    signal?.throwIfAborted();
    if (this.closed) throw closedError();
    this.grow(1);
    let abort!: () => void;
    try {
      return await new Promise<Result>((resolve, reject) => {
        const pending = { task, seconds, resolve, reject };
        abort = () => this.cancel(pending, signal?.reason);
        signal?.addEventListener('abort', abort);
        this.queue.push(pending);
        this.dispatch();
      });
    } finally {
      signal?.removeEventListener('abort', abort);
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
    const script = new URL('thread-pool-worker.js', import.meta.url);
    // Flags such as --input-type are refused by a thread that inherits them.
    const worker = new Worker(script, {
      workerData: this.workerData,
      execArgv: [],
      resourceLimits: RESOURCE_LIMITS,
    });
    const started = new Promise<void>((resolve, reject) => {
      const end = (error: Error): void => {
        reject(error);
        if (!this.threads.has(thread)) return;
        if (thread.ready) this.replace(thread, ThreadFault.died(error));
        else this.giveUp(thread, error);
      };
      // An error can overtake the answers before it, which have all come by the exit.
      let cause = new Error('its thread was ended');
      worker.on('error', (error) => (cause = error)).on('exit', () => end(cause));
      // A reply that cannot be read must not be passed over, or the next would be taken for it.
      worker.on('messageerror', end);
      worker.on('message', ({ result, refusal }: WorkerReply) => {
        if (!this.threads.has(thread)) return;
        const error = refusal && new EspalierError(...refusal);
        if (error && !thread.ready) return end(error);
        const pending = thread.held.shift();
        if (error) pending?.reject(error);
        else pending?.resolve(result);
        thread.ready = true;
        resolve();
        this.watch(thread);
        this.dispatch();
      });
    });
    started.catch(() => undefined);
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
    if (!running) return thread.worker.unref();
    thread.worker.ref();
    const { seconds } = running;
    if (seconds === undefined) return;
    const expire = (): void => {
      if (thread.held[0] === running) this.replace(thread, ThreadFault.overran(seconds));
    };
    // If this thread has been busy, the answer may be there unread; it is read before an immediate.
    thread.timer = setTimeout(() => setImmediate(expire), timerLength(seconds));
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
    void this.stop(thread);
    this.grow(this.size);
    this.dispatch();
  }

  /** A thread that cannot start is not tried again while others do its share. */
  private giveUp(thread: Thread, error: Error): void {
    void this.stop(thread);
    this.size = this.threads.size;
    if (this.size === 0) for (const pending of this.queue.splice(0)) pending.reject(error);
  }

  private stop(thread: Thread): Promise<unknown> {
    clearTimeout(thread.timer);
    this.threads.delete(thread);
    this.queue.unshift(...thread.held.splice(0));
    thread.worker.ref();
    return thread.worker.terminate();
  }
}

function closedError(): EspalierError {
  return new EspalierError('aborted', 'the threads were stopped');
}
