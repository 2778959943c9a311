/** One of the other threads of a training team. It runs until it is terminated. */
import {
  parentPort,
  receiveMessageOnPort,
  workerData,
  type MessagePort,
} from 'node:worker_threads';
import { Heap } from '../../wasm/heap.js';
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
}

const { memory, board, scratch, port } = workerData as TeamWorkerData;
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

parentPort!.postMessage('ready');
for (;;) {
  const round = Atomics.load(board, ROUND);
  work(board, run, fail);
  waitWhile(board, ROUND, round);
}
