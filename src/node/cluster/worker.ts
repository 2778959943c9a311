/**
 * A worker of the cluster. It takes jobs of any run, and fetches what they need from Redis.
 * All work is done on other threads, so that this one is always free to renew the jobs' locks.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { isNotConnectionError, UnrecoverableError, Worker, type Job } from 'bullmq';
import { EspalierError } from '../../base/errors.js';
import type { Share } from '../../train/train.js';
import { RELEASE, releaseWarning } from '../corpus/identity.js';
import { ParsePool } from '../corpus/parse-pool.js';
import { ThreadPool } from '../threads/thread-pool.js';
import { RETRY_MILLISECONDS, type Cluster } from './connection.js';
import type { ParseSettings, JobInput, JobResult } from './parse-run.js';
import { isRefusal } from './refusals.js';
import { Run } from './run.js';
import {
  checkVersion,
  JOB_VERSION,
  packed,
  queueName,
  unpacked,
  type JobData,
  type RunKind,
} from './stored.js';
import type { TrainSetup } from './train-task.js';

/** A lost worker's jobs are given to another within the lock's time and two checks. */
const WORKER_OPTIONS = {
  lockDuration: 10_000,
  lockRenewTime: 3000,
  stalledInterval: 1000,
  maxStalledCount: 10,
  runRetryDelay: RETRY_MILLISECONDS,
};
/** A run's threads are stopped after so long without a job, or once the run is gone. */
const IDLE_MILLISECONDS = 30_000;
const IDLE_CHECK_MILLISECONDS = 2000;

/** BullMQ's own worker asks again at once when Redis refuses it a job, and after 0.1 s when it refuses a wait. */
class PatientWorker extends Worker<JobData, string> {
  override delay(
    milliseconds = RETRY_MILLISECONDS,
    abort?: Parameters<Worker['delay']>[1],
  ): Promise<void> {
    return super.delay(milliseconds, abort);
  }

  protected override async moveToActive(
    token: string,
    name?: string,
  ): Promise<Job<JobData, string>> {
    try {
      return await super.moveToActive(token, name);
    } catch (error) {
      if (isRefusal(error)) await this.delay();
      throw error;
    }
  }
}

/** The threads that serve one run. */
interface RunThreads {
  work(body: unknown): Promise<string | Uint8Array>;
  close(): Promise<void>;
}

interface ActiveRun {
  /** The run's. */
  name: string;
  /** Its threads, once its payload has been fetched. */
  pool: Promise<RunThreads>;
  /** How many are in hand. */
  jobs: number;
  /** When the last one ended, in milliseconds. */
  ended: number;
}

export class ClusterWorker {
  /** One for each kind of run. */
  private readonly workers: Worker<JobData, string>[];
  /** The runs that have threads here, by id. */
  private readonly activeRuns = new Map<string, ActiveRun>();

  constructor(
    private readonly cluster: Cluster,
    private readonly threads: number,
  ) {
    // One job more than the threads need, so that none waits for Redis.
    this.workers = [this.listen('parse', 1 + Math.ceil(threads / 2)), this.listen('train', 1)];
    void this.stopIdleThreads();
  }

  async ready(): Promise<void> {
    try {
      await Promise.all(this.workers.map((worker) => worker.waitUntilReady()));
    } catch (error) {
      // Their connections would keep the process alive.
      await Promise.all(this.workers.map((worker) => worker.close(true)));
      if (isRefusal(error)) throw error;
      throw this.cluster.fault(
        'Redis closed one of the three connections that a worker needs; it may be at its maxclients',
      );
    }
  }

