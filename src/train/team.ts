/**
 * The threads that train. They share one memory, and take the numbered tasks of a job's phases as
 * they come free. No task's result depends on which thread ran it, so neither does the model.
 */
import { Heap, type Address } from '../wasm/heap.js';
import { emTasks, type EmJob } from './em/tasks.js';
import { guideTasks, type GuideJob } from './guide/tasks.js';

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
  close(): Promise<void>;
}

/** The scratch memory that each thread has to itself. */
export const SCRATCH_BYTES = 8 << 20;

export function tasksOf(job: Job, heap: Heap, scratch: Address): Tasks {
  return job.kind === 'em' ? emTasks(job, heap, scratch) : guideTasks(job, heap, scratch);
}

/** A team of just the calling thread. */
export function soloTeam(): Team {
  const heap = new Heap();
  const scratch = heap.reserve(SCRATCH_BYTES);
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
