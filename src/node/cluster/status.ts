/** What the cluster is doing. */
import { RELEASE } from '../corpus/identity.js';
import type { Cluster } from './connection.js';
import { isRefusal } from './refusals.js';
import { Run } from './run.js';
import type { RunKind } from './stored.js';

/** The counts are of jobs. */
export interface RunStatus {
  /** The run's. */
  name: string;
  /** Whether it parses or trains. */
  kind: RunKind;
  /** Those that can take its jobs. Null if Redis does not list its clients for this user. */
  workers: number | null;
  /** Null until the last has been submitted. */
  total: number | null;
  /** Not yet taken by a worker. */
  waiting: number;
  /** Being worked on. */
  active: number;
  /** Finished, and not yet collected. */
  done: number;
  /** Given up after all their attempts. */
  failed: number;
  /** In the output, and gone from Redis. */
  collected: number;
}

export function countWorkers(
  cluster: Cluster,
  kind: RunKind = 'parse',
  release = RELEASE,
): Promise<number | null> {
  return cluster.countWorkers(cluster.queue(kind, release));
}

export async function statusOf(cluster: Cluster, name?: string): Promise<RunStatus[]> {
  const runs = name === undefined ? await Run.all(cluster) : [await Run.named(cluster, name)];
  const statuses = await Promise.all(runs.map((run) => describe(cluster, run)));
  return statuses.filter((status) => status !== undefined);
}

/** Nothing, if the run has just ended. */
async function describe(cluster: Cluster, run: Run): Promise<RunStatus | undefined> {
  const { name, kind, identity } = run.record;
  const [state, workers, ...jobs] = await Promise.all([
    run.state().catch((error: unknown) => {
      if (isRefusal(error)) throw error;
      return undefined;
    }),
    countWorkers(cluster, kind, identity.release),
    ...[
      run.jobs('waiting', 'delayed'),
      run.jobs('active'),
      run.jobs('completed'),
      run.jobs('failed'),
    ],
  ]);
  if (!state) return undefined;
  const [waiting, active, done, failed] = jobs.map((ids) => ids.length);
  const { total = null, collected } = state;
  return { name, kind, workers, total, waiting, active, done, failed, collected };
}