  /** Finishes the jobs in hand, and takes no more. */
  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.close()));
    await Promise.all([...this.activeRuns.keys()].map((id) => this.stopThreads(id)));
  }

  private listen(kind: RunKind, concurrency: number): Worker<JobData, string> {
    const { cluster } = this;
    const options = { ...cluster.options, ...WORKER_OPTIONS, concurrency };
    const worker = new PatientWorker(
      queueName(kind, RELEASE),
      (job: Job<JobData>) => this.process(job),
      options,
    );
    const logError = (error: Error): void => {
      // The loss of Redis has been reported once already.
      const isLoss =
        cluster.redis.status !== 'ready' || 'syscall' in error || !isNotConnectionError(error);
      if (isRefusal(error) || !isLoss) cluster.report(error);
    };
    const afterJob = async (job: Job<JobData>, error?: Error): Promise<void> => {
      if (!(await this.runOf(job.data))) await job.remove();
      else if (error)
        cluster.report(new Error(`A job of ${job.data.name} failed: ${error.message}`));
    };
    return worker
      .on('error', logError)
      .on('completed', (job) => void afterJob(job).catch(logError))
      .on('failed', (job, error) => void (job && afterJob(job, error).catch(logError)));
  }

  private async process({ data }: Job<JobData>): Promise<string> {
    const active = this.activate(data);
    try {
      const pool = await active.pool.catch((error: unknown) => {
        if (this.activeRuns.get(data.run) === active) this.activeRuns.delete(data.run);
        throw error;
      });
      return packed(await pool.work(JSON.parse(unpacked(data.body).toString())));
    } catch (error) {
      // Trying again would give the same refusal.
      throw error instanceof EspalierError ? new UnrecoverableError(error.message) : error;
    } finally {
      active.jobs--;
      active.ended = performance.now();
    }
  }

  private activate(data: JobData): ActiveRun {
    let active = this.activeRuns.get(data.run);
    if (!active) {
      for (const [id, { jobs }] of this.activeRuns) if (jobs === 0) void this.stopThreads(id);
      active = { name: data.name, pool: this.startThreads(data), jobs: 0, ended: 0 };
      this.activeRuns.set(data.run, active);
    }
    active.jobs++;
    return active;
  }

  /** Without this, a grammar of a cancelled run would hold the worker for hours. */
  private async stopIdleThreads(): Promise<never> {
    for (;;) {
      await sleep(IDLE_CHECK_MILLISECONDS, undefined, { ref: false });
      for (const [run, active] of this.activeRuns) {
        // A run that cannot be looked up just now may still be there.
        const isLive = await this.runOf({ name: active.name, run }).catch(() => true);
        const { jobs, ended } = active;
        const isIdle = jobs === 0 && performance.now() - ended > IDLE_MILLISECONDS;
        if (this.activeRuns.get(run) !== active || (isLive && !isIdle)) continue;
        if (jobs > 0) this.cluster.log(`Dropped the jobs of ${active.name}, which is gone.`);
        void this.stopThreads(run);
      }
    }
  }

  private async stopThreads(id: string): Promise<void> {
    const { pool } = this.activeRuns.get(id)!;
    this.activeRuns.delete(id);
    await (await pool.catch(() => undefined))?.close();
  }

  private async runOf(data: Pick<JobData, 'name' | 'run'>): Promise<Run | undefined> {
    const run = await Run.find(this.cluster, data.name);
    return run?.record.id === data.run ? run : undefined;
  }

  private async startThreads(data: JobData): Promise<RunThreads> {
    checkVersion(data, 'the job', JOB_VERSION);
    const run = await this.cluster.patiently(() => this.runOf(data));
    if (!run) throw new EspalierError('cluster', `the run ${data.name} is gone`);
    const { threads } = this;
    const { kind, name, identity, settings } = run.record;
    const payload = await this.cluster.patiently(() => run.payload());
    this.cluster.log(`Working on ${name}.`);
    if (kind === 'train') {
      const setup = { payload, settings, threads } as TrainSetup;
      const pool = new ThreadPool<Share, Uint8Array>(
        new URL('train-task.js', import.meta.url),
        setup,
      );
      return { work: (share) => pool.run(share as Share), close: () => pool.close() };
    }
    const { timeout, ...job } = settings as ParseSettings;
    const model = { bytes: payload, file: `the model of ${name}` };
    const pool = new ParsePool({ ...job, model }, threads, { timeout, background: true });
    const warning = releaseWarning(`the run ${name}`, identity);
    const work = async ({ from, to, ...batch }: JobInput): Promise<string> => {
      const result = await pool.parse(batch);
      if (warning) result.notes = [warning, ...(result.notes ?? [])];
      return JSON.stringify({ ...result, from, to } satisfies JobResult);
    };
    return { work: (input) => work(input as JobInput), close: () => pool.close() };
  }
}
