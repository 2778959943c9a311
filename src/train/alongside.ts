/** Overlaps a side job with other work, if there is a thread for it. */
import { runSideJob, type SideJob, type SideJobName, type SideJobResult } from './side-jobs.js';
import type { Team } from './team.js';

/**
 * With one thread, the side job comes first. Otherwise its failure is thrown only once the work has
 * ended, since the caller then closes the team that the work uses.
 */
export async function alongside<Name extends SideJobName, Result>(
  team: Team | undefined,
  job: SideJob<Name>,
  work: () => Promise<Result>,
  signal?: AbortSignal,
): Promise<[SideJobResult<Name>, Result]> {
  if (!team?.runAside) return [await runSideJob(job, signal), await work()];
  const aside = team.runAside(job, signal);
  aside.catch(() => undefined);
  const result = await work();
  return [await aside, result];
}
