/** The phases of EM, as tasks that call the kernels of kernels/em/em.ts on ranges of records. */
import type { Address, Heap } from '../../wasm/heap.js';
import type { Tasks } from '../team.js';

/** Every list of records is cut into this many tasks, whatever the number of threads. */
export const TASKS = 32;

export const [NORMALIZE, SCORE, COUNT, COUNT_STEPWISE, MERGE_LOSSES, MIX] = [0, 1, 2, 3, 4, 5];

export interface Smoothing {
  /** The share of each substate's rule probabilities that is its siblings' mean. */
  share: number;
  /** A further number of imagined occurrences that follow that mean. */
  prior: number;
}

export interface EmJob {
  kind: 'em';
  /** By batch, the TASKS + 1 addresses that bound its tasks' Node records. */
  nodes: Address[][];
  /** By batch, the same for its Run records. */
  runs: Address[][];
  /** The same for the Mixture records of the lexicon's classes. */
  classes: Address[];
  /** A vector over all symbols: 1 for each substate, and 0 in the padding. */
  ones: Address;
  /** A vector over all symbols: the expected count of each substate. */
  totals: Address;
  /** For each task, a vector over all symbols: the losses of merging. */
  losses: Address;
  /** The length of a vector over all symbols, each of which is padded. */
  symbolBytes: number;
  /** The root's byte offset in such a vector. */
  root: number;
  /** f64 [task]: the log likelihood of the trees that it has scored. */
  likelihoods: Address;
  /** Of the rules' probabilities. */
  smoothing: Smoothing;
  /** How many occurrences of an event stepwise EM averages over. */
  memory: number;
}

export function emTasks(job: EmJob, heap: Heap, scratch: Address): Tasks {
  const { kernels } = heap;
  const { totals, smoothing } = job;
  return (phase, step, task) => {
    const lists = phase === SCORE || phase === MERGE_LOSSES ? job.nodes : job.runs;
    const [from, to] = (phase === MIX ? job.classes : lists[step]).slice(task, task + 2);
    switch (phase) {
      case NORMALIZE:
        return kernels.normalizeRuns(from, to, totals, smoothing.share, smoothing.prior, scratch);
      case SCORE:
        heap.f64[job.likelihoods / 8 + task] += kernels.scoreTrees(
          from,
          to,
          job.ones,
          job.root,
          scratch,
        );
        return;
      case COUNT:
      case COUNT_STEPWISE:
        return kernels.countRuns(from, to, phase === COUNT ? 0 : job.memory, scratch);
      case MERGE_LOSSES:
        return kernels.addMergeLosses(from, to, totals, job.losses + task * job.symbolBytes);
      default:
        return kernels.mixVectors(from, to);
    }
  };
}
