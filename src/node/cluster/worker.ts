/**
 * A worker of the cluster. It takes jobs of any run, and fetches what they need from Redis.
 * All work is done on other threads, so that this one is always free to renew the jobs' locks.
 */
import { setTimeout as sleep } from 'node:timers/promises';
import { UnrecoverableError, Worker, type Job } from 'bullmq';
import { EspalierError } from '../../base/errors.js';
import type { Share } from '../../train/train.js';
import { RELEASE, releaseWarning } from '../corpus/identity.js';
import { ParsePool } from '../corpus/parse-pool.js';
import { ThreadPool } from '../threads/thread-pool.js';
import type { Cluster } from './connection.js';
import type { ParseSettings, Piece, Result } from './parse-run.js';
import { Run } from './run.js';
import { checkVersion, packed, queueName, unpacked, type JobData, type RunKind } from './stored.js';
import type { TrainSetup } from './train-task.js';

/** A lost worker's jobs are given to another within the lock's time and two checks. */
const WORKER_OPTIONS = {
  lockDuration: 10_000,
  lockRenewTime: 3000,
  stalledInterval: 1000,
  maxStalledCount: 10,
  runRetryDelay: 1000,
};
/** A run's threads are stopped after so long without a job, or once the run is gone. */
const IDLE_MILLISECONDS = 30_000;
const PATROL_MILLISECONDS = 2000;

/** The threads that serve one run. */
interface Crew {
  work(body: unknown): Promise<string | Uint8Array>;
  close(): Promise<void>;
}

interface Engagement {
  name: string;
  crew: Promise<Crew>;
  /** Those in hand, and when the last one ended. */
  jobs: number;
  ended: number;
}

export class ClusterWorker {
  private readonly workers: Worker<JobData, string>[];
  private readonly engagements = new Map<string, Engagement>();

  constructor(
    private readonly cluster: Cluster,
    private readonly threads: number,
  ) {
    // One job more than the threads need, so that none waits for Redis.
    this.workers = [this.listen('parse', 1 + Math.ceil(threads / 2)), this.listen('train', 1)];
    void this.patrol();
  }

  async ready(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.waitUntilReady()));
  }

  /** Finishes the jobs in hand, and takes no more. */
  async close(): Promise<void> {
    await Promise.all(this.workers.map((worker) => worker.close()));
    await Promise.all([...this.engagements.keys()].map((id) => this.dismiss(id)));
  }

  private listen(kind: RunKind, concurrency: number): Worker<JobData, string> {
    const { cluster } = this;
    const options = { ...cluster.options, ...WORKER_OPTIONS, concurrency };
    const worker = new Worker(
      queueName(kind, RELEASE),
      (job: Job<JobData>) => this.process(job),
      options,
    );
    const complain = (error: Error): void => {
      // The loss of Redis has been reported once already.
      if (cluster.redis.status === 'ready' && !('syscall' in error)) cluster.log(error.message);
    };
    const tidy = async (job: Job<JobData>, error?: Error): Promise<void> => {
      if (!(await this.runOf(job.data))) await job.remove();
      else if (error) cluster.log(`Job ${job.id} failed: ${error.message}`);
    };
    return worker
      .on('error', complain)
      .on('completed', (job) => void tidy(job).catch(complain))
      .on('failed', (job, error) => void (job && tidy(job, error).catch(complain)));
  }

  private async process({ data }: Job<JobData>): Promise<string> {
    const engagement = this.engage(data);
    try {
      const crew = await engagement.crew.catch((error: unknown) => {
        if (this.engagements.get(data.run) === engagement) this.engagements.delete(data.run);
        throw error;
      });
      return packed(await crew.work(JSON.parse(unpacked(data.body).toString())));
    } catch (error) {
      // Trying again would give the same refusal.
      throw error instanceof EspalierError ? new UnrecoverableError(error.message) : error;
    } finally {
      engagement.jobs--;
      engagement.ended = performance.now();
    }
  }

  private engage(data: JobData): Engagement {
    let engagement = this.engagements.get(data.run);
    if (!engagement) {
      for (const [id, { jobs }] of this.engagements) if (jobs === 0) void this.dismiss(id);
      engagement = { name: data.name, crew: this.hire(data), jobs: 0, ended: 0 };
      this.engagements.set(data.run, engagement);
    }
    engagement.jobs++;
    return engagement;
  }

  /** Without this, a grammar of a cancelled run would hold the worker for hours. */
  private async patrol(): Promise<never> {
    for (;;) {
      await sleep(PATROL_MILLISECONDS, undefined, { ref: false });
      for (const [run, engagement] of this.engagements) {
        // A run that cannot be looked up just now may still be there.
        const isLive = await this.runOf({ name: engagement.name, run }).catch(() => true);
        const { jobs, ended } = engagement;
        const isIdle = jobs === 0 && performance.now() - ended > IDLE_MILLISECONDS;
        if (this.engagements.get(run) !== engagement || (isLive && !isIdle)) continue;
        if (jobs > 0) this.cluster.log(`Dropped the jobs of ${engagement.name}, which is gone.`);
        void this.dismiss(run);
      }
    }
  }

  private async dismiss(id: string): Promise<void> {
    const { crew } = this.engagements.get(id)!;
    this.engagements.delete(id);
    await (await crew.catch(() => undefined))?.close();
  }

  private async runOf(data: Pick<JobData, 'name' | 'run'>): Promise<Run | undefined> {
    const run = await Run.find(this.cluster, data.name);
    return run?.record.id === data.run ? run : undefined;
  }

  private async hire(data: JobData): Promise<Crew> {
    checkVersion(data, 'the job');
    const run = await this.runOf(data);
    if (!run) throw new EspalierError('cluster', `the run ${data.name} is gone`);
    const { threads } = this;
    const { kind, name, identity, settings } = run.record;
    const payload = await run.payload();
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
    const work = async ({ from, to, ...batch }: Piece): Promise<string> => {
      const rendered = await pool.render(batch);
      if (warning) rendered.notes = [warning, ...(rendered.notes ?? [])];
      return JSON.stringify({ ...rendered, from, to } satisfies Result);
    };
    return { work: (piece) => work(piece as Piece), close: () => pool.close() };
  }
}
