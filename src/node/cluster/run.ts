/**
 * A run in Redis: a record, a payload that every worker needs, and numbered jobs.
 * A job's id follows from the run and its number, and BullMQ ignores a job whose id it has. So every
 * step here may be repeated, which is what makes a kill at any moment harmless.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import type { JobType } from 'bullmq';
import { EspalierError } from '../../base/errors.js';
import { difference, fingerprint, sha256 } from '../corpus/identity.js';
import { PREFIX, type Cluster, type JobQueue } from './connection.js';
import { isOutOfMemory } from './refusals.js';
import {
  checkVersion,
  packed,
  queueName,
  toJson,
  unpacked,
  VERSION,
  type RunRecord,
} from './stored.js';

const NAME = /^\w[\w-]{0,63}$/;
/** The longest string that Redis takes by default. */
const MOST_PAYLOAD_BYTES = 512 * 2 ** 20;
const JOB_OPTIONS = { attempts: 3, backoff: 1000, stackTraceLimit: 0 };
/** The wait for a result doubles from the least to the most. */
const POLL_MILLISECONDS = { least: 20, most: 250 };
const PATIENCE_MILLISECONDS = 3000;
/** How often one who waits for a result asks whether Redis lets the workers go on. */
const PROBE_MILLISECONDS = 500;
const STATES: JobType[] = ['waiting', 'delayed', 'active', 'completed', 'failed'];
/**
 * A plain HSET would bring a cancelled run back. A Redis that is full lets a script finish once it has
 * written, so the HDEL lets a collector note its progress while it frees memory.
 */
const SET_IF_PRESENT = `if redis.call('EXISTS', KEYS[1]) == 1 then
  redis.call('HDEL', KEYS[1], ARGV[1])
  return redis.call('HSET', KEYS[1], ARGV[1], ARGV[2]) end`;

const recordKey = (name: string): string => `${PREFIX}:run:${name}`;

/** A Redis that is full refuses even a write of what it has. A run that goes on must get past that, to free memory. */
async function unlessStored(
  write: () => Promise<unknown>,
  read: () => Promise<unknown>,
): Promise<void> {
  try {
    await write();
  } catch (error) {
    if (!isOutOfMemory(error) || !(await read().catch(() => undefined))) throw error;
  }
}

export interface RunState {
  /** The number of jobs, once all have been submitted. */
  total: number | undefined;
  /** The jobs before this one are in the output, and have left Redis. */
  collected: number;
}

export class Run<Settings = unknown> {
  /** Called again and again while a result is awaited and Redis is out of memory. */
  onFull: (() => Promise<void>) | undefined;
  /** The queue of its jobs, which other runs share. */
  private readonly queue: JobQueue;
  /** The jobs before this one have been removed by this process. */
  private released: number | undefined;
  /** Whether the lack of a worker has been looked into. */
  private warned = false;

  private constructor(
    private readonly cluster: Cluster,
    readonly record: RunRecord<Settings>,
    /** That of the jobs that this process adds. */
    private readonly jobVersion = VERSION,
  ) {
    this.queue = cluster.queue(record.kind, record.identity.release);
  }

  /** Starts a run, or joins the one of that name if it is the same. The default name is its hash. */
  static async start<Settings>(
    cluster: Cluster,
    plan: Pick<RunRecord<Settings>, 'kind' | 'identity' | 'settings'> & { name?: string },
    payload: Uint8Array,
    jobVersion?: number,
  ): Promise<Run<Settings>> {
    const hash = fingerprint(plan.identity, queueName(plan.kind, plan.identity.release));
    const { name = `${plan.kind}-${hash.slice(0, 8)}` } = plan;
    if (!NAME.test(name)) {
      throw new EspalierError('bad-option', 'a name is up to 64 letters, digits, _ and -');
    }
    if (payload.length > MOST_PAYLOAD_BYTES) {
      throw new EspalierError('too-large', 'a model or treebank in Redis may have at most 512 MiB');
    }
    const id = `${name}.${hash}`;
    const run = new Run(cluster, { ...plan, version: VERSION, name, id }, jobVersion);
    cluster.checkDurability();
    await unlessStored(
      () => cluster.redis.hsetnx(recordKey(name), 'record', toJson(run.record)),
      () => Run.find(cluster, name),
    );
    const { record } = await Run.named(cluster, name);
    if (record.id !== id) {
      const other =
        (plan.kind === 'parse' && difference(record.identity, plan.identity)) ||
        'other trees, options or release';
      const reason = `the run ${name} is there already, with ${other}; cancel it, or give another --name`;
      throw new EspalierError('bad-option', reason);
    }
    await unlessStored(
      () => cluster.setLarge(run.payloadKey, Buffer.from(payload)),
      () => run.payload(),
    );
    return run;
  }

  static async find<Settings>(cluster: Cluster, name: string): Promise<Run<Settings> | undefined> {
    const json = await cluster.redis.hget(recordKey(name), 'record');
    if (json === null) return undefined;
    const record = JSON.parse(json) as RunRecord<Settings>;
    checkVersion(record, `the run ${name}`);
    return new Run(cluster, record);
  }

  static async named<Settings>(cluster: Cluster, name: string): Promise<Run<Settings>> {
    const run = await Run.find<Settings>(cluster, name);
    if (run) return run;
    throw cluster.fault(
      `there is no run ${name}; espalier cluster status lists those that there are`,
    );
  }

