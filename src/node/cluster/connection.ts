/** The connection to Redis, and the BullMQ queues on it. */
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, type QueueBaseOptions } from 'bullmq';
import { Redis } from 'ioredis';
import { EspalierError } from '../../base/errors.js';
import { readAddress } from './address.js';
import { causeOf, isDenied, isOutOfMemory, isRefusal } from './refusals.js';
import { queueName, type JobData, type RunKind } from './stored.js';

export const PREFIX = 'espalier';
const RECONNECT_MILLISECONDS = 500;
const GREETING_MILLISECONDS = 10_000;
/** A fault that has not come for so long is news again. */
const QUIET_MILLISECONDS = 600_000;
/** The wait before a command that Redis refused is sent again. */
export const RETRY_MILLISECONDS = 1000;
/** A value is given up once Redis has dropped the connection so often while it was being sent. */
const MOST_DROPS = 3;

export type JobQueue = Queue<JobData, string>;

export class Cluster {
  /** Those opened so far, by name. */
  private readonly queues = new Map<string, JobQueue>();
  /** Whether the loss of the connection is now intended. */
  private closing = false;
  /** When each fault last came, in milliseconds, by its message. */
  private readonly faults = new Map<string, number>();
  /** The answer to INFO on connecting. It is empty for a user who may not ask. */
  private info = '';

  private constructor(
    readonly redis: Redis,
    /** Without the password. */
    readonly address: string,
    readonly log: (message: string) => void,
  ) {}

  /** Fails if Redis is not there now. Once connected, every command waits out a loss of Redis. */
  static async connect(url: string, log: (message: string) => void): Promise<Cluster> {
    const { href, shown } = readAddress(url);
    const redis = new Redis(href, {
      // It needs INFO, and so is left to `greet`.
      enableReadyCheck: false,
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_MILLISECONDS,
    });
    const cluster = new Cluster(redis, shown, log);
    await cluster.open();
    return cluster;
  }

  get options(): QueueBaseOptions & { prefix: string } {
    // BullMQ's check needs INFO, and prints its own warnings for every connection.
    return { connection: this.redis, prefix: PREFIX, skipVersionCheck: true };
  }

  queue(kind: RunKind, release: string): JobQueue {
    const name = queueName(kind, release);
    let queue = this.queues.get(name);
    if (!queue) {
      // Each result is copied into the stream of events, which by default keeps the last 10,000.
      queue = new Queue(name, { ...this.options, streams: { events: { maxLen: 0 } } });
      this.queues.set(
        name,
        queue.on('error', () => undefined),
      );
    }
    return queue;
  }

  /** Warns of settings under which Redis can lose a run. */
  checkDurability(): void {
    const { info } = this;
    if (/^aof_enabled:0/m.test(info)) {
      this.log('Warning: Redis runs without appendonly, so a restart of it loses queued work.');
    }
    if (/^maxmemory_policy:(?!noeviction)/m.test(info)) {
      this.log('Warning: Redis may evict jobs; set its maxmemory-policy to noeviction.');
    }
  }

  /** Those that take this queue's jobs, in this database. Null if Redis does not list its clients. */
  async countWorkers(queue: JobQueue): Promise<number | null> {
    const clients = await queue.getWorkers().catch((error: unknown) => {
      if (!isDenied(error)) throw error;
      return undefined;
    });
    // Where the command is unknown, BullMQ gives one client that has only a name.
    if (!clients || clients.some(({ db }) => db === undefined)) return null;
    return clients.filter(({ db }) => Number(db) === (this.redis.options.db || 0)).length;
  }

  /** The refusal that a worker's write would get now, if any. The key is never there, so nothing is written. */
  async probe(): Promise<Error | undefined> {
    return this.redis.set(`${PREFIX}:probe`, '', 'XX').then(
      () => undefined,
      (error: Error) => (isRefusal(error) && !isDenied(error) ? error : undefined),
    );
  }

