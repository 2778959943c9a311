/**
 * The two phases of a step of training the guide. First each sentence goes forward and back in its
 * own rows; then each matrix of weights is updated.
 */
import type { Heap } from '../../wasm/heap.js';
import type { Range } from '../../wasm/records.js';
import type { Tasks } from '../team.js';
import type { GuideJob } from './job.js';
import { Network } from './network.js';
import { Update } from './update.js';

export const [SENTENCES, WEIGHTS] = [0, 1];

export function guideTasks(job: GuideJob, heap: Heap, scratch: Range): Tasks {
  const network = new Network(job, heap, scratch);
  const update = new Update(job, heap, scratch);
  return (phase, step, index) => {
    if (phase === SENTENCES) network.learn(step, index);
    else update.run(step, index);
  };
}
