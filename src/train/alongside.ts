/** Overlaps a side job with other work, if there is a thread for it. */
import { runSideJob, type SideJob, type SideJobName, type SideJobResult } from './side-jobs.js';
import type { Team } from './team.js';

/** With one thread, the side job comes first. */
export async function alongside<Name extends SideJobName, Result>(
  team: Team | undefined,
  job: SideJob<Name>,
  work: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<[SideJobResult<Name>, Result]> {
  if (team?.runAside) return Promise.all([team.runAside(job), work()]);
  return [await runSideJob(job, signal), await work()];
}
