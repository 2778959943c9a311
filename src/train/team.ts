/**
 * The threads that train. They share one memory, and take the numbered tasks of a job's phases as
 * they come free. No task's result depends on which thread ran it, so neither does the model.
 */
import { Heap, type Address } from '../wasm/heap.js';
import { emTasks, type EmJob } from './em/tasks.js';
import type { GuideJob } from './guide/job.js';
import { guideTasks } from './guide/tasks.js';
import type { SideJob, SideJobName, SideJobResult } from './side-jobs.js';

/** Plain data: it is copied to each thread. */
export type Job = EmJob | GuideJob;

/** Runs task `index` of a phase. `step` is the phase's own argument. */
export type Tasks = (phase: number, step: number, index: number) => void;

export interface Team {
  /** The memory that its threads share. */
  readonly heap: Heap;
  begin(job: Job): void;
  /** Returns when tasks 0..count-1 are done. */
  run(phase: number, step: number, count: number): void;
  /**
   * Has another thread do a side job, after which it takes tasks again. Absent if there is none.
   * An abort ends the wait, but only `close` stops the job.
   */
  runAside?<Name extends SideJobName>(
    job: SideJob<Name>,
    signal?: AbortSignal,
  ): Promise<SideJobResult<Name>>;
  close(): Promise<void>;
}

/** The scratch memory that each thread has to itself. */
export const SCRATCH_BYTES = 8 << 20;

export function tasksOf(job: Job, heap: Heap, scratch: Address): Tasks {
  if (job.kind === 'em') return emTasks(job, heap, scratch);
  return guideTasks(job, heap, [scratch, scratch + SCRATCH_BYTES]);
}

/** A team of just the calling thread. */
export function soloTeam(): Team {
  const heap = new Heap();
  const scratch = heap.reserve(SCRATCH_BYTES, 64);
  let tasks: Tasks;
  return {
    heap,
    begin(job) {
      tasks = tasksOf(job, heap, scratch);
    },
    run(phase, step, count) {
      for (let index = 0; index < count; index++) tasks(phase, step, index);
    },
    close: () => Promise.resolve(),
  };
}