  static async all(cluster: Cluster): Promise<Run[]> {
    const names = new Set<string>();
    for await (const keys of cluster.redis.scanStream({ match: recordKey('*'), count: 10_000 })) {
      for (const key of keys as string[]) names.add(key.slice(recordKey('').length));
    }
    const runs = await Promise.all([...names].sort().map((name) => Run.find(cluster, name)));
    return runs.filter((run) => run !== undefined);
  }

  /** The model or the trees, checked against their hash. */
  async payload(): Promise<Buffer> {
    const { kind, name, identity } = this.record;
    const bytes = await this.cluster.redis.getBuffer(this.payloadKey);
    if (bytes && sha256(bytes) === identity.model) return bytes;
    const what = kind === 'parse' ? 'model' : 'treebank';
    const reason = `the ${what} of ${name} in Redis does not match its hash; submit the run again`;
    throw new EspalierError('damaged-model', reason);
  }

  async state(): Promise<RunState> {
    const { name, id } = this.record;
    const [json, total, collected] = await this.cluster.redis.hmget(
      ...[recordKey(name), 'record', 'total', 'collected'],
    );
    if (json === null || (JSON.parse(json) as RunRecord).id !== id) {
      throw this.cluster.fault(`the run ${name} is gone: it was cancelled, or Redis has lost it`);
    }
    return { total: total === null ? undefined : Number(total), collected: Number(collected) };
  }

  async note(field: keyof RunState, value: number): Promise<void> {
    await this.cluster.redis.eval(SET_IF_PRESENT, 1, recordKey(this.record.name), field, value);
  }

  async add(index: number, body: unknown): Promise<void> {
    const { kind, name, id } = this.record;
    const data = { version: this.jobVersion, name, run: id, body: packed(JSON.stringify(body)) };
    const jobId = this.jobId(index);
    await unlessStored(
      () => this.queue.add(kind, data, { ...JOB_OPTIONS, jobId }),
      () => this.queue.getJob(jobId),
    );
  }

  /** Waits for the job's result; there is none if Redis does not have the job. */
  async result(index: number, signal?: AbortSignal): Promise<Buffer | undefined> {
    const started = performance.now();
    let [retried, probed] = [false, started];
    for (let wait = POLL_MILLISECONDS.least; ; wait = Math.min(2 * wait, POLL_MILLISECONDS.most)) {
      const job = await this.queue.getJob(this.jobId(index));
      if (!job) return undefined;
      if (job.returnvalue) return unpacked(job.returnvalue);
      if (job.finishedOn && (await job.isFailed())) {
        const reason = `job ${index + 1} of ${this.record.name} keeps failing: ${job.failedReason}`;
        if (retried) throw this.cluster.fault(reason);
        // It may have failed long ago, for a cause that has been mended since.
        await job.retry();
        retried = true;
      }
      if (performance.now() - probed > PROBE_MILLISECONDS) {
        await this.reportRefusal();
        probed = performance.now();
      }
      if (performance.now() - started > PATIENCE_MILLISECONDS) await this.warnIfIdle();
      await sleep(wait, undefined, { signal });
    }
  }

  /** For a caller who still has the job's body, and so can make up for one that Redis has lost. */
  async outcome(index: number, body: unknown, signal?: AbortSignal): Promise<Buffer> {
    for (;;) {
      const result = await this.result(index, signal);
      if (result) return result;
      await this.state();
      await this.add(index, body);
    }
  }

  /** Removes the jobs before this one, whose results are safely in the output. */
  async release(end: number): Promise<void> {
    const first = this.released ?? (await this.state()).collected;
    const indices = Array.from({ length: Math.max(0, end - first) }, (_, i) => first + i);
    await Promise.all(indices.map((index) => this.queue.remove(this.jobId(index))));
    await this.note('collected', (this.released = end));
  }

  /** The ids of its jobs in these states. */
  async jobs(...states: JobType[]): Promise<string[]> {
    const ids = await this.queue.getRanges(states, 0, -1);
    return ids.filter((id) => id.startsWith(`${this.record.id}.`));
  }

  /** A job that is being worked on cannot be removed; its worker does that when the run is gone. */
  async remove(): Promise<void> {
    const sweep = async (): Promise<void> => {
      const ids = await this.jobs(...STATES);
      for (let i = 0; i < ids.length; i += 1000) {
        await Promise.all(ids.slice(i, i + 1000).map((id) => this.queue.remove(id)));
      }
    };
    // Once before, so that a kill leaves no jobs without a record, and once for those that slipped by.
    await sweep();
    await this.cluster.redis.del(recordKey(this.record.name), this.payloadKey);
    await sweep();
    await this.queue.trimEvents(0);
  }

  private get payloadKey(): string {
    return `${PREFIX}:payload:${this.record.id}`;
  }

  private jobId(index: number): string {
    return `${this.record.id}.${index}`;
  }

  /** Only the workers would hear that Redis takes no writes, and the wait would seem to have no cause. */
  private async reportRefusal(): Promise<void> {
    const refusal = await this.cluster.probe();
    if (refusal) this.cluster.report(refusal);
    if (isOutOfMemory(refusal)) await this.onFull?.();
  }

  private async warnIfIdle(): Promise<void> {
    if (this.warned) return;
    this.warned = true;
    const workers = await this.cluster.countWorkers(this.queue);
    if ((workers ?? (await this.queue.getActiveCount())) > 0) return;
    const { kind, identity } = this.record;
    const release = kind === 'train' ? `, of release ${identity.release}` : '';
    this.cluster.log(`Waiting for a worker: run "espalier cluster worker"${release}.`);
  }
}
