/** One of the other threads of a training team. It runs until it is terminated. */
import {
  parentPort,
  receiveMessageOnPort,
  workerData,
  type MessagePort,
} from 'node:worker_threads';
import { Heap } from '../../wasm/heap.js';
import type { SideJob } from '../../train/side-jobs.js';
import { tasksOf, type Job, type Tasks } from '../../train/team.js';
import { FAILED, JOB, ROUND, waitWhile, work } from './team-board.js';

export interface TeamWorkerData {
  /** The heap that all the team's threads share. */
  memory: WebAssembly.Memory;
  /** The shared words of team-board.ts. */
  board: Int32Array;
  /** The address of this thread's own scratch space. */
  scratch: number;
  /** Jobs come in on it, and errors go out. */
  port: MessagePort;
  /** Side jobs come in on it. */
  sideJobs: MessagePort;
}

/** A side job as it is sent. Its trees are JSON, since a deep tree cannot be cloned. */
export interface SideJobRequest extends Omit<SideJob, 'trees'> {
  trees: string;
  /** Gets `{result}`, or null if the job failed. */
  reply: MessagePort;
}

const { memory, board, scratch, port, sideJobs } = workerData as TeamWorkerData;
const heap = new Heap(memory);
let jobs = 0;
let tasks: Tasks;

function run(phase: number, step: number, index: number): void {
  if (jobs < board[JOB]) {
    let job: Job | undefined;
    for (; jobs < board[JOB]; jobs++) job = receiveMessageOnPort(port)!.message as Job;
    heap.grow(0);
    tasks = tasksOf(job!, heap, scratch);
  }
  tasks(phase, step, index);
}

function fail(error: unknown): void {
  port.postMessage(error);
  Atomics.store(board, FAILED, 1);
}

async function runAside({ trees, reply, ...job }: SideJobRequest): Promise<void> {
  try {
    const { runSideJob } = await import('../../train/side-jobs.js');
    reply.postMessage({
      result: await runSideJob({ ...job, trees: JSON.parse(trees) as SideJob['trees'] }),
    });
  } catch {
    reply.postMessage(null);
  }
}

parentPort!.postMessage('ready');
for (;;) {
  const round = Atomics.load(board, ROUND);
  for (let sent; (sent = receiveMessageOnPort(sideJobs));)
    await runAside(sent.message as SideJobRequest);
  work(board, run, fail);
  waitWhile(board, ROUND, round);
}
