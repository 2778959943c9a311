/** The connection to Redis, and the BullMQ queues on it. */
import { Queue, type QueueBaseOptions } from 'bullmq';
import { Redis, ReplyError } from 'ioredis';
import { EspalierError } from '../../base/errors.js';
import { queueName, type JobData, type RunKind } from './stored.js';

export const PREFIX = 'espalier';
const RECONNECT_MILLISECONDS = 500;
const GREETING_MILLISECONDS = 10_000;

export type JobQueue = Queue<JobData, string>;

export class Cluster {
  /** Those opened so far, by name. */
  private readonly queues = new Map<string, JobQueue>();
  /** Whether the loss of the connection is now intended. */
  private closing = false;

  private constructor(
    readonly redis: Redis,
    /** Without the password. */
    readonly address: string,
    readonly log: (message: string) => void,
  ) {}

  /** Fails if Redis is not there now. Once connected, every command waits out a loss of Redis. */
  static async connect(url: string, log: (message: string) => void): Promise<Cluster> {
    const parsed = URL.canParse(url) ? new URL(url) : undefined;
    if (!parsed?.hostname || !/^rediss?:$/.test(parsed.protocol)) {
      throw new EspalierError('bad-option', 'the address of Redis must be as in redis://HOST:PORT');
    }
    const redis = new Redis(url, {
      lazyConnect: true,
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_MILLISECONDS,
    });
    const cluster = new Cluster(redis, `${parsed.protocol}//${parsed.host}`, log);
    await cluster.open();
    return cluster;
  }

  get options(): QueueBaseOptions & { prefix: string } {
    return { connection: this.redis, prefix: PREFIX };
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
  async checkDurability(): Promise<void> {
    const info = await this.redis.info();
    if (/^aof_enabled:0/m.test(info)) {
      this.log('Warning: Redis runs without appendonly, so a restart of it loses queued work.');
    }
    if (/^maxmemory_policy:allkeys/m.test(info)) {
      this.log('Warning: Redis may evict jobs; set its maxmemory-policy to noeviction.');
    }
  }

  /** A refusal by Redis, such as for lack of memory, as a sentence. */
  explain(error: unknown): unknown {
    if (!(error instanceof ReplyError)) return error;
    return this.fault(`Redis refused a command: ${(error as Error).message}`);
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
        redis.on('error', reject).connect().then(resolve, reject);
      });
    } catch (error) {
      redis.disconnect();
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === 'ECONNREFUSED' ? 'nothing listens there' : message || code;
      throw this.fault(`cannot reach Redis: ${cause}; start it, or name another with --redis`);
    } finally {
      clearTimeout(timer);
    }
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
}