  /** Redis answers a value that is over its limits by dropping the connection, and ioredis then sends it again. */
  async setLarge(key: string, value: Buffer): Promise<void> {
    let drops = 0;
    let onReady!: () => void;
    const givenUp = new Promise<never>((_, reject) => {
      const reason = `Redis drops the connection when it is sent ${value.length} bytes; raise its proto-max-bulk-len and client-query-buffer-limit`;
      onReady = () => ++drops === MOST_DROPS && reject(this.fault(reason));
    });
    this.redis.on('ready', onReady);
    try {
      await Promise.race([this.redis.set(key, value), givenUp]);
    } finally {
      this.redis.off('ready', onReady);
    }
  }

  /** Tells the user of a fault that is being waited out: once, however often it comes. */
  report(error: Error): void {
    const message = isRefusal(error)
      ? `Redis refused a command: ${causeOf(error)}. Waiting, and trying again.`
      : error.message;
    const now = performance.now();
    for (const [old, time] of this.faults)
      if (now - time > QUIET_MILLISECONDS) this.faults.delete(old);
    if (!this.faults.has(message)) this.log(message);
    this.faults.set(message, now);
  }

  /** Repeats the action, slowly, for as long as Redis refuses it. */
  async patiently<Result>(action: () => Promise<Result>): Promise<Result> {
    for (;;) {
      try {
        return await action();
      } catch (error) {
        if (!isRefusal(error)) throw error;
        this.report(error);
        await sleep(RETRY_MILLISECONDS);
      }
    }
  }

  /** A refusal by Redis that ends the run, as a sentence. */
  explain(error: unknown): unknown {
    if (!isRefusal(error)) return error;
    const advice = isOutOfMemory(error)
      ? '; collect or cancel a run, or raise maxmemory, and repeat this command'
      : '';
    return this.fault(`Redis refused a command: ${causeOf(error)}${advice}`);
  }

  fault(reason: string): EspalierError {
    return new EspalierError('cluster', reason, { file: this.address });
  }

  async close(): Promise<void> {
    this.closing = true;
    await Promise.all([...this.queues.values()].map((queue) => queue.close()));
    this.redis.disconnect();
  }

  private async open(): Promise<void> {
    const { redis, log } = this;
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        const silent = new Error('it does not answer, or is still loading its data');
        timer = setTimeout(reject, GREETING_MILLISECONDS, silent);
        redis
          .on('error', reject)
          .connect()
          .then(() => this.greet())
          .then(resolve, reject);
      });
    } catch (error) {
      redis.disconnect();
      if (error instanceof EspalierError) throw error;
      if (isRefusal(error)) throw this.fault(`Redis refused the connection: ${causeOf(error)}`);
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === 'ECONNREFUSED' ? 'nothing listens there' : message.trim() || code;
      throw this.fault(`cannot reach Redis: ${cause}; start it, or name another with --redis`);
    } finally {
      clearTimeout(timer);
    }
    // Such as a password that is no longer right, when it connects again.
    redis.on('error', (error) => isRefusal(error) && this.report(error));
    let lost = false;
    redis.on('close', () => {
      if (!lost && !this.closing) log(`Lost Redis at ${this.address}; waiting for it.`);
      lost = true;
    });
    redis.on('ready', () => {
      if (lost) log('Redis is back.');
      lost = false;
    });
  }

  /** Waits until Redis has loaded its data, and refuses one in cluster mode. */
  private async greet(): Promise<void> {
    const { redis } = this;
    for (;;) {
      this.info = await redis.info().catch((error: unknown) => {
        if (!isDenied(error)) throw error;
        return '';
      });
      if (!/^loading:1/m.test(this.info)) break;
      await sleep(RECONNECT_MILLISECONDS);
    }
    redis.options.enableReadyCheck = this.info !== '';
    // A script on keys of two slots shows cluster mode even to a user who may not ask for INFO.
    const answer = await redis.eval('return 1', 2, `${PREFIX}:a`, `${PREFIX}:b`).catch(String);
    if (/^cluster_enabled:1/m.test(this.info) || /CROSSSLOT|CLUSTERDOWN/.test(String(answer))) {
      throw this.fault(
        'this Redis runs in cluster mode, which Espalier cannot use; name one with cluster-enabled no',
      );
    }
  }
}
